//! Traces one unit of work: a strip of rows, a few layers high.

use std::ops::Range;

use billet_format::Result;
use billet_grid::Field;
use billet_solid::packet::{Footprint, LANES, Packet, Window};
use billet_trace::{Control, Scene, Tracer};
use glam::Vec3Swizzles;

use crate::Plan;
use crate::coverage::Coverage;
use crate::row::{Rows, Run};
use crate::shares::Shares;
use crate::watch::Watch;

/// Rays along each side of a packet.
const SIDE: usize = 4;
const BLOCKS_IN_STRIP: usize = 64;
/// Rays along y that share a beam, and the most along z; a taller one would list too much for each packet.
const BEAM: [usize; 2] = [64, 16];
const VOXELS_IN_TALL_STRIP: usize = 1 << 22;
/// The height of a shard's slab. Strips divide it, so that a shard cuts its layers up as a whole job does.
const TALLEST: usize = 32;

/// The side, in rows, of the smallest square of rows that holds whole packets.
pub(crate) fn block_side(plan: &Plan) -> usize {
    (1..SIDE).find(|rows| (rows * plan.detail).is_multiple_of(SIDE)).unwrap_or(SIDE)
}

pub(crate) struct Strip {
    pub rows: Range<usize>,
    pub layers: Range<usize>,
}

/// The strips of a job, layer after layer.
pub(crate) struct Strips {
    block: usize,
    rows: usize,
    /// The layers of each level of strips.
    levels: Vec<Range<usize>>,
}

impl Strips {
    /// Strips that are one block high.
    pub fn new(plan: &Plan, layers: &[Range<usize>]) -> Self {
        Self::of_height(plan, layers, block_side(plan))
    }

    /// Strips that rays along z can cross in one go, as far as a thread's memory allows.
    pub fn tall(plan: &Plan, layers: &[Range<usize>]) -> Self {
        let (block, [row, rows, _]) = (block_side(plan), plan.layout.shape);
        let height = VOXELS_IN_TALL_STRIP / (row * rows.min(block * BLOCKS_IN_STRIP));
        Self::of_height(plan, layers, 1 << height.clamp(block, TALLEST).ilog2())
    }

    fn of_height(plan: &Plan, layers: &[Range<usize>], height: usize) -> Self {
        let levels = layers
            .iter()
            .flat_map(|range| range.clone().step_by(height).map(|first| first..range.end.min(first + height)));
        Self { block: block_side(plan), rows: plan.layout.shape[1], levels: levels.collect() }
    }

    /// How many strips lie side by side, sharing their layers.
    pub fn across(&self) -> usize {
        self.rows.div_ceil(self.block * BLOCKS_IN_STRIP)
    }

    pub fn count(&self) -> usize {
        self.across() * self.levels.len()
    }

    pub fn get(&self, index: usize) -> Strip {
        let row = index % self.across() * self.block * BLOCKS_IN_STRIP;

        Strip {
            rows: row..self.rows.min(row + self.block * BLOCKS_IN_STRIP),
            layers: self.levels[index / self.across()].clone(),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Totals {
    pub filled: u64,
    pub covered: u128,
}

enum Accumulator<'a> {
    Coverage(Watch<'a, Coverage<'a>>),
    Shares(Watch<'a, Shares<'a>>),
}

/// One thread's state.
pub(crate) struct StripTracer<'a> {
    blocks: BlockTracer<'a>,
    accumulator: Accumulator<'a>,
    pub totals: Totals,
}

pub(crate) struct BlockTracer<'a> {
    plan: &'a Plan,
    tracer: Tracer<'a>,
    keep_runs: bool,
}

impl<'a> StripTracer<'a> {
    pub fn new(scene: &'a Scene, plan: &'a Plan, keep_runs: bool) -> Self {
        let rows = block_side(plan).pow(2);
        let accumulator = match plan.field {
            Field::Solid | Field::Fill => {
                Accumulator::Coverage(Watch::new(Coverage::new(plan, rows), scene, plan, rows))
            }
            _ => Accumulator::Shares(Watch::new(Shares::new(plan, rows), scene, plan, rows)),
        };
        Self { blocks: BlockTracer::new(scene, plan, keep_runs), accumulator, totals: Totals::default() }
    }

