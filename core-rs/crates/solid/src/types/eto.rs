//! `eto`: an elliptical torus.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// An elliptical torus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Eto {
    /// The centre of the ring.
    pub center: DVec3,
    /// The direction of the axis.
    pub normal: DVec3,
    /// The semi-major axis of the cross-section; only its length and its tilt from `normal` count.
    pub major_axis: DVec3,
    /// From the axis to the centre of the cross-section.
    pub radius: f64,
    /// The semi-minor length of the cross-section.
    pub minor_radius: f64,
}

stored_as!(Eto: center, normal, major_axis, radius, minor_radius);

impl Primitive for Eto {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.normal = matrix.vector(self.normal);
        self.major_axis = matrix.vector(self.major_axis);
        self.radius = matrix.length(self.radius);
        self.minor_radius = matrix.length(self.minor_radius);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("eto solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}
