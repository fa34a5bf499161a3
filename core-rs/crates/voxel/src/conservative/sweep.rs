//! Rays along the edges of the voxels of a cube.
//!
//! Each edge belongs to four voxels. One ray along it serves them all, unless the solid may end exactly there; then each
//! voxel gets a ray of its own, just inside.

use billet_solid::packet::{LANES, Packet, Window, greater, lanes_where, lesser, rounded};
use billet_solid::{Layer, Ray};
use billet_trace::{Expression, Scene};
use glam::DVec3;
use multiversion::multiversion;

use super::{INSET, Marker, SIDE};
use crate::Detail;

/// A place across the rays: the first and the last voxel that it serves, and its coordinate.
pub(super) type Place = (usize, usize, f64);

/// Within this share of a voxel, something may have been made to lie on the grid.
const ON_GRID: f64 = 4.0 * INSET;

fn is_whole(number: f64) -> bool {
    (rounded(number) - number).abs() < ON_GRID
}

impl Marker<'_> {
    /// Whether a solid of the cube may touch an edge without crossing it: its box is on the grid or halfway, or one of its
    /// planes holds an edge.
    pub(super) fn may_graze(&self, expression: Expression) -> bool {
        let (plan, counts) = (self.plan, DVec3::from(self.cube.block.counts().map(|count| count as f64)));
        let on_grid = |corner: DVec3| {
            (0..3).any(|axis| corner[axis].is_finite() && is_whole(2.0 * plan.index_at(axis, corner[axis])))
        };
        plan.edges.is_some()
            || self.pruner.members(expression).any(|member| {
                let holds_edge = |facet: &billet_solid::cover::Facet| {
                    // The plane as `slope` · (a corner's indices) + `height` = 0, with the largest slope made 1.
                    let (slope, height) = (2.0 * facet.slope / counts, facet.height - facet.slope.element_sum());
                    let (most, least) = (slope.abs().max_position(), slope.abs().min_position());
                    let (slope, height, other) = (slope / slope[most], height / slope[most], (3 - most - least) % 3);
                    slope[least].abs() < ON_GRID
                        && (0..=SIDE).any(|index| is_whole(height + slope[other] * index as f64))
                };
                member.bounds.is_some_and(|it| on_grid(it.min) || on_grid(it.max))
                    || member.facets.iter().any(|facet| facet.turn == 0.0 && holds_edge(facet))
            })
    }

    /// Lays out the rays across each axis: `detail` + 1 for each voxel, of which the outer ones may be `shared`.
    pub(super) fn place_rays(&mut self, shared: bool) {
        let (plan, block) = (self.plan, self.cube.block);
        let steps = if let Detail::Rays(rays) = plan.detail { rays } else { 1 };
        for (axis, places) in self.places.iter_mut().enumerate() {
            let (count, low) = (block.counts()[axis], block.low[axis]);
            places.clear();
            for voxel in 0..count {
                places.extend(shared.then(|| (voxel.saturating_sub(1), voxel, plan.wall(axis, low + voxel))));
                for step in if shared { 1..steps } else { 0..steps + 1 } {
                    let within = INSET + (1.0 - 2.0 * INSET) * step as f64 / steps as f64;
                    places.push((voxel, voxel, plan.within(axis, low + voxel, within)));
                }
            }
            places.extend(shared.then(|| (count - 1, count - 1, plan.wall(axis, low + count))));
        }
    }

    /// Traces the rays along `axis`.
    pub(super) fn sweep(&mut self, expression: Expression, axis: usize) {
        let (plan, block, [u, v]) = (self.plan, self.cube.block, [(axis + 1) % 3, (axis + 2) % 3]);
        let (count, first) = (block.counts()[axis] as f64, block.low[axis] as f64);
        let window = Window::between(plan.wall(axis, block.low[axis]), plan.wall(axis, block.high[axis]));
        let reached =
            |enter: f64, exit: f64| bits(plan.index_at(axis, enter) - first, plan.index_at(axis, exit) - first, count);
        let mut packet = Packet::from_fn(|_| Ray { origin: DVec3::ZERO, direction: DVec3::AXES[axis] });
        let (mut marked, plain) = (lines_along(axis, self.cube.marked()), self.is_plain());
        let (us, vs, mut next) = (&self.places[u], &self.places[v], [0, 0]);
        while next[1] < vs.len() {
            let mut rays = [next; LANES];
            for (lane, ray) in rays.iter_mut().enumerate() {
                *ray = [next[0], next[1].min(vs.len() - 1)];
                (packet.origin[u][lane], packet.origin[v][lane]) = (us[ray[0]].2, vs[ray[1]].2);
                next = if next[0] + 1 < us.len() { [next[0] + 1, next[1]] } else { [0, next[1] + 1] };
            }
            let layers = self.pruner.trace(expression, &packet, &window);
            if layers.is_empty() {
                continue;
            }
            let mut touched = [0; LANES];
            if plan.edges.is_none() {
                touch(layers, window.near[0], 1.0 / plan.layout.size[axis], count, &mut touched);
            }
            let urgent = |layer: &Layer| self.materials.rank_of_region(Scene::region_of(layer)) > 0;
            let every = plan.edges.is_some() || (!plan.priority.is_empty() && layers.iter().any(urgent));
            for lane in lanes_where(|lane| every | (touched[lane] != 0)) {
                let ((u0, u1, _), (v0, v1, _)) = (us[rays[lane][0]], vs[rays[lane][1]]);
                let lines = [[u0, v0], [u1, v0], [u0, v1], [u1, v1]].map(|line| line.map(|index| index % SIDE));
                if plain && !every {
                    lines.iter().for_each(|&[u, v]| marked[v][u] |= touched[lane] as u16);
                    continue;
                }
                if !every && lines.iter().all(|&[u, v]| touched[lane] as u16 & !marked[v][u] == 0) {
                    continue;
                }
                let mut offer = |voxels: u32, region: u32| {
                    for mut voxel in lines.map(|line| [0, 1, 2].map(|at| line[usize::from(at == v)])) {
                        let line = &mut marked[voxel[v]][voxel[u]];
                        let mut left = voxels as u16 & if every { u16::MAX } else { !*line };
                        *line |= left;
                        while left != 0 {
                            voxel[axis] = left.trailing_zeros() as usize;
                            self.cube.offer(voxel, region, self.materials);
                            left &= left - 1;
                        }
                    }
                };
                match &*layers {
                    [only] if !every => offer(touched[lane], Scene::region_of(only)),
                    _ => (self.partitions.of_lane(layers, lane).iter())
                        .for_each(|it| offer(reached(it.enter.distance, it.exit.distance), it.region)),
                }
            }
        }
        if plain {
            self.cube.add(lines_along((3 - axis) % 3, marked));
        }
    }
}

