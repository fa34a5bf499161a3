//! The quadrics of rpc, rhc, epa, ehy and hyp: a parabola or hyperbola that is turned about z or drawn along y.

use std::f64::consts::PI;

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::{Line, LocalShape, require_square, turn};
use crate::facets::{Faceted, Faceting, Fineness, halved, lathe, prism, sampled};
use crate::measure::{Lump, around, integrate};
use crate::roots::{evaluate, real_roots};
use crate::{Bounds, Polyline, Segment, SolidError, wire};

const CURVED: u32 = 3;

/// For z in 0…1: x² + y² ≤ width(z) if it is round, and otherwise x² ≤ width(z) for y in 0…1.
#[derive(Clone, Copy)]
pub struct Quadric {
    /// A quadratic in z, the constant first, that is at most 1.
    width: [f64; 3],
    round: bool,
}

impl Quadric {
    /// A parabola with its apex at z = 1.
    pub const PARABOLA: [f64; 3] = [1.0, -1.0, 0.0];

    /// A hyperbola with its apex at z = 1, whose asymptotes cross `gap` beyond that.
    pub fn hyperbola(gap: f64) -> [f64; 3] {
        let scale = 1.0 + 2.0 * gap;
        [1.0, -2.0 * (1.0 + gap) / scale, 1.0 / scale]
    }

    pub fn turned(width: [f64; 3]) -> Self {
        Self { width, round: true }
    }

    pub fn drawn(width: [f64; 3]) -> Self {
        Self { width, round: false }
    }

    fn radius(&self, z: f64) -> f64 {
        evaluate(&self.width, z).0.max(0.0).sqrt()
    }

    /// With z = 1 − s², the integrands are smooth at an apex too.
    pub fn measure(&self, frame: DAffine3) -> Lump {
        let DMat3 { x_axis: u, y_axis: v, z_axis: up } = frame.matrix3;
        let over_height = |f: &dyn Fn(f64) -> f64| integrate(|s| 2.0 * s * f(1.0 - s * s));
        let slice = |z: f64| if self.round { PI * self.radius(z).powi(2) } else { 2.0 * self.radius(z) };
        let wall = |z: f64| {
            let (radius, flare) = (self.radius(z), 0.5 * evaluate(&self.width, z).1);
            match self.round {
                true => around(|turn| ((v * turn.x - u * turn.y).cross(up) * radius + v.cross(u) * flare).length()),
                false => 2.0 * v.cross(up + u * flare / radius).length(),
            }
        };
        let size = over_height(&slice);
        let (ends, y) = if self.round { (0.0, 0.0) } else { (2.0 * size * u.cross(up).length(), 0.5) };
        let flats = slice(0.0) + if self.round { slice(1.0) } else { 0.0 };
        let centroid = frame.transform_point3(DVec3::new(0.0, y, over_height(&|z| z * slice(z)) / size));
        let area = over_height(&wall) + flats * u.cross(v).length() + ends;
        Lump { volume: size * frame.matrix3.determinant().abs(), area, centroid }
    }

    pub fn tessellate(&self, frame: DAffine3, fineness: Fineness) -> Faceted {
        let pointed = self.radius(1.0) < 1e-6;
        let side = |u: f64| match if pointed { 1.0 - u * u } else { 1.0 - u } {
            1.0 if pointed => DVec2::Y,
            z => DVec2::new(self.radius(z), z),
        };
        if self.round {
            let profile = [vec![DVec2::ZERO, DVec2::Y], sampled(side, frame, halved(fineness))].concat();
            return lathe(&[profile], frame, 2.0 * PI, halved(fineness)).map(Faceting::union);
        }
        let mut profile =
            sampled(side, DAffine3::from_cols(frame.x_axis, DVec3::ZERO, frame.z_axis, DVec3::ZERO), fineness);
        profile.extend(profile.clone().iter().rev().map(|point| point.with_x(-point.x)));
        let frame = DAffine3::from_cols(frame.x_axis, frame.z_axis, frame.y_axis, frame.translation);
        Ok(Faceting::union(prism(&[profile], frame)))
    }

