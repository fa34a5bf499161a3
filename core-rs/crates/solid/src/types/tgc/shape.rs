//! Rays against a truncated general cone.
//!
//! In the cone's own space z runs from 0 at the wider end to 1 at the other, and the section at z has the semi-axes
//! `a = wide.x + z·taper.x` and `b = wide.y + z·taper.y`. Where both ends have the same proportions the side is a
//! quadric; otherwise it is the quartic x²b² + y²a² = a²b², solved only for rays that meet a quadric around it.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};
use multiversion::multiversion;

use super::Tgc;
use super::section::Section;
use crate::cover::{Cell, Cover, Facets};
use crate::lane_roots::{quartic_roots, stretch};
use crate::packet::{FAR, LANES, Packet, Vectors, Window, greater, lanes_where, lesser};
use crate::roots::{sign_changes, turning_points};
use crate::{Bounds, Layer, Layers, Ray, Segment, Shape, SolidError, TOLERANCE};

const SIDE: u32 = 0;
const END: u32 = 1;
/// BRL-CAD's allowance on the cosines between the vectors.
pub(super) const SKEW: f64 = 1e-3;

pub(super) struct Cone {
    base: DVec3,
    to_local: DMat3,
    wide: DVec2,
    taper: DVec2,
    /// The radius of the (enclosing) quadric is `1 + z·slope`.
    slope: f64,
    quartic: bool,
    /// Whether `base` is the solid's top, that being the wider end.
    upside_down: bool,
    bounds: Bounds,
}

pub(super) fn prepare(tgc: &Tgc) -> Result<Cone, SolidError> {
    let invalid = |reason: &str| Err(SolidError::Invalid(reason.into()));
    let size = |first: DVec3, second: DVec3| DVec2::new(first.length(), second.length());
    let (mut base, mut height, mut ends) = (tgc.base, tgc.height, [(tgc.a, tgc.b), (tgc.c, tgc.d)]);
    if size(tgc.a, tgc.b).element_product() < size(tgc.c, tgc.d).element_product() {
        (base, height, ends) = (base + height, -height, [ends[1], ends[0]]);
    }
    let [(a, b), (c, d)] = ends;
    let (wide, narrow) = (size(a, b), size(c, d));
    if height.length() < TOLERANCE {
        return invalid("it has no height");
    }
    if wide.max(narrow).min_element() < TOLERANCE {
        return invalid("both of its ends are lines or points");
    }
    let axis = |own: DVec3, other: DVec3| if own.length() < TOLERANCE { other } else { own }.normalize();
    let (x, y) = (axis(a, c), axis(b, d));
    if x.dot(y).abs() > SKEW {
        return invalid("A and B are not perpendicular");
    }
    if [(x, c), (y, d)].iter().any(|(axis, top)| top.length() > TOLERANCE && axis.dot(top.normalize()) < 1.0 - SKEW) {
        return invalid("the axes of its two ends are not parallel");
    }
    if x.cross(y).dot(height.normalize()).abs() < SKEW {
        return invalid("H lies in the plane of A and B");
    }
    // An end that is a line cannot be the unit circle, so such a cone is enclosed by a cylinder.
    let unit = if wide.min_element() < TOLERANCE { wide.max(narrow) } else { wide };
    let to_local = frame(x, y, height, tgc.has_equal_ends(), unit);
    let axes = to_local.inverse();
    let reach = |size: DVec2| ((axes.x_axis * size.x).powf(2.0) + (axes.y_axis * size.y).powf(2.0)).map(f64::sqrt);
    let bounds =
        Bounds::around(base, reach(wide / unit)).union(Bounds::around(base + axes.z_axis, reach(narrow / unit)));
    let (wide, narrow) = (wide / unit, narrow / unit);
    Ok(Cone {
        base,
        to_local,
        wide,
        taper: narrow - wide,
        slope: narrow.max_element() - 1.0,
        quartic: wide != DVec2::ONE || (narrow.x - narrow.y).abs() * unit.max_element() > 0.2 * TOLERANCE,
        upside_down: height != tgc.height,
        bounds,
    })
}

/// The matrix into the cone's space, given the unit axes of its ends.
///
/// Real models hold vectors that are only nearly square, and BRL-CAD takes them as square: it measures along A and B,
/// and if a cylinder's H leans by less than [`SKEW`], it ignores the lean. Over a long cylinder that shows.
fn frame(x: DVec3, y: DVec3, height: DVec3, equal_ends: bool, unit: DVec2) -> DMat3 {
    let lean = DVec2::new(height.dot(x), height.dot(y));
    let lean = if equal_ends && lean.abs().max_element() < SKEW * height.length() { DVec2::ZERO } else { lean };
    let up = height - x * lean.x - y * lean.y;
    let z = up / up.dot(height);
    DMat3::from_cols((x - z * lean.x) / unit.x, (y - z * lean.y) / unit.y, z).transpose()
}

