//! `hrt`: a heart.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A heart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Hrt {
    /// The centre.
    pub center: DVec3,
    /// The unit of the axis across the lobes.
    pub x: DVec3,
    /// The unit of the axis through the thickness, square to `x`.
    pub y: DVec3,
    /// The unit of the axis from the tip to the cleft, square to both.
    pub z: DVec3,
    /// Positive; it does not change the shape.
    pub cusp_distance: f64,
}

stored_as!(Hrt: center, x, y, z, cusp_distance);

impl Primitive for Hrt {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.x = matrix.vector(self.x);
        self.y = matrix.vector(self.y);
        self.z = matrix.vector(self.z);
        self.cusp_distance = matrix.length(self.cusp_distance);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("hrt solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
