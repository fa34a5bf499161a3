//! Marks the voxels that the solid touches but the ordinary rays miss.
//!
//! A solid that reaches into a voxel either crosses one of its edges, or pokes in with a corner, an edge or a bulge of
//! its own. So rays run along all three axes on the edges of every voxel (`sweep`), and more are aimed through
//! every voxel that a line of the model's wireframe passes (`wires`). A voxel is only ever marked by a ray that finds
//! solid inside it. This is done only in the small cubes of voxels that a surface crosses, with the model pruned for each.

mod sweep;
mod wires;

use billet_format::Result;
use billet_solid::Shape;
use billet_solid::cover::{Cell, Cover, Facets};
use billet_solid::packet::Packet;
use billet_trace::{Contents, Control, Expression, Fallback, Partitions, Pruner, Scene};
use glam::DVec3;

pub use self::wires::Edges;
pub(crate) use self::wires::star;
use crate::Plan;
use crate::painter::Painter;
use crate::plan::Block;
use crate::strip::{Run, SQUARE, Strip};
use crate::tally::Materials;

/// How far inside a voxel, as a share of its side, solid must reach. A face that lies on a voxel's does not count.
const INSET: f64 = 1e-6;
/// Voxels along the side of a cube.
const SIDE: usize = SQUARE;

/// Takes a shape that cannot test a box to cross every box that it reaches.
pub(crate) struct Blind;

impl Fallback for Blind {
    fn cover(&self, _number: u32, _shape: &dyn Shape, _cell: &Cell, facets: &mut Facets) -> Cover {
        facets.add(DVec3::ONE, 0.0, 1.0)
    }
}

/// What is known of the voxels of one cube.
struct Cube {
    block: Block,
    /// For each z and y, a bit for each x: whether the ordinary rays marked it, and whether it has a region.
    ordinary: [[u16; SIDE]; SIDE],
    found: [[u16; SIDE]; SIDE],
    regions: [[[u32; SIDE]; SIDE]; SIDE],
}

impl Cube {
    fn marked(&self) -> [[u16; SIDE]; SIDE] {
        std::array::from_fn(|z| std::array::from_fn(|y| self.ordinary[z][y] | self.found[z][y]))
    }

    /// Marks voxels where their regions do not matter.
    fn add(&mut self, marked: [[u16; SIDE]; SIDE]) {
        let marks = marked.as_flattened().iter().zip(self.ordinary.as_flattened());
        self.found
            .as_flattened_mut()
            .iter_mut()
            .zip(marks)
            .for_each(|(found, (marked, ordinary))| *found |= marked & !ordinary);
    }

    #[inline]
    fn is_marked(&self, [x, y, z]: [usize; 3]) -> bool {
        (self.ordinary[z][y] | self.found[z][y]) >> x & 1 != 0
    }

    /// Gives a voxel to `region` if it is unmarked, or if that has the higher priority.
    #[inline]
    fn offer(&mut self, voxel @ [x, y, z]: [usize; 3], region: u32, materials: &Materials) {
        let held = if self.found[z][y] >> x & 1 != 0 { materials.rank_of_region(self.regions[z][y][x]) } else { 0 };
        if !self.is_marked(voxel) || materials.rank_of_region(region) > held {
            self.found[z][y] |= 1 << x;
            self.regions[z][y][x] = region;
        }
    }
}

/// One thread's state.
pub(crate) struct Marker<'a> {
    plan: &'a Plan,
    materials: &'a Materials,
    edges: &'a Edges,
    pruner: Pruner<'a>,
    partitions: Partitions,
    star: Packet,
    /// For each cube of the strip at hand, as [`Cube::ordinary`].
    ordinary: Vec<[[u16; SIDE]; SIDE]>,
    /// For each layer of the strip and each field, how many runs the ordinary rays made.
    runs: Vec<Vec<usize>>,
    /// For each cube of the strip, the lines of the wireframe that may pass through it.
    lines: Vec<Vec<[DVec3; 2]>>,
    cube: Box<Cube>,
    /// For each axis, the places of the cube's rays across it.
    places: [Vec<sweep::Place>; 3],
}

impl<'a> Marker<'a> {
    pub fn new(scene: &'a Scene, plan: &'a Plan, materials: &'a Materials, edges: &'a Edges) -> Self {
        let (partitions, ordinary, runs, found, regions, places) = Default::default();
        let mut pruner = Pruner::new(scene, &Blind);
        pruner.tests_boxes = true;
        let cube = Box::new(Cube { block: Block::row([0; 3], 0), ordinary: found, found, regions });
        Self {
            plan,
            materials,
            edges,
            pruner,
            partitions,
            star: star(),
            ordinary,
            runs,
            lines: Vec::new(),
            cube,
            places,
        }
    }