    pub fn wireframe(&self, frame: DAffine3) -> Vec<Polyline> {
        let pointed = self.radius(1.0) < 1e-6;
        // Steps crowd towards an apex, where the curve turns fastest.
        let height = |u: f64| if pointed { 1.0 - u * u } else { u };
        let side =
            |from: DVec3, out: DVec3| wire::sampled(12, |u| from + out * self.radius(height(u)) + DVec3::Z * height(u));
        let mut lines: Vec<Polyline> = Vec::new();
        if self.round {
            lines.extend([DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(|out| side(DVec3::ZERO, out)));
            let levels = [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().filter(|&z| z < 1.0 || !pointed);
            lines.extend(levels.map(|z| wire::circle(DVec3::Z * z, DVec3::Z, self.radius(z))));
        } else {
            for end in [DVec3::ZERO, DVec3::Y] {
                lines.extend([side(end, DVec3::X), side(end, DVec3::NEG_X), vec![end - DVec3::X, end + DVec3::X]]);
            }
            lines.extend([DVec3::X, DVec3::NEG_X, DVec3::Z].map(|start| vec![start, start + DVec3::Y]));
        }
        wire::placed(lines, |point| frame.transform_point3(point))
    }
}

/// The frame of a turned quadric.
pub fn turned_frame(base: DVec3, height: DVec3, major: DVec3, radii: [f64; 2]) -> Result<DAffine3, SolidError> {
    require_square(&[("height", height), ("major axis", major)])?;
    super::require_lengths(&[("major radius", radii[0]), ("minor radius", radii[1])])?;
    Ok(DAffine3::from_cols(major.normalize() * radii[0], height.cross(major).normalize() * radii[1], height, base))
}

/// The frame of a drawn quadric.
pub fn drawn_frame(base: DVec3, height: DVec3, breadth: DVec3, half_width: f64) -> Result<DAffine3, SolidError> {
    require_square(&[("height", height), ("breadth", breadth)])?;
    super::require_lengths(&[("half width", half_width)])?;
    Ok(DAffine3::from_cols(breadth.cross(height).normalize() * half_width, height, breadth, base))
}

impl LocalShape for Quadric {
    fn reach(&self, direction: DVec3) -> f64 {
        let (outwards, along) = match self.round {
            true => (direction.truncate().length(), 0.0),
            false => (direction.x.abs(), direction.y.max(0.0)),
        };
        // The side is square to the direction where 4 dz² width = outwards² width′².
        let ([c, b, a], up, out) = (self.width, 4.0 * direction.z * direction.z, outwards * outwards);
        let tangent = [up * c - out * b * b, up * b - out * 4.0 * a * b, up * a - out * 4.0 * a * a];
        let heights = real_roots(&tangent, 0.0, 1.0);
        let reach = |&z: &f64| direction.z * z + outwards * self.radius(z);
        along + heights.iter().chain(&[0.0, 1.0]).map(reach).fold(f64::MIN, f64::max)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let (low, high) = if self.round { (-2.0, 2.0) } else { (0.0, 1.0) };
        let span = line.within(Bounds { min: DVec3::new(-2.0, low, 0.0), max: DVec3::new(2.0, high, 1.0) });
        if !span.exists() {
            return;
        }
        let mask = DVec3::new(1.0, f64::from(self.round), 0.0);
        let [c, b, a] = Line { origin: line.origin * mask, direction: line.direction * mask }.axis_distance_squared();
        let ((width, slope), rise) = (evaluate(&self.width, line.origin.z), line.direction.z);
        span.where_negative([c - width, b - slope * rise, a - self.width[2] * rise * rise], CURVED, |it| out.push(it));
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        match face {
            CURVED => DVec3::new(point.x, point.y * f64::from(self.round), -0.5 * evaluate(&self.width, point.z).1),
            axis => DVec3::AXES[axis as usize],
        }
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        if self.round { DVec2::new(turn(point), point.z) } else { DVec2::new(0.5 + 0.5 * point.x, point.y) }
    }
}

/// BRL-CAD's box for a solid that is placed by [`turned_frame`].
pub fn turned_box(base: DVec3, height: DVec3, major_direction: DVec3, radii: [f64; 2]) -> Bounds {
    let [major, minor] = [major_direction, height.cross(major_direction)].map(DVec3::normalize);
    Bounds::of_prism(base, height, [major * radii[0], minor * radii[1]])
}

/// BRL-CAD's box for a solid that is placed by [`drawn_frame`].
pub fn drawn_box(base: DVec3, height: DVec3, breadth: DVec3, half_width: f64) -> Bounds {
    let across = height.cross(breadth).normalize() * half_width;
    Bounds::of_prism(base + 0.5 * breadth, height, [0.5 * breadth, across])
}
