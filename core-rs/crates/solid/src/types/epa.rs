//! `epa`: an elliptical paraboloid.

use glam::{DAffine3, DVec3};

use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::quadric::{Quadric, turned_box, turned_frame};
use crate::local::{LocalShape, require};
use crate::mged::{Answers, Asked, Figures, Listing, above_zero, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// An elliptical paraboloid.
    struct Epa: stored {
        /// The centre of the base.
        base: Point ["V", "the vertex"] = [0.0, 0.0, -0.5],
        /// From `base` to the apex.
        height: Positive<Vector> ["H", "vector H"] = DVec3::Z,
        /// The unit direction of the base's major axis, square to `height`.
        major_direction: Direction ["A"] = DVec3::Y,
        /// The semi-major length of the base.
        major_radius: Length ["r_1"] = 0.5,
        /// The semi-minor length of the base.
        minor_radius: Length ["r_2"] = 0.25,
    }
}

impl Primitive for Epa {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        Some(turned_box(self.base, self.height, self.major_direction, [self.major_radius, self.minor_radius]))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        self.quadric().and_then(|(quadric, frame)| quadric.tessellate(frame, fineness))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.quadric().map(|(quadric, frame)| quadric.wireframe(frame))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        self.quadric().ok().and_then(|(quadric, frame)| quadric.measure(frame).known())
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let (epa, major) = (Self::asked(&[], "", ask)?, ask.vector("vector A")?);
        let (major_radius, minor_radius) = (major.length(), ask.length("the magnitude of vector B")?);
        above_zero("the magnitude of B", minor_radius)?;
        require(minor_radius <= major_radius, "the magnitude of B must not be more than that of A")?;
        Ok(Self { major_direction: major / major_radius, major_radius, minor_radius, ..epa })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let rest = format!("A={}\nB={}", f.length(self.major_radius), f.length(self.minor_radius));
        listing("Elliptical Paraboloid (EPA)", format!("V {}\nH {}", f.vector(self.base), f.sized(self.height)), rest)
    }
}

impl Epa {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = turned_frame(self.base, self.height, self.major_direction, [self.major_radius, self.minor_radius])?;
        Ok((Quadric::turned(Quadric::PARABOLA), frame))
    }
}
