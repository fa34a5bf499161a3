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
pub(crate) const BLOCKS_IN_STRIP: usize = 64;
/// Rays along y that share a beam, and the most along z; a taller one would list too much for each packet.
const BEAM: [usize; 2] = [64, 16];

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
        let beam_rows = block * BEAM[0].div_ceil(self.rows_of_rays.len());
        let across_level = |z| (low[1]..high[1]).step_by(block).map(move |y| [y, z]);
        for [y, z] in (low[2]..high[2]).step_by(block).flat_map(across_level) {
            if self.rows_of_rays.len() <= BEAM[1] && (y - low[1]).is_multiple_of(beam_rows) {
                let wall = |axis: usize, index: usize| match self.plan.edges {
                    Some(_) => self.plan.wall(axis, index.min(self.plan.layout.shape[axis])),
                    None => self.plan.wall(axis, index),
                };
                let far = (y + beam_rows).min(high[1] + block - 1);
                self.tracer.aim(Footprint { low: [wall(1, y), wall(2, z)], high: [wall(1, far), wall(2, z + block)] });
            }
            if self.trace_block([y, z], rows, control)? {
                for (up, across) in (0..block).flat_map(|up| (0..block).map(move |across| (up, across))) {
                    // Packets are whole, so a block may hang over the edge of the grid.
                    let place = Some([y + across, z + up]).filter(|&[y, z]| y < high[1] && z < high[2]);
                    rows.drain(up * block + across, place, strip, painter);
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