/// A ray in the cone's space, restarted at distance `start`, near the cone, so that a far origin costs no accuracy.
struct LocalRay {
    origin: DVec3,
    direction: DVec3,
    start: f64,
}

impl Cone {
    #[inline(always)]
    fn local(&self, ray: &Ray) -> LocalRay {
        let offset = ray.origin - self.base;
        let start = -offset.dot(ray.direction);
        let origin = self.to_local * (offset + ray.direction * start);
        LocalRay { origin, direction: self.to_local * ray.direction, start }
    }

    /// The part of the ray inside the quadric and between the ends. It has no branches, so that it vectorizes.
    #[inline(always)]
    fn quadric_segment(&self, ray: &Ray) -> Segment {
        let LocalRay { origin: o, direction: d, start } = self.local(ray);
        let (radius, growth) = (1.0 + self.slope * o.z, self.slope * d.z);
        let a = d.x * d.x + d.y * d.y - growth * growth;
        let b = o.x * d.x + o.y * d.y - radius * growth;
        let c = o.x * o.x + o.y * o.y - radius * radius;
        // A ray steeper than the side meets both nappes, and is inside from one root on.
        let steep = a < 0.0;
        let a = if steep { a } else { greater(a, 1e-100) };
        // b² − ac, rearranged so that a long thin cylinder does not cancel it away.
        let (p, q, r) = (radius * d.x - growth * o.x, radius * d.y - growth * o.y, o.x * d.y - o.y * d.x);
        let discriminant = p * p + q * q - r * r - 1e-100 * c;
        let sum = -(b + greater(discriminant, 1e-200).sqrt().copysign(b));
        let (first, second) = (sum / a, c / sum);
        let (low, high) = (lesser(first, second), greater(first, second));
        let widening = growth > 0.0;
        let enter = if steep { if widening { high } else { -FAR } } else { low };
        let exit = if steep { if widening { FAR } else { low } } else { high };
        let enter = if steep | (discriminant > 0.0) { enter } else { f64::INFINITY };

        let rate = greater(lesser(1.0 / d.z, 1e100), -1e100);
        let (bottom, top) = ((-1e-15 - o.z) * rate, (1.0 + 1e-15 - o.z) * rate);
        let ends = Segment::between((start + lesser(bottom, top), END), (start + greater(bottom, top), END));
        ends.clipped(Segment::between((start + enter, SIDE), (start + exit, SIDE)))
    }

    /// The quartic along a ray, with t counted from the distance `middle`.
    #[inline(always)]
    fn section(&self, ray: &Ray, middle: f64) -> Section {
        let LocalRay { origin, direction: d, start } = self.local(ray);
        let o = origin + d * (middle - start);
        let (axes, growth) = (self.wide + self.taper * o.z, self.taper * d.z);
        let product = |p: [f64; 2], q: [f64; 2]| DVec3::new(p[0] * q[0], p[0] * q[1] + p[1] * q[0], p[1] * q[1]);
        let (a, b) = ([axes.x, growth.x], [axes.y, growth.y]);
        Section([product([o.x, d.x], b), product([o.y, d.y], a), product(a, b)])
    }
}