    /// Adds the touched voxels to the strip, and counts all that are marked.
    pub fn complete(&mut self, strip: &mut Strip, painter: &mut Painter<'_>, control: &Control<'_>) -> Result<()> {
        let (row, [_, first_row, first_layer]) = (self.plan.layout.shape[0], strip.block.low);
        self.ordinary.clear();
        self.ordinary.resize(row.div_ceil(SIDE), Default::default());
        self.runs.clear();
        let marks = self.plan.fields.iter().position(|field| field.element() != billet_grid::Element::F32).unwrap_or(0);
        for (z, layer) in strip.layers.iter_mut().enumerate() {
            layer.fields.iter_mut().for_each(|runs| runs.sort_unstable_by_key(|run| run.start));
            self.runs.push(layer.fields.iter().map(Vec::len).collect());
            for run in &layer.fields[marks] {
                let (y, from) = (run.start as usize / row, run.start as usize % row);
                let to = from + run.length as usize;
                painter.count_solid(Block::row([from, y, first_layer + z], to - from));
                for cube in from / SIDE..to.div_ceil(SIDE) {
                    let [low, high] = [from, to].map(|end| end.saturating_sub(cube * SIDE).min(SIDE));
                    self.ordinary[cube][z][y - first_row] |= ((1_u32 << high) - (1 << low)) as u16;
                }
            }
        }
        self.pruner.release((0, 0));
        let bounds = self.plan.bounds(strip.block);
        let contents = match self.pruner.open(bounds, &|_, _| true) {
            // A cube is searched by its facets.
            Contents::Mixed(all) if strip.block.halves(SIDE).is_none() => self.pruner.prune(all, bounds, true),
            contents => contents,
        };
        if let Contents::Mixed(_) = contents {
            self.list_lines(strip.block);
        }
        self.descend(contents, strip.block, strip, painter, control)
    }

    fn descend(
        &mut self,
        contents: Contents,
        block: Block,
        strip: &mut Strip,
        painter: &mut Painter<'_>,
        control: &Control<'_>,
    ) -> Result<()> {
        let Contents::Mixed(expression) = contents else { return Ok(()) };
        let mark = self.pruner.mark();
        let Some(halves) = block.halves(SIDE) else {
            control.check()?;
            self.search(expression, block);
            self.paint(strip, painter);
            return Ok(());
        };
        for half in halves {
            let contents = self.pruner.prune(expression, self.plan.bounds(half), half.halves(SIDE).is_none());
            self.descend(contents, half, strip, painter, control)?;
            self.pruner.release(mark);
        }
        Ok(())
    }

    fn search(&mut self, expression: Expression, block: Block) {
        (self.cube.block, self.cube.ordinary) = (block, self.ordinary[block.low[0] / SIDE]);
        self.cube.found = Default::default();
        self.place_rays(!self.may_graze(expression));
        // Along planes, an edge that is in the solid has its ends there too, where the rays of the other axes pass. But
        // they may find another region first.
        let facets = self.pruner.members(expression).flat_map(|member| member.facets);
        let slopes: DVec3 = facets.map(|facet| facet.slope.abs() + facet.turn).sum();
        let plain = self.is_plain();
        (0..3).filter(|&axis| !plain || slopes[axis] != 0.0).for_each(|axis| self.sweep(expression, axis));
        self.follow_edges(expression);
    }

    fn is_plain(&self) -> bool {
        self.plan.fields == [billet_grid::Field::Solid]
    }

    /// Hands the cube's new voxels to the painter.
    fn paint(&self, strip: &mut Strip, painter: &mut Painter<'_>) {
        let Cube { block: Block { low, .. }, ordinary, found, regions } = &*self.cube;
        let plain = self.is_plain();
        for (z, y) in (0..SIDE).flat_map(|z| (0..SIDE).map(move |y| (z, y))) {
            let mut left = u32::from(found[z][y]);
            while left != 0 {
                let (x, fresh) = (left.trailing_zeros() as usize, left & !u32::from(ordinary[z][y]));
                let (region, is_fresh) = (regions[z][y][x], fresh >> x & 1 != 0);
                let mut length = (fresh >> x).trailing_ones().max(1) as usize;
                if !plain {
                    length = regions[z][y][x..x + length].iter().take_while(|&&other| other == region).count();
                }
                let block = Block::row([low[0] + x, low[1] + y, low[2] + z], length);
                if is_fresh {
                    painter.count_solid(block);
                    if painter.keep || !plain {
                        painter.mark(strip, block, region, |_, _| 0);
                    }
                } else {
                    let index = (block.low[1] * self.plan.layout.shape[0] + block.low[0]) as u64;
                    painter.mark(strip, block, region, |runs, slot| value_at(&runs[..self.runs[z][slot]], index));
                }
                left &= u32::MAX << (x + length);
            }
        }
    }
}

/// The value of a voxel, given runs in rising order.
fn value_at(runs: &[Run], index: u64) -> u32 {
    let before = runs[..runs.partition_point(|run| run.start <= index)].last();
    before.filter(|run| index < run.start + u64::from(run.length)).map_or(0, |run| run.value)
}
