//! A packet through a height field: all lanes descend the pyramid together, taking its blocks from near to far.

use glam::DVec3;
use multiversion::multiversion;

use super::terrain::{SURFACE, Terrain};
use crate::local::{Line, Lines};
use crate::packet::{FAR, LANES, LaneSet, Lanes, Window, any_lane, greater, lanes_where, lesser, pick};
use crate::{Layers, Segment};

/// Some lanes that run the same way along x, and along y.
struct Walk<'a> {
    terrain: &'a Terrain,
    lines: &'a Lines,
    out: &'a mut Layers,
    /// For x and y: 1 if they run backwards, and one over each direction.
    flips: [usize; 2],
    rates: [Lanes; 2],
    /// What each lane searches. It ends early in a lane that needs no more.
    range: Window,
    /// Each lane's last segment, which may yet grow, and the layer that it goes in.
    last: Window,
    layers: [usize; LANES],
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn push_segments(terrain: &Terrain, lines: &Lines, out: &mut Layers) {
    let (range, mut rates, base) = (lines.searched_within(terrain.bounds), [[0.0; LANES]; 2], out.stack.len());
    for lane in 0..LANES {
        let rate = |direction: f64| greater(lesser(1.0 / (direction + 0.0), 1e100), -1e100);
        (rates[0][lane], rates[1][lane]) = (rate(lines.get(lane).direction.x), rate(lines.get(lane).direction.y));
    }
    let (mut left, backwards) = (range.lanes(), [0, 1].map(|axis| lanes_where(|lane| rates[axis][lane] < 0.0)));
    let mut walk = Walk { terrain, lines, out, flips: [0; 2], rates, range, last: Window::IDLE, layers: [base; LANES] };
    while let Some(leader) = left.first() {
        let [along_x, along_y] = backwards.map(|lanes| if lanes.has(leader) { lanes } else { !lanes });
        let (alike, mut span) = (left & along_x & along_y, walk.range.clone());
        for lane in 0..LANES {
            span.near[lane] = if alike.has(lane) { span.near[lane] } else { f64::INFINITY };
        }
        walk.flips = backwards.map(|lanes| lanes.has(leader).into());
        descend(&mut walk, terrain.levels(), [0, 0], &span);
        left = left & !alike;
    }
    if walk.out.stack.len() > base {
        return walk.flush(walk.last.lanes());
    }
    let Walk { last, out, .. } = walk;
    lines.push(
        out,
        #[inline(always)]
        |lane| finished(terrain, lines, lane, &last),
    );
}

/// One lane's segment, with the faces of the box where it reaches that.
#[inline(always)]
fn finished(terrain: &Terrain, lines: &Lines, lane: usize, last: &Window) -> Segment {
    let span = lines.get(lane).within(terrain.bounds);
    let ((near, far), (enter, exit)) = (lines.searched(lane, span), (last.near[lane], last.far[lane]));
    let (enter, exit) = (if enter == near { -FAR } else { enter }, if exit == far { FAR } else { exit });
    span.clipped(Segment::between((enter, SURFACE), (exit, SURFACE)))
}