    /// For each region, whether it has shown in a strip so far.
    pub fn shown(&self) -> &[bool] {
        match &self.accumulator {
            Accumulator::Coverage(watch) => &watch.shown,
            Accumulator::Shares(watch) => &watch.shown,
        }
    }

    /// Adds the strip to the totals, and returns the non-zero runs of each of its layers if they are kept.
    pub fn trace(&mut self, strip: &Strip, control: &Control<'_>) -> Result<Vec<Vec<Run>>> {
        match &mut self.accumulator {
            Accumulator::Coverage(rows) => self.blocks.trace(strip, rows, &mut self.totals, control),
            Accumulator::Shares(rows) => self.blocks.trace(strip, rows, &mut self.totals, control),
        }
    }
}

impl<'a> BlockTracer<'a> {
    pub fn new(scene: &'a Scene, plan: &'a Plan, keep_runs: bool) -> Self {
        Self { plan, tracer: Tracer::new(scene), keep_runs }
    }

    pub fn trace(
        &mut self,
        strip: &Strip,
        rows: &mut impl Rows,
        totals: &mut Totals,
        control: &Control<'_>,
    ) -> Result<Vec<Vec<Run>>> {
        let (block, least_solid, row_length) =
            (block_side(self.plan), self.plan.least_solid(), self.plan.layout.shape[0]);
        let mut runs = vec![Vec::new(); strip.layers.len()];
        let rows_of_rays: Vec<usize> = (0..block * self.plan.detail).map(|ray| ray / self.plan.detail).collect();
        let beam_rows = block * BEAM[0].div_ceil(rows_of_rays.len());
        let across_level = |level| strip.rows.clone().step_by(block).map(move |first_row| (level, first_row));
        for (level, first_row) in (0..strip.layers.len()).step_by(block).flat_map(across_level) {
            if rows_of_rays.len() <= BEAM[1] && (first_row - strip.rows.start).is_multiple_of(beam_rows) {
                let corner = |rows: usize, layers: usize| {
                    self.plan.layout.corner([0, first_row + rows, strip.layers.start + level + layers]).yz().to_array()
                };
                self.tracer.aim(Footprint { low: corner(0, 0), high: corner(beam_rows, block) });
            }
            if !self.trace_block([first_row, strip.layers.start + level], &rows_of_rays, rows, control)? {
                continue;
            }
            for (up, across) in (0..block).flat_map(|up| (0..block).map(move |across| (up, across))) {
                // Packets are whole, so a block may hang over the edge of the grid.
                let Some(layer) = runs.get_mut(level + up).filter(|_| first_row + across < strip.rows.end) else {
                    rows.drain(up * block + across, drop);
                    continue;
                };
                let (mut filled, mut covered) = (0, 0);
                rows.drain(up * block + across, |span| {
                    filled += span.length as u64 * u64::from(span.covered >= least_solid);
                    covered += span.length as u64 * span.covered;
                    if self.keep_runs && span.value != 0 && span.length != 0 {
                        let start = ((first_row + across) * row_length + span.start) as u64;
                        layer.push(Run { start, length: span.length as u32, value: span.value });
                    }
                });
                totals.filled += filled;
                totals.covered += u128::from(covered);
            }
        }
        Ok(runs)
    }

    /// Traces the block whose first row and layer are `corner`, and says whether anything was hit.
    fn trace_block(
        &mut self,
        corner: [usize; 2],
        rows_of_rays: &[usize],
        rows: &mut impl Rows,
        control: &Control<'_>,
    ) -> Result<bool> {
        let Plan { layout, detail, .. } = self.plan;
        let block = rows_of_rays[rows_of_rays.len() - 1] + 1;
        let window = Window::between(layout.origin.x, layout.origin.x + layout.size.x * layout.shape[0] as f64);
        let positions = |axis: usize, first: usize| -> [f64; SIDE] {
            let first = (corner[axis - 1] * detail + first) as i64;
            [0, 1, 2, 3]
                .map(|ray| layout.origin[axis] + ((first + ray) as f64 + 0.5) / *detail as f64 * layout.size[axis])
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
