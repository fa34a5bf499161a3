//! `half`: everything on one side of a plane.

mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// Everything on one side of a plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Half {
    /// The outward unit normal.
    pub normal: DVec3,
    /// The distance of the plane from the origin, along `normal`.
    pub distance: f64,
}

stored_as!(Half: normal, distance);

impl Primitive for Half {
    fn transform(&mut self, matrix: &Matrix) {
        (self.normal, self.distance) = matrix.plane(self.normal, self.distance);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (normal, distance) = Matrix::IDENTITY.plane(self.normal, self.distance);
        Ok(wire::plane(normal * distance, normal, 1000.0))
    }
}
