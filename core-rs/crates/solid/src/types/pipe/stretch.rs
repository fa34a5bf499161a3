//! Rays through one stretch of a pipe.

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::route::{Radii, Stretch};
use crate::cover::{Cell, Cover, Facets};
use crate::lane_roots::NONE;
use crate::local::ring::{Ring, ring_roots};
use crate::local::{Line, Lines, LocalShape, arc_reach, turn};
use crate::packet::{LANES, Window, any_lane, greater, lesser};
use crate::{Layers, Segment};

const OUTER: u32 = 0;
const INNER: u32 = 1;
const START: u32 = 2;
const END: u32 = 3;
/// Face numbers for each stretch; a power of two.
pub(super) const FACES: u32 = 4;
/// Stretches reach this far into each other, so that a ray in the plane of a joint cannot miss both.
const OVERLAP: f64 = 1e-9;

pub(super) enum Tube {
    Straight { length: f64, radii: Radii, slopes: Radii },
    Bend { radius: f64, angle: f64, thickness: f64, bore: f64, end_normal: DVec3, outer: Ring, inner: Option<Ring> },
}

impl Tube {
    pub fn new(stretch: Stretch) -> Self {
        match stretch {
            Stretch::Straight { length, start, end } => {
                Self::Straight { length, radii: start, slopes: [0, 1].map(|side| (end[side] - start[side]) / length) }
            }
            Stretch::Bend { radius, angle, radii: [outer, inner] } => {
                let ring = |tube: f64| Ring::new(radius, DVec2::X * tube, DVec2::Y * tube);
                let end_normal = DVec2::from_angle(angle).perp().extend(0.0);
                let (bore, inner) = (inner, (inner > 0.0).then(|| ring(inner)));
                Self::Bend { radius, angle, thickness: outer, bore, end_normal, outer: ring(outer), inner }
            }
        }
    }
}

/// What is left of a stretch of the outer wall as the stretches of the bore are taken out in order.
struct Wall<'a> {
    rest: Segment,
    out: &'a mut Vec<Segment>,
}

impl Wall<'_> {
    #[inline]
    fn remove(&mut self, bore: Segment) {
        if bore.exists() {
            self.keep(Segment { enter: self.rest.enter, exit: bore.enter });
            self.rest.enter = bore.exit;
        }
    }

    #[inline]
    fn keep(&mut self, segment: Segment) {
        self.out.extend((segment.enter.distance < segment.exit.distance).then_some(segment));
    }
}

impl LocalShape for Tube {
    fn reach(&self, direction: DVec3) -> f64 {
        let flat = direction.truncate();
        match *self {
            Self::Straight { length, radii, slopes } => {
                flat.length() * radii[0] + (length * (direction.z + flat.length() * slopes[0])).max(0.0)
            }
            Self::Bend { radius, angle, thickness, .. } => {
                let outwards = arc_reach(flat, angle);
                radius * outwards + thickness * outwards.hypot(direction.z)
            }
        }
    }

    #[inline]
    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        match self {
            Self::Straight { length, radii, slopes } => {
                let rest = line.cone(line.slab(2, -OVERLAP, length + OVERLAP, START), radii[0], slopes[0], OUTER);
                let mut wall = Wall { rest, out };
                if rest.exists() && (radii[1] > 0.0 || slopes[1] > 0.0) {
                    wall.remove(line.cone(rest, radii[1], slopes[1], INNER));
                }
                wall.keep(wall.rest);
            }
            Self::Bend { end_normal, outer, inner, .. } => {
                outer.clip(line, wedge(line, *end_normal), OUTER, |rest| {
                    let mut wall = Wall { rest, out };
                    if let Some(inner) = inner {
                        inner.clip(line, rest, INNER, |bore| wall.remove(bore));
                    }
                    wall.keep(wall.rest);
                });
            }
        }
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        match self {
            Self::Straight { length, radii, slopes } => push_straight(*length, radii, slopes, lines, out),
            Self::Bend { end_normal, outer, inner, .. } => push_bend(*end_normal, outer, inner.as_ref(), lines, out),
        }
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        match *self {
            Self::Straight { length, radii, slopes } => {
                let between = cell.below(DVec3::NEG_Z, 0.0, facets).and(|| cell.below(DVec3::Z, length, facets));
                let solid = between.and(|| cell.in_cone(radii[0], slopes[0], facets));
                let bored = radii[1] > 0.0 || slopes[1] > 0.0;
                if bored { solid.and(|| cell.in_cone(radii[1], slopes[1], facets).complement()) } else { solid }
            }
            Self::Bend { radius, thickness, bore, end_normal, .. } => {
                let wedge = cell.below(DVec3::NEG_Y, 0.0, facets).and(|| cell.below(end_normal, 0.0, facets));
                let solid = wedge.and(|| cell.in_ring(radius, thickness, facets));
                if bore > 0.0 { solid.and(|| cell.in_ring(radius, bore, facets).complement()) } else { solid }
            }
        }
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        match (self, face) {
            (Self::Straight { .. }, START) => DVec3::Z,
            (Self::Straight { slopes, .. }, wall) => point.with_z(-slopes[wall as usize] * point.truncate().length()),
            (Self::Bend { .. }, START) => DVec3::Y,
            (Self::Bend { end_normal, .. }, END) => *end_normal,
            (Self::Bend { outer, .. }, _) => outer.normal(point, face),
        }
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        match self {
            Self::Straight { length, .. } => DVec2::new(turn(point), point.z / length),
            Self::Bend { angle, outer, .. } => DVec2::new(outer.uv(point).y, point.truncate().to_angle() / angle),
        }
    }
}

