//! Points of the model's surface. Space is cut into cubes of about a voxel, larger with their distance from the grid, and
//! each eighth of a cube keeps the hit that is nearest its middle.

use billet_format::{Error, Result};
use billet_solid::bvh::Bvh;
use billet_solid::packet::{LANES, greater};
use billet_solid::{Bounds, TOLERANCE};
use billet_trace::{Contents, Control, Expression, Partitions, Pruner, run_units};
use glam::DVec3;

use crate::auto::lattice::{Lattice, scatter};
use crate::auto::{Guide, flat};
use crate::{Plan, quiet};

const MAX_SEEDS: usize = 40_000_000;
/// Outside the grid, a cube's side is up to this share of its distance.
const GROWTH: f64 = 0.1;
/// Cubes reach this share of their side into each other, so that a face on a wall is seen.
const OVERLAP: f64 = 0.02;
/// How many times a cube may be halved each way in search of what is thin.
const DEPTH: usize = 5;
/// A seed is passed over unless it may be nearer than this share of the square of the distance so far.
const BETTER: f64 = 0.99;

pub(crate) struct Seeds {
    /// The side of the cubes within the grid.
    pub cube: f64,
    /// In the order of the hierarchy's leaves.
    points: Vec<DVec3>,
    bvh: Bvh,
}

fn eighths(cube: Bounds) -> [Bounds; 8] {
    cube.corners().map(|corner| Bounds::of_points([corner, cube.center()]))
}

fn widened(cube: Bounds) -> Bounds {
    cube.padded(OVERLAP * cube.size().x)
}

#[inline]
fn gap_squared(bounds: &Bounds, point: DVec3) -> f64 {
    let gap = |low: f64, high: f64, at: f64| greater(greater(low - at, at - high), 0.0);
    let Bounds { min, max } = bounds;
    DVec3::new(gap(min.x, max.x, point.x), gap(min.y, max.y, point.y), gap(min.z, max.z, point.z)).length_squared()
}

impl Seeds {
    pub fn new(guide: &Guide<'_>, plan: &Plan, control: &Control<'_>) -> Result<Self> {
        let (size, grid, scene) = (plan.layout.size, guide.extent, guide.scene);
        let cube = size.min_element().max(0.25 * size.max_element());
        let margin = if scene.is_infinite() { 4.0 * grid.size().length() } else { 3.0 * cube };
        let space = grid.union(scene.extent()).padded(margin);
        let side =
            std::iter::successors(Some(cube), |side| Some(2.0 * side)).find(|&side| side >= space.size().max_element());
        let root = Bounds { min: space.min - 0.37 * cube, max: space.min - 0.37 * cube + side.unwrap_or(cube) };
        let mut units = vec![root];
        while units.len() < 512 && units[0].size().x > 1.5 * cube {
            units = units.into_iter().flat_map(eighths).collect();
        }
        let start = || {
            let (lattice, partitions, hits, points) = Default::default();
            (Sower { pruner: guide.pruner(), grid, cube, lattice, partitions, hits, points }, Vec::new())
        };
        let threads = run_units(&quiet(control), units.len(), start, |(sower, done), unit| {
            sower.pruner.release((0, 0));
            if let Contents::Mixed(all) = sower.pruner.open(widened(units[unit]), &|_, _| true) {
                sower.descend(all, units[unit], control)?;
            }
            done.push((unit, std::mem::take(&mut sower.points)));
            within_limit(done.iter().map(|(_, points)| points.len()).sum())
        })?;
        let mut done: Vec<_> = threads.into_iter().flat_map(|(_, done)| done).collect();
        done.sort_by_key(|&(unit, _)| unit);
        let points: Vec<DVec3> = done.into_iter().flat_map(|(_, points)| points).collect();
        within_limit(points.len())?;
        if points.is_empty() {
            return Err(Error::new("invalid-geometry", "the model has no surface to measure distances from"));
        }
        let bvh = Bvh::from_fn(points.len(), |at| Bounds { min: points[at], max: points[at] }, 16);
        Ok(Self { cube, points: bvh.order.iter().map(|&at| points[at as usize]).collect(), bvh })
    }

    pub fn first(&self) -> DVec3 {
        self.points[0]
    }

    /// The seed that is nearest to `point`, within half a percent. The nearer `best` is, which is a seed, the quicker.
    pub fn nearest(&self, point: DVec3, mut best: DVec3) -> DVec3 {
        let mut least = best.distance_squared(point);
        self.visit(0, point, &mut best, &mut least);
        best
    }

