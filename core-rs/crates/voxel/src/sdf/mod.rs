//! The signed distance from the middle of each voxel to the surface of all the regions together.
//!
//! The surface is first sown with points, half a voxel apart (`seeds`). The distance to the nearest is a little too
//! long, so near the surface rays search around it for the true one (`search`). Far away, a block of voxels shares the
//! seeds that are nearest to its corners. Rays along x give the sign.

mod search;
mod seeds;

use billet_format::Result;
use billet_solid::Bounds;
use billet_solid::packet::{LANES, Packet, Window};
use billet_trace::{Contents, Control, Partitions, Tracer};
use glam::DVec3;

use self::search::Search;
pub(crate) use self::seeds::Seeds;
use crate::Plan;
use crate::auto::Guide;
use crate::plan::Block;
use crate::strip::{Run, Strip};

/// Rays search for the surface where a seed is within this many voxels.
const NEAR: f64 = 2.5;
/// A block is far when the surface is this many times its radius away, and `NEAR` more.
const FAR: f64 = 3.0;

/// One thread's state.
pub(crate) struct Distances<'a> {
    plan: &'a Plan,
    seeds: &'a Seeds,
    /// The field's place in the plan.
    slot: usize,
    tracer: Tracer<'a>,
    partitions: Partitions,
    search: Search<'a>,
    /// The strip at hand, and its values, x fastest. Until a voxel is measured it holds only its sign.
    strip: Block,
    values: Vec<f32>,
    /// The seed that was found last, from which the next search starts.
    last: DVec3,
}

impl<'a> Distances<'a> {
    pub fn new(guide: &'a Guide<'a>, plan: &'a Plan, seeds: &'a Seeds, slot: usize) -> Self {
        let (tracer, search, strip) = (Tracer::new(guide.scene), Search::new(guide), Block::row([0; 3], 0));
        let (partitions, values, last) = Default::default();
        Self { plan, seeds, slot, tracer, partitions, search, strip, values, last }
    }

    pub fn trace(&mut self, strip: &mut Strip, control: &Control<'_>) -> Result<()> {
        (self.strip, self.last) = (strip.block, self.seeds.first());
        self.find_signs();
        self.search.pruner.release((0, 0));
        let contents = self.search.pruner.open(self.around(strip.block), &|_, _| true);
        self.descend(strip.block, contents, control)?;
        let [row, rows, _] = strip.block.counts();
        for (layer, values) in strip.layers.iter_mut().zip(self.values.chunks(row * rows)) {
            let starts = (strip.block.low[1] * row) as u64..;
            layer.fields[self.slot].extend(starts.zip(values).map(|(start, value)| Run {
                start,
                length: 1,
                value: value.to_bits(),
            }));
        }
        Ok(())
    }

    fn middle(&self, voxel: [usize; 3]) -> DVec3 {
        DVec3::from([0, 1, 2].map(|axis| self.plan.within(axis, voxel[axis], 0.5)))
    }

    fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        let ([row, rows, _], low) = (self.strip.counts(), self.strip.low);
        ((z - low[2]) * rows + y - low[1]) * row + x
    }

    /// How far from a voxel of `block` rays may search.
    fn reach(&self, block: Block) -> f64 {
        let side = |axis: usize, index: usize| self.plan.wall(axis, index + 1) - self.plan.wall(axis, index);
        let longest = match self.plan.edges {
            Some(_) => (0..3)
                .flat_map(|axis| (block.low[axis]..block.high[axis]).map(move |at| side(axis, at)))
                .fold(0.0, f64::max),
            None => self.plan.layout.size.max_element(),
        };
        NEAR * longest.max(self.seeds.cube)
    }

    fn around(&self, block: Block) -> Bounds {
        self.plan.bounds(block).padded(1.1 * self.reach(block))
    }

    fn find_signs(&mut self) {
        let (plan, Block { low, high }) = (self.plan, self.strip);
        self.values.clear();
        self.values.resize(self.strip.counts().iter().product(), 1.0);
        let window = Window::between(plan.wall(0, 0), plan.wall(0, high[0]));
        for (y, z) in (low[2]..high[2]).step_by(4).flat_map(|z| (low[1]..high[1]).step_by(4).map(move |y| (y, z))) {
            let rows: [_; LANES] =
                std::array::from_fn(|lane| [0, (y + lane % 4).min(high[1] - 1), (z + lane / 4).min(high[2] - 1)]);
            let (starts, middles) = (rows.map(|row| self.index(row)), rows.map(|row| self.middle(row)));
            let layers = self.tracer.trace(&Packet::along_x(middles.map(|it| it.y), middles.map(|it| it.z)), &window);
            for (lane, start) in starts.into_iter().enumerate() {
                for partition in self.partitions.of_lane(layers, lane) {
                    let first_past = |x: f64| ((plan.index_at(0, x) - 0.5).ceil() as usize).min(high[0]);
                    self.values[start..][first_past(partition.enter.distance)..first_past(partition.exit.distance)]
                        .fill(-1.0);
                }
            }
        }
    }

    /// `contents` are what lies [around](Self::around) `block`.
    fn descend(&mut self, block: Block, contents: Contents, control: &Control<'_>) -> Result<()> {
        let count: usize = block.counts().iter().product();
        if count <= 8 {
            self.measure_each(block, contents);
            return Ok(());
        }
        control.check()?;
        let middles = Bounds { min: self.middle(block.low), max: self.middle(block.high.map(|end| end - 1)) };
        let far = FAR * 0.5 * middles.size().length() + self.reach(block);
        if count >= 32 && self.nearest(middles.center()) > far {
            let seeds = middles.corners().into_iter().chain([middles.center()]);
            let seeds: Vec<DVec3> = seeds.map(|point| (self.nearest(point), self.last).1).collect();
            for voxel in block.voxels() {
                let (middle, index) = (self.middle(voxel), self.index(voxel));
                self.values[index] *=
                    seeds.iter().map(|seed| seed.distance_squared(middle)).fold(f64::INFINITY, f64::min).sqrt() as f32;
            }
            return Ok(());
        }
        let mark = self.search.pruner.mark();
        for half in block.halves(1).into_iter().flatten() {
            let contents = match contents {
                Contents::Mixed(expression) => self.search.pruner.prune(expression, self.around(half), false),
                uniform => uniform,
            };
            self.descend(half, contents, control)?;
            self.search.pruner.release(mark);
        }
        Ok(())
    }

    fn measure_each(&mut self, block: Block, contents: Contents) {
        let reach = self.reach(block);
        for voxel in block.voxels() {
            let (middle, index) = (self.middle(voxel), self.index(voxel));
            let mut distance = self.nearest(middle);
            if let (Contents::Mixed(expression), true) = (contents, distance < reach) {
                distance = self.search.distance(expression, middle, self.last, self.seeds.cube);
            }
            self.values[index] *= distance as f32;
        }
    }

    fn nearest(&mut self, point: DVec3) -> f64 {
        self.last = self.seeds.nearest(point, self.last);
        self.last.distance(point)
    }
}
