//! Rays through the voxels of a cube that the model's wireframe passes.

use billet_format::{Database, Result};
use billet_solid::bvh::Bvh;
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Contents, Expression, Wireframe};
use glam::DVec3;

use super::{INSET, Marker, SIDE};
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

/// Rays from the origin, in a spiral over a hemisphere, so that some enter even a sharp edge.
pub(crate) fn star() -> Packet {
    Packet::from_fn(|lane| {
        let (z, (sin, cos)) = ((lane as f64 + 0.5) / LANES as f64, (2.399_963 * (lane as f64 + 0.5)).sin_cos());
        let across = (1.0 - z * z).sqrt();
        Ray { origin: DVec3::ZERO, direction: DVec3::new(cos * across, sin * across, z) }
    })
}

impl Marker<'_> {
    /// Probes each voxel that a line of the wireframe passes through, if it is unmarked or priority may change it.
    pub(super) fn follow_edges(&mut self, expression: Expression) {
        let (plan, edges, block) = (self.plan, self.edges, self.cube.block);
        let (around, mut cuts, mut empty) = (plan.bounds(block), Vec::new(), [[0_u16; SIDE]; SIDE]);
        let meets = |bounds: &Bounds| (bounds.min.cmple(around.max) & bounds.max.cmpge(around.min)).all();
        let group = |leaf: usize| edges.lines[edges.bvh.order[leaf] as usize * GROUP..].iter().take(GROUP);
        for &[start, end] in edges.bvh.leaves(meets).flatten().flat_map(group) {
            if !meets(&Bounds { min: start.min(end), max: start.max(end) }) {
                continue;
            }
            let rate = (end - start).recip().clamp(DVec3::splat(-1e200), DVec3::splat(1e200));
            let (a, b) = ((around.min - start) * rate, (around.max - start) * rate);
            let (from, to) = (a.min(b).max_element().max(0.0), a.max(b).min_element().min(1.0));
            let (from, to) = if from < to {
                (from, to)
            } else if rate.abs().max_element() == 1e200 {
                (0.0, 1.0)
            } else {
                continue;
            };
            cuts.clear();
            cuts.extend([from, to]);
            for axis in 0..3 {
                let [a, b] = [from, to].map(|along| plan.index_at(axis, start[axis] + along * (end - start)[axis]));
                let walls = (a.min(b) as usize).max(block.low[axis])..=(a.max(b) as usize).min(block.high[axis]);
                let crossings = walls.map(|wall| (plan.wall(axis, wall) - start[axis]) * rate[axis]);
                cuts.extend(crossings.filter(|&cut| cut > from && cut < to));
            }
            cuts.sort_unstable_by(f64::total_cmp);
            for point in cuts.windows(2).map(|pair| start.lerp(end, 0.5 * (pair[0] + pair[1]))) {
                let place = [0, 1, 2].map(|axis| plan.index_at(axis, point[axis]) - block.low[axis] as f64);
                let voxel @ [x, y, z] = place.map(|place| place as usize);
                let inside = (0..3).all(|axis| place[axis] >= 0.0 && voxel[axis] < block.counts()[axis]);
                if inside && empty[z][y] >> x & 1 == 0 && !(plan.priority.is_empty() && self.cube.is_marked(voxel)) {
                    empty[z][y] |= u16::from(!self.probe(expression, voxel, point)) << x;
                }
            }
        }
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
