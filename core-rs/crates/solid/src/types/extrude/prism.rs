//! Rays through a profile that is drawn from z = 0 to 1.

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use crate::local::{Line, Lines, LocalShape, pair_up, push_hit};
use crate::packet::{LANES, LaneSet, Vectors, any_lane, extremes, greater};
use crate::shapes::crossings::{Crossing, Crossings, Rank};
use crate::types::sketch::Profile;
use crate::{Bounds, Layers, Segment};

/// The faces below this are the pieces of the profile.
const END: u32 = u32::MAX;

pub(super) struct Prism(pub Profile);

/// A line as seen along z: the form in (x, y, 1) that is 0 on it, and the one that gives the distance along it.
#[inline(always)]
fn forms(line: &Line) -> [DVec3; 2] {
    // A line along z is taken as drifting so slowly that it meets the walls far beyond the ends.
    let (origin, flat) = (line.origin.truncate(), line.direction.truncate());
    let (is_upright, pace) = (flat.length() <= 1e-100, 1.0 / greater(flat.length(), 1e-100));
    let heading =
        DVec2::new(if is_upright { 1.0 } else { flat.x * pace }, if is_upright { 0.0 } else { flat.y * pace });
    [heading.perp().extend(-heading.perp_dot(origin)), heading.extend(-heading.dot(origin)) * pace]
}

impl LocalShape for Prism {
    fn reach(&self, direction: DVec3) -> f64 {
        self.0.reach(direction.truncate()) + direction.z.max(0.0)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let (span, first, [across, along]) = (line.slab(2, 0.0, 1.0, END), out.len(), forms(line));
        if span.exists() {
            self.0.cross(across, |point, piece| push_hit(out, along.dot(point.extend(1.0)), piece));
            pair_up(out, first, span);
        }
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        Crossings::with(|crossings| push_segments(self, lines, crossings, out));
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.0.pieces.get(face as usize).map_or(DVec3::Z, |piece| piece.tangent(point.truncate()).perp().extend(0.0))
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        ((point - self.0.bounds().min) / self.0.bounds().size()).truncate()
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(prism: &Prism, lines: &Lines, crossings: &mut Crossings, out: &mut Layers) {
    let (mut across, mut along, center) = (Vectors::ZERO, Vectors::ZERO, prism.0.bounds().center().with_z(1.0));
    let (mut lows, mut highs) = ([[0.0; LANES]; 3], [[0.0; LANES]; 3]);
    for lane in 0..LANES {
        let [side, distance] = forms(&lines.get(lane));
        across.set(lane, side);
        along.set(lane, distance);
        for (axis, term) in [side.x, side.y, side.dot(center)].into_iter().enumerate() {
            lows[axis][lane] = if lines.lanes.has(lane) { term } else { f64::INFINITY };
            highs[axis][lane] = if lines.lanes.has(lane) { term } else { f64::NEG_INFINITY };
        }
    }
    // About the profile's middle, each term of every line's form is within `spread` of `mean`.
    let [x, y, z] = [extremes(&lows[0], &highs[0]), extremes(&lows[1], &highs[1]), extremes(&lows[2], &highs[2])];
    let (low, high) = (DVec3::new(x[0], y[0], z[0]), DVec3::new(x[1], y[1], z[1]));
    let (mean, spread) = (0.5 * (high + low), 0.5 * (high - low));
    let straddles = |bounds: &Bounds| {
        let (middle, half) = ((bounds.center() - center).with_z(1.0), (0.5 * bounds.size()).with_z(0.0));
        mean.dot(middle).abs() <= mean.abs().dot(half) + spread.dot(middle.abs() + half)
    };
    for (piece, face) in prism.0.near(straddles) {
        for roots in &piece.lane_crossings(&across) {
            if !any_lane(|lane| roots[lane] <= 1.0) {
                break;
            }
            let mut rank = Rank::EMPTY;
            for (lane, &root) in roots.iter().enumerate() {
                let distance = along.get(lane).dot(piece.point(root).extend(1.0));
                rank.set(
                    lane,
                    Crossing { distance: if root <= 1.0 { distance } else { f64::INFINITY }, face, front: false },
                );
            }
            crossings.insert(rank);
        }
    }
    let (spilled, mut slab) = (LaneSet(crossings.spilled), [[0.0; LANES]; 2]);
    for lane in 0..LANES {
        let span = lines.get(lane).slab(2, 0.0, 1.0, END);
        (slab[0][lane], slab[1][lane]) =
            (if spilled.has(lane) { f64::INFINITY } else { span.enter.distance }, span.exit.distance);
    }
    for [enter, exit] in crossings.ranks.as_chunks().0 {
        lines.push(
            out,
            #[inline(always)]
            |lane| {
                let (enter, exit) = (enter.get(lane), exit.get(lane));
                let walls = Segment::between((enter.distance, enter.face), (exit.distance, exit.face));
                walls.clipped(Segment::between((slab[0][lane], END), (slab[1][lane], END)))
            },
        );
    }
    lines.push_each(prism, spilled & lines.lanes, out);
}
