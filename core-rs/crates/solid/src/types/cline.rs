//! `cline`: a FASTGEN tube with no end caps.

use glam::DVec3;

use crate::codec::stored_as;
use crate::facets::{Faceted, Faceting, Fineness, lathe};
use crate::fields::kinds::*;
use crate::local::{Line, LocalShape, frame_along, require_lengths};
use crate::mged::{Figures, Listing, listing};
use crate::{Polyline, Prepared, Primitive, Resources, Segment, SolidError, wire};

fields! {
    /// A FASTGEN tube with no end caps.
    struct Cline {
        /// One end of the axis.
        base: Point ["V", "the vertex"],
        /// From that end to the other.
        height: Positive<Vector> ["H", "vector H"] = DVec3::Z,
        /// The outer radius.
        radius: Positive<Length> ["R", "the radius"] = 0.5,
        /// The thickness of the wall along any ray; 0 is solid.
        thickness (default): Length ["T", "the wall thickness (0 for solid)"] = 0.1,
    }
}

stored_as!(Cline: thickness, radius, base, height);

impl Primitive for Cline {
    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        require_lengths(&[("height", self.height.length()), ("radius", self.radius)])?;
        if !(0.0..=self.radius).contains(&self.thickness) {
            warnings.push("its thickness is negative, which counts as solid, or more than its radius".into());
        }
        let tube =
            FastgenTube { length: self.height.length(), radius: self.radius, thickness: self.thickness.max(0.0) };
        tube.prepared(frame_along(self.base, self.height))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let bore = if self.thickness > 0.0 { (self.radius - self.thickness).max(0.0) } else { 0.0 };
        let length = self.height.length();
        let profile = [(bore, 0.0), (self.radius, 0.0), (self.radius, length), (bore, length)].map(glam::DVec2::from);
        lathe(&[profile.into()], frame_along(self.base, self.height), std::f64::consts::TAU, fineness)
            .map(Faceting::union)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (u, v) = wire::across(self.height);
        let wall = |r: f64| wire::cone([self.base, u * r, v * r], [self.base + self.height, u * r, v * r]);
        let bore = Some(self.radius - self.thickness).filter(|&bore| 0.0 < bore && bore < self.radius);
        Ok([self.radius].into_iter().chain(bore).flat_map(wall).collect())
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (v, h, radius) = (f.spaced(self.base), f.spaced(self.height), f.length(self.radius));
        let plate = format!("plate mode thickness {}", f.length(self.thickness));
        let mode = if self.thickness == 0.0 { "Volume mode" } else { &plate };
        listing("cline solid (CLINE)", "", format!("V {v}\nH {h}\nradius {radius}\n{mode}"))
    }
}

/// A tube up the z axis. What a ray finds depends on its direction, so this is not a solid in the strict sense.
struct FastgenTube {
    length: f64,
    radius: f64,
    thickness: f64,
}

impl LocalShape for FastgenTube {
    /// A slanting chord runs on past the ends, and a thick wall past a short chord.
    fn reach(&self, direction: DVec3) -> f64 {
        let margin = direction.truncate().length() + direction.z.abs();
        (direction.z * self.length).max(0.0) + self.radius * margin + self.thickness * direction.length()
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        if line.direction.z.abs() > 0.999 {
            return;
        }
        let [_, b, a] = line.axis_distance_squared();
        let closest = line.at(-0.5 * b / a).z;
        let (base, rise) = (-line.origin.dot(line.direction), self.length * line.direction.z);
        let reach = Segment::between((base + rise.min(0.0) - self.radius, 0), (base + rise.max(0.0) + self.radius, 0));
        let chord = line.cone(reach, self.radius, 0.0, 0);
        if !chord.exists() || !(0.0..=self.length).contains(&closest) {
            return;
        }
        if self.thickness == 0.0 {
            return out.push(chord);
        }
        let wall = |start: f64| Segment::between((start, 0), (start + self.thickness, 0));
        out.extend([wall(chord.enter.distance), wall(chord.exit.distance - self.thickness)]);
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        point.with_z(0.0).normalize_or(DVec3::X)
    }
}