/// The part of a line between the planes of a bend's ends.
#[inline(always)]
fn wedge(line: &Line, end_normal: DVec3) -> Segment {
    line.below(DVec3::NEG_Y, OVERLAP, START).clipped(line.below(end_normal, OVERLAP, END))
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_straight(length: f64, radii: &Radii, slopes: &Radii, lines: &Lines, out: &mut Layers) {
    // The ends of the part between the planes, of that within the outer wall, and of that within the bore.
    let [mut between, mut whole, mut bore] = [Window::IDLE; 3];
    let is_bored = radii[1] > 0.0 || slopes[1] > 0.0;
    for lane in 0..LANES {
        let (line, slab) = (lines.get(lane), lines.get(lane).slab(2, -OVERLAP, length + OVERLAP, START));
        let outer = line.cone(slab, radii[0], slopes[0], OUTER);
        let inner = line.cone(outer, radii[1], slopes[1], INNER);
        let has_bore = is_bored & inner.exists();
        between.set(lane, slab.enter.distance, slab.exit.distance);
        whole.set(lane, outer.enter.distance, outer.exit.distance);
        bore.set(
            lane,
            if has_bore { inner.enter.distance } else { NONE },
            if has_bore { inner.exit.distance } else { NONE },
        );
    }
    let enter = |lane: usize| (whole.near[lane], if whole.near[lane] == between.near[lane] { START } else { OUTER });
    let exit = |lane: usize| (whole.far[lane], if whole.far[lane] == between.far[lane] { START } else { OUTER });
    lines.push(
        out,
        #[inline(always)]
        |lane| {
            Segment::between(enter(lane), exit(lane))
                .clipped(Segment::between((-NONE, INNER), (bore.near[lane], INNER)))
        },
    );
    if any_lane(|lane| bore.far[lane] < whole.far[lane]) {
        lines.push(
            out,
            #[inline(always)]
            |lane| Segment::between((bore.far[lane], INNER), exit(lane)),
        );
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_bend(end_normal: DVec3, outer: &Ring, inner: Option<&Ring>, lines: &Lines, out: &mut Layers) {
    let mut spans = Window::IDLE;
    for lane in 0..LANES {
        let span = wedge(&lines.get(lane), end_normal);
        spans.set(lane, span.enter.distance, span.exit.distance);
    }
    let (walls, mut inside) = ring_roots(outer, lines, &spans, 4);
    if inside.is_empty() && !any_lane(|lane| walls[0][lane] < NONE) {
        return;
    }
    let mut roots = [[NONE; LANES]; 9];
    roots[..5].copy_from_slice(&walls);
    if let Some(inner) = inner.filter(|_| !(lines.first_only && inside.is_empty())) {
        let (bores, in_bore) = ring_roots(inner, lines, &spans, 4);
        inside = inside & !in_bore;
        for mut new in bores.into_iter().take_while(|new| any_lane(|lane| new[lane] < NONE)) {
            for old in &mut roots[..8] {
                for lane in 0..LANES {
                    (old[lane], new[lane]) = (lesser(old[lane], new[lane]), greater(old[lane], new[lane]));
                }
            }
        }
    }
    // Both walls of a bend have the same normals, so they need not be told apart.
    lines.push_between(
        out,
        (&roots, inside),
        OUTER,
        #[inline(always)]
        |lane| wedge(&lines.get(lane), end_normal),
    );
}
