//! Samples a strip with rays along +x: `detail` × `detail` through each row of voxels, at (k + ½) / `detail`, in packets of
//! 4 × 4. The ends of their segments are turned straight into runs of equal voxels: by `coverage` for the total fill, and
//! by `shares` for each region's part.

mod coverage;
mod row;
mod shares;
mod watch;

use billet_format::Result;
use billet_solid::packet::{Footprint, LANES, Packet, Window};
use billet_trace::{Control, Scene, Tracer};

use self::row::Rows;
use self::shares::Shares;
use self::watch::Watch;
use crate::painter::Painter;
use crate::pass::Pass;
use crate::strip::Strip;
use crate::{Detail, Plan};

/// Rays along each side of a packet.
const SIDE: usize = 4;
/// Rays along y and z that share a beam. A larger one would list too much for each packet.
const BEAM: [usize; 2] = [32, 16];
const BEAMS_IN_STRIP: usize = 2;

/// The rows along y and z of a beam: whole blocks, and at least one.
fn beam_rows(detail: Detail) -> [usize; 2] {
    let (Detail::Rays(rays), block) = (detail, block_side(detail)) else { return [1; 2] };
    BEAM.map(|side| block * (side / (block * rays)).max(1))
}

/// The rows along y and z of a strip in which all of `details` have whole blocks.
pub(crate) fn strip_rows(details: impl Iterator<Item = Detail> + Clone) -> [usize; 2] {
    let block = details.clone().map(block_side).max().unwrap_or(1);
    let [across, up] = details.map(beam_rows).max().unwrap_or([1; 2]);
    [BEAMS_IN_STRIP * across, up].map(|rows| rows.next_multiple_of(block))
}

/// The side, in rows, of the smallest square of rows that holds whole packets.
pub(crate) fn block_side(detail: Detail) -> usize {
    let Detail::Rays(rays) = detail else { return 1 };
    (1..SIDE).find(|rows| (rows * rays).is_multiple_of(SIDE)).unwrap_or(SIDE)
}

enum Accumulator<'a> {
    Coverage(Watch<'a>),
    Shares(Shares<'a>),
}

/// One thread's state.
pub(crate) struct RowTracer<'a> {
    blocks: BlockTracer<'a>,
    accumulator: Accumulator<'a>,
}

struct BlockTracer<'a> {
    plan: &'a Plan,
    detail: usize,
    /// The side of a block, and for each ray across one, its row.
    block: usize,
    rows_of_rays: Vec<usize>,
    tracer: Tracer<'a>,
}

impl<'a> RowTracer<'a> {
    pub fn new(scene: &'a Scene, pass: &'a Pass<'a>, detail: usize) -> Self {
        let block = block_side(pass.detail);
        let accumulator = match pass.is_plain() {
            true => Accumulator::Coverage(Watch::new(scene, pass, block * block)),
            false => Accumulator::Shares(Shares::new(pass.plan, block * block)),
        };
        let rows_of_rays = (0..block * detail).map(|ray| ray / detail).collect();
        let blocks = BlockTracer { plan: pass.plan, detail, block, rows_of_rays, tracer: Tracer::new(scene) };
        Self { blocks, accumulator }
    }

    pub fn trace(&mut self, strip: &mut Strip, painter: &mut Painter<'_>, control: &Control<'_>) -> Result<()> {
        match &mut self.accumulator {
            Accumulator::Coverage(rows) => self.blocks.trace(strip, rows, painter, control),
            Accumulator::Shares(rows) => self.blocks.trace(strip, rows, painter, control),
        }
    }
}

impl BlockTracer<'_> {
    fn trace(
        &mut self,
        strip: &mut Strip,
        rows: &mut impl Rows,
        painter: &mut Painter<'_>,
        control: &Control<'_>,
    ) -> Result<()> {
        let (block, low, high) = (self.block, strip.block.low, strip.block.high);
        let [across, up] = beam_rows(Detail::Rays(self.detail));
        let corners = |from: [usize; 2], to: [usize; 2], steps: [usize; 2]| {
            (from[1]..to[1])
                .step_by(steps[1])
                .flat_map(move |z| (from[0]..to[0]).step_by(steps[0]).map(move |y| [y, z]))
        };
        for first in corners([low[1], low[2]], [high[1], high[2]], [across, up]) {
            let last = [(first[0] + across).min(high[1]), (first[1] + up).min(high[2])];
            if self.rows_of_rays.len() <= BEAM[0] {
                let wall = |axis: usize, index: usize| match self.plan.edges {
                    Some(_) => self.plan.wall(axis, index.min(self.plan.layout.shape[axis])),
                    None => self.plan.wall(axis, index),
                };
                // Packets are whole, so a block may hang over the edge of the grid.
                let far =
                    [0, 1].map(|side| wall(side + 1, first[side] + (last[side] - first[side]).next_multiple_of(block)));
                self.tracer.aim(Footprint { low: [wall(1, first[0]), wall(2, first[1])], high: far });
            }
            for [y, z] in corners(first, last, [block; 2]) {
                if self.trace_block([y, z], rows, control)? {
                    for (up, across) in (0..block).flat_map(|up| (0..block).map(move |across| (up, across))) {
                        let place = Some([y + across, z + up]).filter(|&[y, z]| y < high[1] && z < high[2]);
                        rows.drain(up * block + across, place, strip, painter);
                    }
                }
            }
        }
        Ok(())
    }

    /// Traces the block whose first row and layer are `corner`, and says whether anything was hit.
    fn trace_block(&mut self, corner: [usize; 2], rows: &mut impl Rows, control: &Control<'_>) -> Result<bool> {
        let (plan, detail, block, rows_of_rays) = (self.plan, self.detail, self.block, &self.rows_of_rays);
        let (layout, window) = (&plan.layout, Window::between(plan.wall(0, 0), plan.wall(0, plan.layout.shape[0])));
        let positions = |axis: usize, first: usize| -> [f64; SIDE] {
            let first = (corner[axis - 1] * detail + first) as i64;
            let places = [0, 1, 2, 3].map(|ray| ((first + ray) as f64 + 0.5) / detail as f64);
            match plan.edges {
                Some(_) => places.map(|place| {
                    let index = (place as usize).min(layout.shape[axis] - 1);
                    plan.within(axis, index, place - index as f64)
                }),
                None => places.map(|place| layout.origin[axis] + place * layout.size[axis]),
            }
        };
        let mut hit = false;
        for up in (0..rows_of_rays.len()).step_by(SIDE) {
            control.check()?;
            let z = positions(2, up);
            for across in (0..rows_of_rays.len()).step_by(SIDE) {
                let y = positions(1, across);
                let packet = Packet::along_x(
                    std::array::from_fn(|lane| y[lane % SIDE]),
                    std::array::from_fn(|lane| z[lane / SIDE]),
                );
                let layers = self.tracer.trace(&packet, &window);
                if !layers.is_empty() {
                    let (ups, acrosses) = (&rows_of_rays[up..up + SIDE], &rows_of_rays[across..across + SIDE]);
                    let lane_rows: [usize; LANES] =
                        std::array::from_fn(|lane| ups[lane / SIDE] * block + acrosses[lane % SIDE]);
                    rows.add(layers, &lane_rows);
                    hit = true;
                }
            }
        }
        Ok(hit)
    }
}