/// Voxels as lines of bits along one axis, indexed by the axis before it and then the one after it, become lines along
/// the axis that is `turns` further on.
fn lines_along(turns: usize, lines: [[u16; SIDE]; SIDE]) -> [[u16; SIDE]; SIDE] {
    let swapped = |lines: [[u16; SIDE]; SIDE]| std::array::from_fn(|a| std::array::from_fn(|b| lines[b][a]));
    match turns {
        0 => lines,
        1 => transpose(swapped(lines)),
        _ => swapped(transpose(lines)),
    }
}

/// Swaps the first index with the number of the bit.
fn transpose(mut rows: [[u16; SIDE]; SIDE]) -> [[u16; SIDE]; SIDE] {
    for (gap, mask) in [(8, 0x00ff), (4, 0x0f0f), (2, 0x3333), (1, 0x5555)] {
        for low in (0..SIDE).filter(|low| low & gap == 0) {
            let (mut first, mut second) = (rows[low], rows[low + gap]);
            for (first, second) in first.iter_mut().zip(&mut second) {
                let differing = (*first >> gap ^ *second) & mask;
                (*first, *second) = (*first ^ differing << gap, *second ^ differing);
            }
            (rows[low], rows[low + gap]) = (first, second);
        }
    }
    rows
}

/// A bit for each of the first `count` voxels that a stretch, given in voxels, reaches into.
#[inline(always)]
fn bits(from: f64, to: f64, count: f64) -> u32 {
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    // Adding 2^52 rounds to an integer in the low bits, which vectorizes where a cast would not.
    let below = |place: f64| (1_u64 << ((lesser(greater(place, 0.0), count) + TWO_TO_52).to_bits() & 63)) - 1;
    (below(to - INSET + 0.5) & !below(from + INSET - 0.5)) as u32
}

/// Adds the voxels that each lane's segments reach, in a line of `count` equal voxels from `start`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn touch(layers: &[Layer], start: f64, scale: f64, count: f64, touched: &mut [u32; LANES]) {
    for layer in layers {
        for (lane, touched) in touched.iter_mut().enumerate() {
            *touched |= bits((layer.enter[lane] - start) * scale, (layer.exit[lane] - start) * scale, count);
        }
    }
}
