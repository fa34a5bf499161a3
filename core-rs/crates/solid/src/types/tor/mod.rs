//! `tor`: a torus.

mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A torus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Tor {
    /// The centre of the ring.
    pub center: DVec3,
    /// The direction of the axis.
    pub normal: DVec3,
    /// From the axis to the middle of the tube.
    pub major_radius: f64,
    /// The radius of the tube.
    pub minor_radius: f64,
}

stored_as!(Tor: center, normal, major_radius, minor_radius);

impl Primitive for Tor {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.normal = matrix.direction(self.normal);
        self.major_radius = matrix.length(self.major_radius);
        self.minor_radius = matrix.length(self.minor_radius);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::ring(self.center, self.normal, self.major_radius, [self.minor_radius, 0.0], [0.0, self.minor_radius]))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}
