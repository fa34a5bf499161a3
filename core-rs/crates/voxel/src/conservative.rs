//! Marks the voxels that the solid touches but the ordinary rays miss.
//!
//! A solid that reaches into a voxel either crosses one of its edges, or pokes in with a corner, an edge or a bulge of
//! its own. So rays run along all three axes just inside the edges of every voxel, and more are aimed through every
//! voxel that a line of the model's wireframe passes. A voxel is only ever marked by a ray that finds solid inside it.

use billet_format::Result;
use billet_solid::bvh::Bvh;
use billet_solid::packet::{LANES, Packet, Window};
use billet_solid::{Bounds, Ray};
use billet_trace::{Control, Partitions, Scene, Tracer};
use glam::DVec3;

use crate::Plan;
use crate::row::Run;
use crate::strip::Strip;

/// How far inside a voxel, as a share of its side, solid must reach. A face that lies on a voxel's does not count.
const INSET: f64 = 1e-6;

/// The lines of a wireframe, in the grid's own coordinates, where a voxel is a unit cube.
pub struct Edges {
    lines: Vec<[DVec3; 2]>,
    bvh: Bvh,
}

impl Edges {
    /// Takes lines in millimetres.
    pub fn new(plan: &Plan, lines: impl Iterator<Item = [DVec3; 2]>) -> Self {
        let in_grid = lines.map(|ends| ends.map(|end| (end - plan.layout.origin) / plan.layout.size));
        let lines: Vec<[DVec3; 2]> = in_grid.filter(|[a, b]| a.is_finite() && b.is_finite()).collect();
        Self { bvh: Bvh::new(lines.iter().map(|&ends| Bounds::of_points(ends)), 8), lines }
    }
}

/// One thread's state.
pub(crate) struct Marker<'a> {
    plan: &'a Plan,
    edges: &'a Edges,
    tracer: Tracer<'a>,
    partitions: Partitions,
    /// The voxels of the strip at hand, x fastest: none if untouched, else the value.
    cells: Vec<Option<u32>>,
    /// The strip's first voxel, and its counts of voxels.
    first: [usize; 3],
    counts: [usize; 3],
}

impl<'a> Marker<'a> {
    pub fn new(scene: &'a Scene, plan: &'a Plan, edges: &'a Edges) -> Self {
        Self {
            plan,
            edges,
            tracer: Tracer::new(scene),
            partitions: Partitions::default(),
            cells: Vec::new(),
            first: [0; 3],
            counts: [0; 3],
        }
    }

    /// Adds the touched voxels to the strip's `runs`, and returns how many voxels are marked in all.
    pub fn complete(&mut self, strip: &Strip, runs: &mut [Vec<Run>], control: &Control<'_>) -> Result<u64> {
        let row = self.plan.layout.shape[0];
        (self.first, self.counts) =
            ([0, strip.rows.start, strip.layers.start], [row, strip.rows.len(), strip.layers.len()]);
        let (offset, layer_length) = ((strip.rows.start * row) as u64, strip.rows.len() * row);
        self.cells.clear();
        self.cells.resize(layer_length * runs.len(), None);
        for (cells, runs) in self.cells.chunks_mut(layer_length).zip(&mut *runs) {
            runs.drain(..)
                .for_each(|run| cells[(run.start - offset) as usize..][..run.length as usize].fill(Some(run.value)));
        }
        (0..3).try_for_each(|axis| self.sweep(axis, control))?;
        self.follow_edges(control)?;
        for (cells, runs) in self.cells.chunks(layer_length).zip(runs) {
            let mut start = offset;
            for same in cells.chunk_by(|a, b| a == b) {
                runs.extend(same[0].map(|value| Run { start, length: same.len() as u32, value }));
                start += same.len() as u64;
            }
        }
        Ok(self.cells.iter().flatten().count() as u64)
    }

