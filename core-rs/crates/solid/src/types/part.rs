//! `part`: a particle: the convex hull of two spheres.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::facets::{Faceted, Faceting, Fineness, halved, lathe, sides, spoke};
use crate::fields::kinds::*;
use crate::local::{Line, LocalShape, frame_along, require, require_lengths, turn};
use crate::measure::Lump;
use crate::mged::{Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, Segment, SolidError, wire};

fields! {
    /// A particle: the convex hull of two spheres.
    struct Part: stored {
        /// The centre of the first sphere.
        base: Point ["V", "the vertex"] = [0.0, 0.0, -0.25],
        /// From the first centre to the second.
        height: Positive<Vector> ["H", "vector H"] = [0.0, 0.0, 0.5],
        /// The radius of the first sphere.
        base_radius: Positive<Length> ["r_v", "the radius at V"] = 0.25,
        /// The radius of the second sphere.
        top_radius: Positive<Length> ["r_h", "the radius at H"] = 0.125,
    }
}

impl Primitive for Part {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require(self.base_radius >= 0.0 && self.top_radius >= 0.0, "its radii must not be negative")?;
        require_lengths(&[("larger radius", self.base_radius.max(self.top_radius))])?;
        require(self.height.is_finite(), "its height is not finite")?;
        Particle::new(self).prepared(frame_along(self.base, self.height))
    }

    fn view_box(&self) -> Option<Bounds> {
        let around = |center, radius| Bounds::around(center, DVec3::splat(radius));
        Some(around(self.base, self.base_radius).union(around(self.base + self.height, self.top_radius)))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let (particle, fineness, mut profile) = (Particle::new(self), halved(fineness), Vec::new());
        let (seam, count) = (particle.taper.asin() / TAU, sides(particle.radii[0].max(particle.radii[1]), fineness));
        for (end, (from, to)) in
            [(-0.25, seam), (seam, 0.25)].into_iter().enumerate().filter(|(_, (from, to))| from < to)
        {
            let steps = (count as f64 * (to - from) - 1e-9).ceil().max(1.0);
            let spokes = (0..=steps as u32).map(|step| spoke(from + (to - from) * f64::from(step) / steps));
            profile.extend(spokes.map(|out| DVec2::Y * particle.centers[end].z + out * particle.radii[end]));
        }
        lathe(&[profile], frame_along(self.base, self.height), TAU, fineness).map(Faceting::union)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (particle, frame) = (Particle::new(self), frame_along(self.base, self.height));
        Ok(wire::placed(particle.wireframe(), |point| frame.transform_point3(point)))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let (particle, axis) = (Particle::new(self), self.height.normalize_or_zero());
        let cap = |end: usize, up: f64| {
            let (radius, deep) = (particle.radii[end], particle.radii[end] * (1.0 - up * particle.taper));
            let rise = 0.75 * (2.0 * radius - deep).powi(2) / (3.0 * radius - deep).max(f64::MIN_POSITIVE);
            let centroid = self.base + axis * (particle.centers[end].z + up * rise);
            Lump { volume: PI * deep * deep * (radius - deep / 3.0), area: TAU * radius * deep, centroid }
        };
        let [low, high] = particle.seams();
        let cone = Lump::frustum(self.base + axis * low.y, axis * (high.y - low.y), low.x, high.x);
        [cap(0, -1.0), cone, cap(1, 1.0)].into_iter().sum::<Lump>().known()
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let Particle { centers, radii, .. } = Particle::new(self);
        let (v, h, [low, high]) = (f.vector(self.base), f.vector(self.height), radii.map(|radius| f.length(radius)));
        match (centers[1].z == 0.0, radii[0] == radii[1]) {
            (true, _) => listing("spherical particle", "", format!("V {v}\nradius = {low}")),
            (_, true) => listing("cylindrical particle (lozenge)", "", format!("V {v}\nH {h}\nradius = {low}")),
            _ => listing("conical particle", "", format!("V {v}\nH {h}\nv end radius = {low}\nh end radius = {high}")),
        }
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