    fn visit(&self, at: usize, point: DVec3, best: &mut DVec3, least: &mut f64) {
        let nodes = &self.bvh.nodes;
        if nodes[at].size == 1 {
            for &seed in &self.points[nodes[at].items.0 as usize..nodes[at].items.1 as usize] {
                if seed.distance_squared(point) < *least {
                    (*best, *least) = (seed, seed.distance_squared(point));
                }
            }
            return;
        }
        let (first, second) = (at + 1, at + 1 + nodes[at + 1].size as usize);
        let (a, b) =
            ((gap_squared(&nodes[first].bounds, point), first), (gap_squared(&nodes[second].bounds, point), second));
        for (gap, child) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
            if gap < BETTER * *least {
                self.visit(child, point, best, least);
            }
        }
    }
}

fn within_limit(seeds: usize) -> Result<()> {
    let message =
        || format!("the sdf field would need over {MAX_SEEDS} points of the surface, the limit; use larger voxels");
    if seeds <= MAX_SEEDS { Ok(()) } else { Err(Error::new("limit", message())) }
}

/// One thread's state.
struct Sower<'a> {
    pruner: Pruner<'a>,
    grid: Bounds,
    cube: f64,
    lattice: Lattice,
    partitions: Partitions,
    /// Those in the cube at hand.
    hits: Vec<DVec3>,
    points: Vec<DVec3>,
}

impl Sower<'_> {
    fn descend(&mut self, expression: Expression, cube: Bounds, control: &Control<'_>) -> Result<()> {
        let (side, middle, mark) = (cube.size().x, cube.center(), self.pruner.mark());
        if side > 1.5 * self.cube && side > GROWTH * (gap_squared(&self.grid, middle).sqrt() - side) {
            control.check()?;
            for eighth in eighths(cube) {
                if let Contents::Mixed(expression) = self.pruner.prune(expression, widened(eighth), false) {
                    self.descend(expression, eighth, control)?;
                }
                self.pruner.release(mark);
            }
            return within_limit(self.points.len());
        }
        self.shoot(expression, cube, DEPTH);
        let mut kept = [(f64::INFINITY, DVec3::ZERO); 8];
        for hit in self.hits.drain(..) {
            let (off, eighth) =
                (((hit - middle).abs() - 0.25 * side).length_squared(), hit.cmpgt(middle).bitmask() as usize);
            if off < kept[eighth].0 {
                kept[eighth] = (off, hit);
            }
        }
        self.points.extend(kept.iter().filter(|(off, _)| off.is_finite()).map(|&(_, hit)| hit));
        Ok(())
    }

    /// Adds hits within a cube, and within its eighths if it may hold something that those rays would miss.
    fn shoot(&mut self, expression: Expression, cube: Bounds, depth: usize) {
        let (bounds, mark) = (widened(cube), self.pruner.mark());
        if let Contents::Mixed(expression) = self.pruner.prune(expression, bounds, true) {
            let flat = flat::common_slope(&self.pruner, expression).map(|slope| slope.abs().max_position());
            let (length, mut crossed, mut ends) = (bounds.size().x, Vec::new(), Vec::new());
            for axis in (0..3).filter(|&axis| flat.is_none_or(|only| only == axis)) {
                self.lattice.shoot(bounds, (axis, 1), scatter((bounds.min + axis as f64).into()), |packet, window| {
                    let layers = self.pruner.trace(expression, packet, window);
                    for lane in 0..if layers.is_empty() { 0 } else { LANES } {
                        let partitions = self.partitions.of_lane(layers, lane);
                        ends.clear();
                        ends.extend(partitions.iter().flat_map(|it| [it.enter, it.exit]));
                        for (index, end) in
                            ends.iter().enumerate().filter(|(_, it)| it.distance > 0.0 && it.distance < length)
                        {
                            let shape = (end.surface >> 32) as u32;
                            crossed.extend((!crossed.contains(&shape)).then_some(shape));
                            // Where one region gives way to the next there is no surface.
                            let beyond = ends.get(if index % 2 == 0 { index.wrapping_sub(1) } else { index + 1 });
                            if beyond.is_none_or(|other| (other.distance - end.distance).abs() > TOLERANCE) {
                                self.hits.push(packet.ray(lane).at(end.distance));
                            }
                        }
                    }
                });
            }
            // A solid that no ray met is thin, or else only near; one face of it alone is neither small nor sharp.
            let missed = |member: billet_trace::Member<'_>| {
                let slight = member.facets.len() > 1 || member.facets.iter().any(|facet| facet.turn > 1.0);
                slight && member.adds && !crossed.contains(&member.shape)
            };
            if depth > 0 && flat.is_none() && self.pruner.members(expression).any(missed) {
                let depth = if crossed.is_empty() { depth - 1 } else { depth.saturating_sub(2) };
                eighths(cube).into_iter().for_each(|eighth| self.shoot(expression, eighth, depth));
            }
        }
        self.pruner.release(mark);
    }
}