impl Shape for Cone {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        match self.quadric_segment(ray) {
            segment if !segment.exists() => {}
            around if self.quartic => {
                let (middle, half) = middle_and_half(around.enter.distance, around.exit.distance);
                let section = self.section(ray, middle);
                let roots =
                    sign_changes(|t| section.at(t), &turning_points(&section.expanded(), -half, half), -half, half);
                pair(around, section, &roots, out);
            }
            segment => out.push(segment),
        }
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        push_segments(self, packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        let cell = cell.seen_from(self.base, &self.to_local);
        let between = cell.below(DVec3::NEG_Z, 0.0, facets).and(|| cell.below(DVec3::Z, 1.0, facets));
        if !self.quartic {
            return between.and(|| cell.in_cone(1.0, self.slope, facets));
        }
        // Over the cell's height the side lies between two elliptic cylinders.
        let Bounds { min, max } = cell.bounds();
        let [low, high] = [min.z, max.z].map(|z| self.wide + self.taper * z.clamp(0.0, 1.0));
        let within = |axes: DVec2| {
            let to_unit = DMat3::from_diagonal(axes.max(DVec2::splat(1e-12)).recip().extend(1.0));
            cell.seen_from(DVec3::ZERO, &to_unit).in_cone(1.0, 0.0, &mut Facets::default())
        };
        between.and(|| match within(low.max(high)) {
            Cover::Outside => Cover::Outside,
            _ if within(low.min(high)) == Cover::Inside => Cover::Inside,
            _ => match cell.in_cone(1.0, self.slope, facets) {
                Cover::Inside => facets.add(cell.slope(cell.center.with_z(0.0)), 0.0, 1.0),
                around => around,
            },
        })
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        let p = self.to_local * (point - self.base);
        let DVec2 { x: a, y: b } = self.wide + self.taper * p.z;
        let z =
            p.x * p.x * b * self.taper.y + p.y * p.y * a * self.taper.x - a * b * (self.taper.x * b + self.taper.y * a);
        let side = DVec3::new(p.x * b * b, p.y * a * a, z);
        self.to_local.transpose() * if face == END || side == DVec3::ZERO { DVec3::Z } else { side }
    }

    /// As in BRL-CAD: u goes round, from B on a cylinder and from −A on a cone; v goes up the side and over the ends.
    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        let p = self.to_local * (point - self.base);
        let across = p.truncate() / (self.wide + self.taper * p.z).max(DVec2::splat(1e-12));
        let angle = if self.taper == DVec2::ZERO { across.x.atan2(across.y) } else { (-across).to_angle() };
        let height = if self.upside_down { 1.0 - p.z } else { p.z };
        let on_end = if height > 0.5 { across.length() } else { 1.0 - across.length() };
        DVec2::new((angle / TAU).rem_euclid(1.0), if face == END { on_end } else { height })
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(cone: &Cone, packet: &Packet, window: &Window, out: &mut Layers) {
    let before = out.stack.len();
    out.push_convex(
        window,
        #[inline(always)]
        |lane| cone.quadric_segment(&packet.ray(lane)),
    );
    if cone.quartic
        && out.stack.len() > before
        && let Some(around) = out.stack.pop()
    {
        push_quartic_segments(cone, packet, window, &around, out);
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_quartic_segments(cone: &Cone, packet: &Packet, window: &Window, around: &Layer, out: &mut Layers) {
    let (mut terms, mut low, mut high) = ([Vectors::ZERO; 3], [0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        let (middle, half) = middle_and_half(around.enter[lane], around.exit[lane]);
        let Section([first, second, third]) = cone.section(&packet.ray(lane), middle);
        terms[0].set(lane, first);
        terms[1].set(lane, second);
        terms[2].set(lane, third);
        (low[lane], high[lane]) = (-greater(half, 0.0), greater(half, 0.0));
    }
    let section = |lane: usize| Section([terms[0].get(lane), terms[1].get(lane), terms[2].get(lane)]);
    let (roots, inside) = quartic_roots(|lane| section(lane).expanded(), |lane, t| section(lane).at(t), &low, &high);
    for index in 0..3 {
        let Some([enter, exit]) = stretch(&roots, inside & lanes_where(|lane| around.holds(lane)), index) else {
            break;
        };
        out.push_convex(
            window,
            #[inline(always)]
            |lane| {
                let (near, far) = (around.enter[lane], around.exit[lane]);
                let ends = Segment::between(
                    (near, around.enter_surface[lane] as u32),
                    (far, around.exit_surface[lane] as u32),
                );
                let middle = middle_and_half(near, far).0;
                ends.clipped(Segment::between((middle + enter[lane], SIDE), (middle + exit[lane], SIDE)))
            },
        );
    }
}

#[inline(always)]
fn middle_and_half(enter: f64, exit: f64) -> (f64, f64) {
    (0.5 * (enter + exit), 0.5 * (exit - enter))
}

/// The parts of `around`, a ray's segment in the enclosing quadric, that are inside the quartic.
#[inline(always)]
fn pair(around: Segment, section: Section, roots: &[f64], out: &mut Vec<Segment>) {
    let (middle, half) = middle_and_half(around.enter.distance, around.exit.distance);
    let mut enter = (section.at(-half).0 < 0.0).then_some((around.enter.distance, around.enter.face));
    for root in roots {
        match enter.take() {
            Some(enter) => out.push(Segment::between(enter, (middle + root, SIDE))),
            None => enter = Some((middle + root, SIDE)),
        }
    }
    out.extend(enter.map(|enter| Segment::between(enter, (around.exit.distance, around.exit.face))));
}
