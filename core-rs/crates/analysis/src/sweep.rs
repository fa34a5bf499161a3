//! One square grid of parallel rays over a box.

use std::ops::Range;

use billet_base::{Error, Result};
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray, TOLERANCE};
use billet_trace::Control;
use glam::{DMat3, DQuat, DVec2, DVec3, Vec3Swizzles};

use crate::units::in_order;

/// Rays along each side of a packet.
const SIDE: usize = 4;
/// A band has at least this many rows, and a sweep at most this many bands.
const ROWS_IN_BAND: usize = 16;
const MOST_BANDS: usize = 256;
const MAX_RAYS: f64 = (1_u64 << 34) as f64;

pub(crate) struct Sweep {
    /// Columns: across the grid, up the grid, along the rays.
    pub frame: DMat3,
    /// The middle of the box; the rays start in the plane through it.
    pub center: DVec3,
    pub spacing: f64,
    /// Rays across and up.
    counts: [usize; 2],
    /// Where the middle of the grid is from the centre, in spacings.
    offset: DVec2,
    bounds: Bounds,
}

/// One of six frames whose rays run along no axis. Each three are square to one another.
pub(crate) fn tilted_frame(grid: usize) -> DMat3 {
    const TILTS: [[f64; 4]; 2] = [[0.131, 0.173, 0.097, 0.97], [0.347, -0.229, 0.281, 0.865]];
    let tilt = DMat3::from_quat(DQuat::from_array(TILTS[grid / 3]).normalize());
    let [across, up, along] = [0, 1, 2].map(|column| tilt.col((grid + column) % 3));
    DMat3::from_cols(across, up, along)
}

/// The area of a box's shadow, on average over all directions.
pub(crate) fn mean_shadow(bounds: &Bounds) -> f64 {
    0.5 * bounds.size().dot(bounds.size().yzx())
}