    /// The index in `cells` of a voxel of the strip.
    fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        (z * self.counts[1] + y) * self.counts[0] + x
    }

    fn value(plan: &Plan, region: u32) -> u32 {
        plan.labels.get(region as usize).copied().unwrap_or(1)
    }

    /// Traces a lattice of rays along `axis`: `detail` + 1 across each voxel, the outer ones just inside its edges.
    fn sweep(&mut self, axis: usize, control: &Control<'_>) -> Result<()> {
        let (Plan { layout, detail, .. }, [u, v]) = (self.plan, [(axis + 1) % 3, (axis + 2) % 3]);
        let (corner, rays) = (layout.corner(self.first), self.counts.map(|count| count * (detail + 1)));
        let window = Window::between(corner[axis], corner[axis] + self.counts[axis] as f64 * layout.size[axis]);
        let place = |across: usize, ray: usize| {
            let (voxel, step) = (ray.min(rays[across] - 1) / (detail + 1), ray % (detail + 1));
            let within = INSET + (1.0 - 2.0 * INSET) * step as f64 / *detail as f64;
            (voxel, DVec3::AXES[across] * (corner[across] + (voxel as f64 + within) * layout.size[across]))
        };
        for vs in (0..rays[v]).step_by(4).map(|first| [0, 1, 2, 3].map(|ray| place(v, first + ray))) {
            control.check()?;
            for us in (0..rays[u]).step_by(4).map(|first| [0, 1, 2, 3].map(|ray| place(u, first + ray))) {
                let packet = Packet::from_fn(|lane| Ray {
                    origin: us[lane % 4].1 + vs[lane / 4].1,
                    direction: DVec3::AXES[axis],
                });
                let strides = [1, self.counts[0], self.counts[0] * self.counts[1]];
                let layers = self.tracer.trace(&packet, &window);
                for lane in 0..if layers.is_empty() { 0 } else { LANES } {
                    let start = us[lane % 4].0 * strides[u] + vs[lane / 4].0 * strides[v];
                    for partition in self.partitions.of_lane(layers, lane) {
                        let [from, to] = [partition.enter, partition.exit]
                            .map(|end| (end.distance - corner[axis]) / layout.size[axis]);
                        for voxel in (from + INSET) as usize..self.counts[axis].min((to - INSET).ceil() as usize) {
                            self.cells[start + voxel * strides[axis]]
                                .get_or_insert(Self::value(self.plan, partition.region));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Probes each unmarked voxel that a line of the wireframe passes through.
    fn follow_edges(&mut self, control: &Control<'_>) -> Result<()> {
        let [min, size] = [self.first, self.counts].map(|numbers| DVec3::from(numbers.map(|number| number as f64)));
        let (edges, strip) = (self.edges, Bounds { min, max: min + size });
        for leaf in edges.bvh.leaves(|bounds| !bounds.intersection(strip).is_empty()).flatten() {
            control.check()?;
            let [start, end] = edges.lines[edges.bvh.order[leaf] as usize].map(|end| end - min);
            let mut cuts = vec![0.0, 1.0];
            for axis in 0..3 {
                let walls = start[axis].min(end[axis]).max(0.0).ceil() as usize
                    ..=start[axis].max(end[axis]).min(size[axis]) as usize;
                cuts.extend(
                    walls
                        .map(|wall| (wall as f64 - start[axis]) / (end[axis] - start[axis]))
                        .filter(|cut| (0.0..1.0).contains(cut)),
                );
            }
            cuts.sort_unstable_by(f64::total_cmp);
            for point in cuts.windows(2).map(|pair| start.lerp(end, 0.5 * (pair[0] + pair[1]))) {
                if point.cmpge(DVec3::ZERO).all() && point.cmplt(size).all() {
                    self.probe(point.to_array().map(|coordinate| coordinate as usize), point.fract());
                }
            }
        }
        Ok(())
    }

    /// Marks a voxel if any of a star of rays through the point `within` it finds solid there.
    fn probe(&mut self, voxel: [usize; 3], within: DVec3) {
        let (index, layout) = (self.index(voxel), &self.plan.layout);
        if self.cells[index].is_some() {
            return;
        }
        let within = within.clamp(DVec3::splat(2.0 * INSET), DVec3::splat(1.0 - 2.0 * INSET));
        let origin = layout.corner([0, 1, 2].map(|axis| self.first[axis] + voxel[axis])) + within * layout.size;
        // A spiral over a hemisphere, so that some rays enter even a sharp edge.
        let packet = Packet::from_fn(|lane| {
            let (z, (sin, cos)) = ((lane as f64 + 0.5) / LANES as f64, (2.399_963 * (lane as f64 + 0.5)).sin_cos());
            Ray { origin, direction: DVec3::new(cos * (1.0 - z * z).sqrt(), sin * (1.0 - z * z).sqrt(), z) }
        });
        let mut window = Window::IDLE;
        for lane in 0..LANES {
            let [a, b] = [INSET, 1.0 - INSET].map(|wall| (wall - within) * layout.size / packet.ray(lane).direction);
            window.set(lane, a.min(b).max_element(), a.max(b).min_element());
        }
        let layers = self.tracer.trace(&packet, &window);
        self.cells[index] = (0..LANES).find_map(|lane| {
            let mut partitions = self.partitions.of_lane(layers, lane).iter();
            let inside =
                partitions.find(|it| it.enter.distance.max(window.near[lane]) < it.exit.distance.min(window.far[lane]));
            inside.map(|partition| Self::value(self.plan, partition.region))
        });
    }
}
