//! `ehy`: an elliptical hyperboloid.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::quadric::{Quadric, turned_box, turned_frame};
use crate::local::{LocalShape, require_lengths};
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// An elliptical hyperboloid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ehy {
    /// The centre of the base.
    pub base: DVec3,
    /// From `base` to the apex.
    pub height: DVec3,
    /// The unit direction of the base's major axis, square to `height`.
    pub major_direction: DVec3,
    /// The semi-major length of the base.
    pub major_radius: f64,
    /// The semi-minor length of the base.
    pub minor_radius: f64,
    /// The distance from the apex to where the asymptotes cross.
    pub apex_to_asymptotes: f64,
}

stored_as!(Ehy: base, height, major_direction, major_radius, minor_radius, apex_to_asymptotes);

impl Primitive for Ehy {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.major_direction = matrix.direction(self.major_direction);
        self.major_radius = matrix.length(self.major_radius);
        self.minor_radius = matrix.length(self.minor_radius);
        self.apex_to_asymptotes = matrix.length(self.apex_to_asymptotes);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        Some(turned_box(self.base, self.height, self.major_direction, [self.major_radius, self.minor_radius]))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.quadric().map(|(quadric, frame)| quadric.wireframe(frame))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

impl Ehy {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = turned_frame(self.base, self.height, self.major_direction, [self.major_radius, self.minor_radius])?;
        require_lengths(&[("distance from the apex to the asymptotes", self.apex_to_asymptotes)])?;
        Ok((Quadric::turned(Quadric::hyperbola(self.apex_to_asymptotes / self.height.length())), frame))
    }
}