/// Takes the solid parts of `span`, which lies over one block of 2^level cells a side.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn descend(walk: &mut Walk, level: usize, block: [usize; 2], span: &Window) {
    if level == 0 {
        return walk.cell(block, span);
    }
    let (terrain, lines, flips, mut cuts) = (walk.terrain, walk.lines, walk.flips, [[0.0; LANES]; 2]);
    for (axis, cuts) in cuts.iter_mut().enumerate() {
        // Blocks at the far edges may have no second half.
        let middle = (2 * block[axis] + 1) << (level - 1);
        let middle = if middle + 1 < terrain.size[axis] { middle as f64 } else { 1e200 };
        for (lane, cut) in cuts.iter_mut().enumerate() {
            let origin = lines.get(lane).origin;
            *cut = (middle - if axis == 0 { origin.x } else { origin.y }) * walk.rates[axis][lane];
        }
    }
    for quarter in 0..4 {
        let (later, mut part) = ([quarter >> 1, quarter & 1], Window::IDLE);
        let side =
            |axis: usize| if later[axis] == 1 { (&cuts[axis], &walk.range.far) } else { (&span.near, &cuts[axis]) };
        let (along_x, along_y) = (side(0), side(1));
        for lane in 0..LANES {
            let near = greater(greater(along_x.0[lane], along_y.0[lane]), span.near[lane]);
            let far = lesser(lesser(along_x.1[lane], along_y.1[lane]), lesser(span.far[lane], walk.range.far[lane]));
            part.set(lane, near, far);
        }
        if !any_lane(|lane| part.near[lane] < part.far[lane]) {
            continue;
        }
        let child = [2 * block[0] + (later[0] ^ flips[0]), 2 * block[1] + (later[1] ^ flips[1])];
        let ([low, high], mut under) = (terrain.range(level - 1, child), Window::IDLE);
        for lane in 0..LANES {
            let (line, near, far) = (lines.get(lane), part.near[lane], part.far[lane]);
            let (start, end) = (line.at(near).z, line.at(far).z);
            let (is_over, is_under) = (lesser(start, end) > f64::from(high), greater(start, end) < f64::from(low));
            under.set(lane, pick((near < far) & is_under, near, f64::INFINITY), far);
            part.near[lane] = pick((near < far) & !is_under & !is_over, near, f64::INFINITY);
        }
        if any_lane(|lane| under.near[lane] < f64::INFINITY) {
            walk.keep(&under);
        }
        if any_lane(|lane| part.near[lane] < f64::INFINITY) {
            descend(walk, level - 1, child, &part);
        }
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn cell(&mut self, cell: [usize; 2], span: &Window) {
        let ([(_, first), (side, second)], mut solids) = (self.terrain.triangles(cell), [Window::IDLE; 2]);
        let corner = DVec3::new(cell[0] as f64, cell[1] as f64, 0.0);
        for (half, solid) in solids.iter_mut().enumerate() {
            for lane in 0..LANES {
                let line = Line { origin: self.lines.get(lane).origin - corner, ..self.lines.get(lane) };
                let (gap, rate) = (side.dot(line.origin.with_z(1.0)), side.truncate().dot(line.direction.truncate()));
                let cut = lesser(greater(-gap / rate, span.near[lane]), span.far[lane]);
                let (near, far) = (pick(half == 0, span.near[lane], cut), pick(half == 0, cut, span.far[lane]));
                let is_second = gap + rate * 0.5 * (near + far) >= 0.0;
                let own = |first: f64, second: f64| pick(is_second, second, first);
                let normal = DVec3::new(-own(first.x, second.x), -own(first.y, second.y), 1.0);
                let below = line.below(normal, own(first.z, second.z), SURFACE);
                let (enter, exit) = (greater(below.enter.distance, near), lesser(below.exit.distance, far));
                let is_kept = (exit > enter + 1e-10) & (span.near[lane] < f64::INFINITY);
                solid.set(lane, if is_kept { enter } else { f64::INFINITY }, exit);
            }
            if any_lane(|lane| solid.near[lane] < f64::INFINITY) {
                self.keep(solid);
            }
        }
    }

    /// Takes the next solid stretch of each lane in which it starts before infinity.
    #[inline(always)]
    fn keep(&mut self, solid: &Window) {
        let is_apart = |last: &Window, lane: usize| solid.near[lane] > last.far[lane] + 1e-9;
        let ends = |lane: usize| {
            (solid.near[lane] < f64::INFINITY) & (self.last.near[lane] < f64::INFINITY) & is_apart(&self.last, lane)
        };
        if any_lane(ends) {
            self.flush(lanes_where(ends));
        }
        let limit = if self.lines.first_only { -FAR } else { f64::INFINITY };
        for lane in 0..LANES {
            let (is_solid, last) = (solid.near[lane] < f64::INFINITY, &mut self.last);
            last.near[lane] = pick(is_solid & is_apart(last, lane), solid.near[lane], last.near[lane]);
            last.far[lane] = pick(is_solid, solid.far[lane], last.far[lane]);
            self.range.far[lane] = lesser(pick(is_solid, limit, f64::INFINITY), self.range.far[lane]);
        }
    }

    fn flush(&mut self, lanes: LaneSet) {
        for lane in lanes {
            let segment = finished(self.terrain, self.lines, lane, &self.last);
            self.layers[lane] += usize::from(self.lines.place(self.out, self.layers[lane], lane, segment));
        }
    }
}
