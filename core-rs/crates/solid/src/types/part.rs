//! `part`: a particle: the convex hull of two spheres.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::{Line, LocalShape, frame_along, require, require_lengths, turn};
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, Segment, SolidError};

/// A particle: the convex hull of two spheres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Part {
    /// The centre of the first sphere.
    pub base: DVec3,
    /// From the first centre to the second.
    pub height: DVec3,
    /// The radius of the first sphere.
    pub base_radius: f64,
    /// The radius of the second sphere.
    pub top_radius: f64,
}

stored_as!(Part: base, height, base_radius, top_radius);

impl Primitive for Part {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.base_radius = matrix.length(self.base_radius);
        self.top_radius = matrix.length(self.top_radius);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require(self.base_radius >= 0.0 && self.top_radius >= 0.0, "its radii must not be negative")?;
        require_lengths(&[("larger radius", self.base_radius.max(self.top_radius))])?;
        require(self.height.is_finite(), "its height is not finite")?;
        Particle::new(self).prepared(frame_along(self.base, self.height))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (particle, frame) = (Particle::new(self), frame_along(self.base, self.height));
        Ok(wire::placed(particle.wireframe(), |point| frame.transform_point3(point)))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

const CONE: u32 = 2;

/// Spheres at the origin and up the z axis, which are faces 0 and 1, and the cone that touches both.
struct Particle {
    centers: [DVec3; 2],
    radii: [f64; 2],
    /// The sine of the cone's half-angle, positive if it narrows upwards. At ±1 one sphere holds the other.
    taper: f64,
}

impl Particle {
    fn new(part: &Part) -> Self {
        let (mut length, mut radii) = (part.height.length(), [part.base_radius, part.top_radius]);
        let larger = radii[0].max(radii[1]);
        // BRL-CAD rounds these near cases off.
        if length < 1e-3 * larger {
            length = 0.0;
        }
        if length == 0.0 || (radii[0] - radii[1]).abs() < 1e-3 * larger {
            radii = [larger; 2];
        }
        let taper = if length == 0.0 { 1.0 } else { ((radii[0] - radii[1]) / length).clamp(-1.0, 1.0) };
        Self { centers: [DVec3::ZERO, DVec3::Z * length], radii, taper }
    }

    /// The distance from the axis and the height at which the cone touches each sphere.
    fn seams(&self) -> [DVec2; 2] {
        let normal = DVec2::new((1.0 - self.taper * self.taper).sqrt(), self.taper);
        [0, 1].map(|end| DVec2::Y * self.centers[end].z + normal * self.radii[end])
    }

    fn wireframe(&self) -> Vec<Polyline> {
        let [low, high] = self.seams().map(|seam| [DVec3::Z * seam.y, DVec3::X * seam.x, DVec3::Y * seam.x]);
        let mut lines = if self.taper.abs() < 1.0 { wire::cone(low, high) } else { Vec::new() };
        for (end, up) in [(0, -1.0), (1, 1.0)] {
            let (center, radius, angle) = (self.centers[end], self.radii[end], (up * self.taper).acos());
            let meridian = |out: DVec3| wire::arc(center, DVec3::Z * up * radius, out * radius, angle);
            lines.extend(
                [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(meridian).into_iter().filter(|_| angle > 0.0),
            );
        }
        lines
    }
}

impl LocalShape for Particle {
    fn reach(&self, direction: DVec3) -> f64 {
        let [base, top] = [0, 1].map(|end| self.centers[end].dot(direction) + self.radii[end] * direction.length());
        base.max(top)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let spheres = [0, 1].map(|end| line.sphere(self.centers[end], self.radii[end], end as u32));
        let cone = (self.taper.abs() < 1.0).then(|| {
            let [low, high] = self.seams();
            let slope = (high.x - low.x) / (high.y - low.y);
            line.cone(line.slab(2, low.y, high.y, CONE), low.x - slope * low.y, slope, CONE)
        });
        // The whole is convex, so it runs from the first entry to the last exit.
        out.extend(spheres.into_iter().chain(cone).filter(Segment::exists).reduce(|all, part| Segment {
            enter: if part.enter.distance < all.enter.distance { part.enter } else { all.enter },
            exit: if part.exit.distance > all.exit.distance { part.exit } else { all.exit },
        }));
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        match face {
            CONE => (point.truncate().normalize_or_zero() * (1.0 - self.taper * self.taper).sqrt()).extend(self.taper),
            end => point - self.centers[end as usize],
        }
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        DVec2::new(turn(point), (point.z + self.radii[0]) / (self.radii[0] + self.centers[1].z + self.radii[1]))
    }
}
