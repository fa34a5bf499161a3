//! Curves that wireframes are made of.

use std::f64::consts::TAU;

use glam::DVec3;

use crate::Polyline;

/// Straight pieces in a full turn.
const STEPS: usize = 32;

/// `steps` straight pieces along a curve whose parameter runs from 0 to 1.
pub fn sampled(steps: usize, curve: impl Fn(f64) -> DVec3) -> Polyline {
    (0..=steps).map(|step| curve(step as f64 / steps as f64)).collect()
}

/// Part of an ellipse, from `center + a` towards `center + b`.
pub fn arc(center: DVec3, a: DVec3, b: DVec3, angle: f64) -> Polyline {
    let steps = ((angle.abs() / TAU * STEPS as f64).ceil() as usize).clamp(2, STEPS);
    sampled(steps, |u| center + a * (u * angle).cos() + b * (u * angle).sin())
}

/// The ellipse with semi-axes `a` and `b`.
pub fn ellipse(center: DVec3, a: DVec3, b: DVec3) -> Polyline {
    let mut points = arc(center, a, b, TAU);
    points[STEPS] = points[0];
    points
}

/// Two unit vectors that make a right-handed frame with `axis`.
pub fn across(axis: DVec3) -> (DVec3, DVec3) {
    axis.normalize_or(DVec3::Z).any_orthonormal_pair()
}

/// The same, as BRL-CAD picks them: the first is also square to the model's axis that `axis` runs least along.
pub fn across_as_brlcad(axis: DVec3) -> (DVec3, DVec3) {
    let axis = axis.normalize_or(DVec3::Z);
    let first = DVec3::AXES[axis.abs().min_position()].cross(axis).normalize();
    (first, axis.cross(first))
}

/// The circle about `axis`.
pub fn circle(center: DVec3, axis: DVec3, radius: f64) -> Polyline {
    let (u, v) = across(axis);
    ellipse(center, u * radius, v * radius)
}

/// The polygon through `points`.
pub fn closed(points: impl IntoIterator<Item = DVec3>) -> Polyline {
    let mut line: Polyline = points.into_iter().collect();
    line.extend(line.first().copied());
    line
}

/// Two ellipses, each a centre and two semi-axes, and four lines between them.
pub fn cone([base, a, b]: [DVec3; 3], [top, c, d]: [DVec3; 3]) -> Vec<Polyline> {
    let sides = [(a, c), (b, d), (-a, -c), (-b, -d)].map(|(low, high)| vec![base + low, top + high]);
    [ellipse(base, a, b), ellipse(top, c, d)].into_iter().chain(sides).collect()
}

/// An ellipse swept about `axis`. Its semi-axes are given as [outwards, along the axis].
pub fn ring(center: DVec3, axis: DVec3, radius: f64, a: [f64; 2], b: [f64; 2]) -> Vec<Polyline> {
    let ((u, v), axis) = (across(axis), axis.normalize_or(DVec3::Z));
    let rims = [a, b, a.map(|x| -x), b.map(|x| -x)].map(|[out, up]| circle(center + axis * up, axis, radius + out));
    let sections = (0..8).map(|eighth| {
        let (sin, cos) = (f64::from(eighth) * TAU / 8.0).sin_cos();
        let out = u * cos + v * sin;
        ellipse(center + out * radius, out * a[0] + axis * a[1], out * b[0] + axis * b[1])
    });
    rims.into_iter().chain(sections).collect()
}

/// The edges between two quadrilaterals, leaving out those of no length and those already drawn.
pub fn hexahedron(points: [DVec3; 8]) -> Vec<Polyline> {
    let mut edges: Vec<Polyline> = Vec::new();
    for (from, to) in (0..4).flat_map(|i| [(i, (i + 1) % 4), (i + 4, (i + 1) % 4 + 4), (i, i + 4)]) {
        let (from, to) = (points[from], points[to]);
        if from != to && !edges.iter().any(|edge| *edge == [from, to] || *edge == [to, from]) {
            edges.push(vec![from, to]);
        }
    }
    edges
}

/// Meridians and parallels of the unit sphere.
pub fn globe() -> Vec<Polyline> {
    let meridians = [DVec3::X, DVec3::Y, DVec3::X + DVec3::Y, DVec3::X - DVec3::Y]
        .map(|out| ellipse(DVec3::ZERO, DVec3::Z, out.normalize()));
    let parallels = [-0.7, 0.0, 0.7].map(|z: f64| circle(DVec3::Z * z, DVec3::Z, (1.0 - z * z).sqrt()));
    meridians.into_iter().chain(parallels).collect()
}

/// Three short lines that mark a point.
pub fn cross(center: DVec3, size: f64) -> [Polyline; 3] {
    DVec3::AXES.map(|axis| vec![center - axis * size, center + axis * size])
}

/// A square that stands for a plane, with its normal.
pub fn plane(center: DVec3, normal: DVec3, size: f64) -> Vec<Polyline> {
    let (u, v) = across_as_brlcad(normal);
    let square = closed([u, v, -u, -v].map(|corner| center + corner * size));
    vec![square, vec![center, center + normal.normalize_or_zero() * 0.5 * size]]
}

/// `lines` with every point moved by `place`.
pub fn placed(mut lines: Vec<Polyline>, place: impl Fn(DVec3) -> DVec3) -> Vec<Polyline> {
    lines.iter_mut().flatten().for_each(|point| *point = place(*point));
    lines
}
