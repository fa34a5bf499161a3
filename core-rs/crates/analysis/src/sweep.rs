//! One square grid of parallel rays over a box.

use std::ops::Range;

use billet_format::{Error, Result};
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray, TOLERANCE};
use billet_trace::{Control, run_units};
use glam::{DMat3, DVec3};

/// Rays along each side of a packet.
const SIDE: usize = 4;
const ROWS_IN_BAND: usize = 16;
const MAX_RAYS: f64 = (1_u64 << 34) as f64;

pub(crate) struct Sweep {
    /// Columns: across the grid, up the grid, along the rays.
    pub frame: DMat3,
    /// The middle of the box; the rays start in the plane through it.
    pub center: DVec3,
    pub spacing: f64,
    /// Rays across and up.
    counts: [usize; 2],
    bounds: Bounds,
}

impl Sweep {
    pub fn new(bounds: Bounds, frame: DMat3, spacing: f64) -> Result<Self> {
        let counts = [frame.x_axis, frame.y_axis].map(|axis| (axis.abs().dot(bounds.size()) / spacing).ceil().max(1.0));
        if !(spacing > 0.0 && counts[0] * counts[1] <= MAX_RAYS) {
            let rays = counts[0] * counts[1];
            return Err(Error::new(
                "limit",
                format!("a spacing of {spacing} mm needs {rays:.2e} rays; the limit is 2^34"),
            ));
        }
        let counts = counts.map(|count| (count as usize).next_multiple_of(SIDE));
        Ok(Self { frame, center: bounds.center(), spacing, counts, bounds: bounds.padded(4.0 * TOLERANCE) })
    }

    /// Calls `visit` with each packet of some rows that meets the box, and the stretch of its rays that can.
    pub fn packets(
        &self,
        rows: Range<usize>,
        control: &Control<'_>,
        mut visit: impl FnMut(&Packet, &Window),
    ) -> Result<()> {
        let [across, up] = [self.frame.x_axis, self.frame.y_axis].map(|axis| axis * self.spacing);
        let direction = self.frame.z_axis;
        let reach = 0.5 * direction.abs().dot(self.bounds.size());
        let window = Window::between(-reach, reach);
        // The rays are off-centre by an odd fraction, so that a symmetric model does not repeat its errors.
        let first =
            self.center - across * (self.counts[0] as f64 / 2.0 - 0.37) - up * (self.counts[1] as f64 / 2.0 - 0.61);
        let offsets: [DVec3; LANES] =
            std::array::from_fn(|lane| across * (lane % SIDE) as f64 + up * (lane / SIDE) as f64);
        let mut packet = Packet::from_fn(|_| Ray { origin: first, direction });
        for row in rows.step_by(SIDE) {
            for column in (0..self.counts[0]).step_by(SIDE) {
                control.check()?;
                let corner = first + across * column as f64 + up * row as f64;
                packet.set_origins(|lane| corner + offsets[lane]);
                visit(&packet, &window);
            }
        }
        Ok(())
    }
}

/// Calls `work` for each band of rows of each sweep, and returns the results in order, each with its sweep's index.
pub(crate) fn each_band<S: Send, T: Send>(
    sweeps: &[Sweep],
    control: &Control<'_>,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize, Range<usize>) -> Result<T> + Sync,
) -> Result<Vec<(usize, T)>> {
    let rows_of = |(index, sweep): (usize, &Sweep)| {
        let rows = sweep.counts[1];
        (0..rows).step_by(ROWS_IN_BAND).map(move |row| (index, row..rows.min(row + ROWS_IN_BAND)))
    };
    let bands: Vec<(usize, Range<usize>)> = sweeps.iter().enumerate().flat_map(rows_of).collect();
    let states = run_units(
        control,
        bands.len(),
        || (start(), Vec::new()),
        |(state, results), band| {
            let (sweep, rows) = bands[band].clone();
            work(state, sweep, rows).map(|result| results.push((band, result)))
        },
    )?;
    let mut results: Vec<(usize, T)> = states.into_iter().flat_map(|(_, results)| results).collect();
    results.sort_by_key(|(band, _)| *band);
    Ok(results.into_iter().map(|(band, result)| (bands[band].0, result)).collect())
}
