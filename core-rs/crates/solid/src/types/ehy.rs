//! `ehy`: an elliptical hyperboloid.

use glam::{DAffine3, DVec3};

use super::Epa;
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::quadric::{Quadric, turned_box, turned_frame};
use crate::local::{LocalShape, require_lengths};
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// An elliptical hyperboloid.
    struct Ehy: stored {
        /// The centre of the base.
        base: Point ["V"] = [0.0, 0.0, -0.5],
        /// From `base` to the apex.
        height: Vector ["H"] = DVec3::Z,
        /// The unit direction of the base's major axis, square to `height`.
        major_direction: Direction ["A"] = DVec3::Y,
        /// The semi-major length of the base.
        major_radius: Length ["r_1"] = 0.5,
        /// The semi-minor length of the base.
        minor_radius: Length ["r_2"] = 0.25,
        /// The distance from the apex to where the asymptotes cross.
        apex_to_asymptotes: Positive<Length> ["c", "the apex-to-asymptotes distance, c"] = 0.25,
    }
}

impl Primitive for Ehy {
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

    fn typed(word: &str, ask: &mut Answers) -> Asked<Self> {
        let Epa { base, height, major_direction, major_radius, minor_radius } = Epa::typed(word, ask)?;
        let ehy = Self { base, height, major_direction, major_radius, minor_radius, ..Self::asked(&[], "", ask)? };
        ehy.quadric()?;
        Ok(ehy)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let [a, b, c] = [self.major_radius, self.minor_radius, self.apex_to_asymptotes].map(|it| f.length(it));
        let brief = format!("V {}\nH {}", f.vector(self.base), f.sized(self.height));
        listing("Elliptical Hyperboloid (EHY)", brief, format!("A={a}\nB={b}\nc={c}"))
    }
}

impl Ehy {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = turned_frame(self.base, self.height, self.major_direction, [self.major_radius, self.minor_radius])?;
        require_lengths(&[("distance from the apex to the asymptotes", self.apex_to_asymptotes)])?;
        Ok((Quadric::turned(Quadric::hyperbola(self.apex_to_asymptotes / self.height.length())), frame))
    }
}