/// Numbers from 0 up to 1 that depend on `seed` alone.
pub(crate) fn fractions(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    move || {
        state = (state ^ state >> 30).wrapping_add(1).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        state = (state ^ state >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

impl Sweep {
    pub fn new(bounds: Bounds, frame: DMat3, spacing: f64) -> Result<Self> {
        let rays = Self::rays_over(bounds, frame, spacing).element_product();
        if !(spacing > 0.0 && rays <= MAX_RAYS) {
            let message = format!("a spacing of {spacing} mm needs {rays:.2e} rays; the limit is 2^34");
            return Err(Error::new("limit", message));
        }
        // The rays are off-centre by an odd fraction, so that a symmetric model does not repeat its errors.
        Ok(Self::over(bounds, frame, spacing, DVec2::new(0.37, 0.61)))
    }

    /// Along [`tilted_frame`] number `grid`, and turned about its rays and shifted across them as `seed` has it.
    pub fn by_chance(bounds: Bounds, grid: usize, spacing: f64, seed: u64) -> Self {
        let mut chance = fractions(seed + grid as u64);
        let turn = DQuat::from_xyzw(0.0, 0.0, 0.42 * chance(), 1.0).normalize();
        Self::over(bounds, tilted_frame(grid) * DMat3::from_quat(turn), spacing, DVec2::new(chance(), chance()))
    }

    fn rays_over(bounds: Bounds, frame: DMat3, spacing: f64) -> DVec2 {
        let side = |axis: DVec3| (axis.abs().dot(bounds.size()) / spacing).ceil().max(1.0);
        DVec2::new(side(frame.x_axis), side(frame.y_axis))
    }

    fn over(bounds: Bounds, frame: DMat3, spacing: f64, offset: DVec2) -> Self {
        let counts = Self::rays_over(bounds, frame, spacing).to_array().map(|it| (it as usize).next_multiple_of(SIDE));
        Self { frame, center: bounds.center(), spacing, counts, offset, bounds: bounds.padded(4.0 * TOLERANCE) }
    }

    /// Calls `visit` with each packet of some rows that meets the box, and the stretch of its rays that can.
    pub fn packets(&self, rows: Range<usize>, control: &Control, visit: impl FnMut(&Packet, &Window)) -> Result<()> {
        self.packets_through(&[self.bounds], rows, control, visit)
    }

    /// The same, for the packets that meet one of `boxes`.
    pub fn packets_through(
        &self,
        boxes: &[Bounds],
        rows: Range<usize>,
        control: &Control,
        mut visit: impl FnMut(&Packet, &Window),
    ) -> Result<()> {
        let [across, up] = [self.frame.x_axis, self.frame.y_axis].map(|axis| axis * self.spacing);
        let direction = self.frame.z_axis;
        let reach = 0.5 * direction.abs().dot(self.bounds.size());
        let window = Window::between(-reach, reach);
        let middle = DVec2::from(self.counts.map(|count| count as f64 / 2.0)) - self.offset;
        let first = self.center - across * middle.x - up * middle.y;
        let offsets: [DVec3; LANES] =
            std::array::from_fn(|lane| across * (lane % SIDE) as f64 + up * (lane / SIDE) as f64);
        let mut packet = Packet::from_fn(|_| Ray { origin: first, direction });
        let shadows = boxes.iter().map(|bounds| Shadow::of(bounds, self, middle));
        let shadows: Vec<Shadow> = shadows.filter(|shadow| shadow.reaches(rows.start, rows.end)).collect();
        let mut spans = Vec::new();
        for row in rows.step_by(SIDE) {
            spans.clear();
            spans.extend(shadows.iter().filter_map(|shadow| shadow.columns(row)));
            spans.sort_unstable();
            let mut column = 0;
            for &[from, to] in &spans {
                column = column.max(from - from % SIDE);
                while column < to.min(self.counts[0]) {
                    control.check()?;
                    let corner = first + across * column as f64 + up * row as f64;
                    packet.set_origins(|lane| corner + offsets[lane]);
                    visit(&packet, &window);
                    column += SIDE;
                }
            }
        }
        Ok(())
    }
}

/// A box as the rays of a sweep see it, in columns and rows: a hexagon.
struct Shadow {
    center: DVec2,
    /// Half of each of the box's three sides.
    sides: [DVec2; 3],
    /// Half of the rectangle around it.
    reach: DVec2,
}

impl Shadow {
    fn of(bounds: &Bounds, sweep: &Sweep, middle: DVec2) -> Self {
        let (to_grid, half) = (sweep.frame.transpose() / sweep.spacing, 0.5 * bounds.size());
        let sides = [0, 1, 2].map(|axis| to_grid.col(axis).xy() * half[axis]);
        let center = middle + (to_grid * (bounds.center() - sweep.center)).xy();
        Self { center, sides, reach: sides.iter().map(|side| side.abs()).sum() }
    }

    fn reaches(&self, from: usize, to: usize) -> bool {
        self.center.y + self.reach.y >= from as f64 && self.center.y - self.reach.y <= to as f64
    }

    /// The columns, from and up to, in which it may hold a ray of the packets that start at `row`.
    fn columns(&self, row: usize) -> Option<[usize; 2]> {
        let (half, mut low, mut high) = (0.5 * (SIDE - 1) as f64, -self.reach.x, self.reach.x);
        let height = row as f64 + half - self.center.y;
        // Along each side, the hexagon lies between two lines.
        for side in self.sides.iter().filter(|side| side.y != 0.0) {
            let width = self.sides.iter().map(|other| side.perp_dot(*other).abs()).sum::<f64>() + half * side.x.abs();
            let (middle, width) = (height * side.x / side.y, width / side.y.abs());
            (low, high) = (low.max(middle - width), high.min(middle + width));
        }
        let [from, to] = [(self.center.x + low).ceil(), (self.center.x + high).floor() + 1.0].map(|it| it as usize);
        (from < to && self.reaches(row, row + SIDE - 1)).then_some([from, to])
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
        let height = rows.div_ceil(MOST_BANDS).next_multiple_of(ROWS_IN_BAND);
        (0..rows).step_by(height).map(move |row| (index, row..rows.min(row + height)))
    };
    let bands: Vec<(usize, Range<usize>)> = sweeps.iter().enumerate().flat_map(rows_of).collect();
    in_order(control, bands.len(), start, |state, band| {
        let (sweep, rows) = bands[band].clone();
        Ok((sweep, work(state, sweep, rows)?))
    })
}
