//! Rays through the voxels of a cube that the model's wireframe passes.

use billet_format::{Database, Result};
use billet_solid::bvh::Bvh;
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Contents, Expression, Wireframe};
use glam::DVec3;

use super::{INSET, Marker, SIDE};
use crate::Plan;
use crate::plan::Block;

/// Lines in a leaf of the hierarchy.
const GROUP: usize = 4;

/// The lines of a wireframe.
pub struct Edges {
    lines: Vec<[DVec3; 2]>,
    bvh: Bvh,
}

impl Edges {
    /// The outlines of `tops`, which are names or paths.
    pub fn new(database: &Database, tops: &[String]) -> Result<Self> {
        let numbers = Wireframe::new(database, tops)?.lines;
        let lines = numbers.as_chunks::<6>().0.iter().map(|line| [line, &line[3..]].map(DVec3::from_slice));
        let lines: Vec<[DVec3; 2]> = lines.filter(|[a, b]| a.is_finite() && b.is_finite()).collect();
        // Lines that follow one another lie together, and sorting fewer boxes is quicker.
        let boxes = lines.chunks(GROUP).map(|group| Bounds::of_points(group.as_flattened().iter().copied()));
        Ok(Self { bvh: Bvh::new(boxes, 1), lines })
    }
}

#[inline]
fn box_around(&[start, end]: &[DVec3; 2]) -> Bounds {
    Bounds { min: start.min(end), max: start.max(end) }
}

/// Rays from the origin, in a spiral over a hemisphere, so that some enter even a sharp edge.
pub(crate) fn star() -> Packet {
    Packet::from_fn(|lane| {
        let (z, (sin, cos)) = ((lane as f64 + 0.5) / LANES as f64, (2.399_963 * (lane as f64 + 0.5)).sin_cos());
        let across = (1.0 - z * z).sqrt();
        Ray { origin: DVec3::ZERO, direction: DVec3::new(cos * across, sin * across, z) }
    })
}

/// Calls `visit` with each voxel of `block` that a line passes, counted from the block's first, and how far along the line
/// the middle of that passage is. The line's box must meet the block's.
#[inline]
fn walk(plan: &Plan, block: Block, [start, end]: [DVec3; 2], mut visit: impl FnMut([usize; 3], f64)) {
    let (span, rate, counts) = (end - start, (end - start).recip(), block.counts());
    let crossing = |axis: usize, wall: usize| (plan.wall(axis, block.low[axis] + wall) - start[axis]) * rate[axis];
    let (mut from, mut to) = (0.0_f64, 1.0_f64);
    for axis in (0..3).filter(|&axis| rate[axis].is_finite()) {
        let (a, b) = (crossing(axis, 0), crossing(axis, counts[axis]));
        (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
    }
    if from >= to {
        return;
    }
    let leaving = |axis: usize, index: usize| match rate[axis].is_finite() {
        true => crossing(axis, index + usize::from(span[axis] > 0.0)),
        false => f64::INFINITY,
    };
    let (mut voxel, mut next) = ([0; 3], DVec3::ZERO);
    for axis in 0..3 {
        let index = plan.index_at(axis, start[axis] + from * span[axis]) - block.low[axis] as f64;
        voxel[axis] = (index as usize).min(counts[axis] - 1);
        next[axis] = leaving(axis, voxel[axis]);
    }
    loop {
        let axis = next.min_position();
        let until = next[axis].min(to);
        if until > from {
            visit(voxel, 0.5 * (from + until));
            from = until;
        }
        voxel[axis] = voxel[axis].wrapping_add_signed(if span[axis] > 0.0 { 1 } else { -1 });
        if until == to || voxel[axis] >= counts[axis] {
            return;
        }
        next[axis] = leaving(axis, voxel[axis]);
    }
}

impl Marker<'_> {
    /// Hands each line of the wireframe that meets a strip to the cubes that its box reaches.
    pub(super) fn list_lines(&mut self, strip: Block) {
        let (plan, edges, around) = (self.plan, self.edges, self.plan.bounds(strip));
        self.lines.resize(self.ordinary.len(), Vec::new());
        self.lines.iter_mut().for_each(Vec::clear);
        let group = |leaf: usize| edges.lines[edges.bvh.order[leaf] as usize * GROUP..].iter().take(GROUP);
        for line in edges.bvh.leaves(|bounds| around.meets(bounds)).flatten().flat_map(group) {
            let bounds = box_around(line);
            if around.meets(&bounds) {
                let cube =
                    |x: f64, hair: f64| ((plan.index_at(0, x) + hair) as usize / SIDE).min(self.ordinary.len() - 1);
                self.lines[cube(bounds.min.x, -0.01)..=cube(bounds.max.x, 0.01)]
                    .iter_mut()
                    .for_each(|it| it.push(*line));
            }
        }
    }

    /// Probes each voxel that a line of the wireframe passes through, if it is unmarked or priority may change it.
    pub(super) fn follow_edges(&mut self, expression: Expression) {
        let (plan, block) = (self.plan, self.cube.block);
        let (around, mut empty) = (plan.bounds(block), [[0_u16; SIDE]; SIDE]);
        let lines = std::mem::take(&mut self.lines[block.low[0] / SIDE]);
        for &[start, end] in lines.iter().filter(|line| around.meets(&box_around(line))) {
            walk(plan, block, [start, end], |voxel @ [x, y, z], along| {
                if empty[z][y] >> x & 1 == 0 && !(plan.priority.is_empty() && self.cube.is_marked(voxel)) {
                    empty[z][y] |= u16::from(!self.probe(expression, voxel, start.lerp(end, along))) << x;
                }
            });
        }
        self.lines[block.low[0] / SIDE] = lines;
    }

    /// Offers a voxel to what a star of rays through `point` finds there. It is false if the voxel is sure to be empty.
    fn probe(&mut self, expression: Expression, voxel: [usize; 3], point: DVec3) -> bool {
        let bounds = self.plan.bounds(Block::row([0, 1, 2].map(|axis| self.cube.block.low[axis] + voxel[axis]), 1));
        let mark = self.pruner.mark();
        let contents = self.pruner.prune(expression, bounds, false);
        if let Contents::Mixed(expression) = contents {
            let (inset, mut window) = (INSET * bounds.size(), Window::IDLE);
            let origin = point.max(bounds.min + 2.0 * inset).min(bounds.max - 2.0 * inset);
            self.star.set_origins(|_| origin);
            for lane in 0..LANES {
                let [a, b] = [bounds.min + inset, bounds.max - inset]
                    .map(|wall| (wall - origin) / self.star.ray(lane).direction);
                window.set(lane, a.min(b).max_element(), a.max(b).min_element());
            }
            let layers = self.pruner.trace(expression, &self.star, &window);
            for lane in 0..if layers.is_empty() { 0 } else { LANES } {
                for it in self.partitions.of_lane(layers, lane) {
                    if it.enter.distance.max(window.near[lane]) < it.exit.distance.min(window.far[lane]) {
                        self.cube.offer(voxel, it.region, self.materials);
                    }
                }
            }
        }
        self.pruner.release(mark);
        contents != Contents::Empty
    }
}
