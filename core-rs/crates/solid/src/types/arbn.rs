//! `arbn`: a convex polyhedron bounded by any number of planes.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A convex polyhedron bounded by any number of planes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Arbn {
    /// The faces, which must enclose a finite volume.
    pub planes: Vec<ArbnPlane>,
}

stored_as!(Arbn: planes);

/// A face of an arbn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ArbnPlane {
    /// The outward unit normal.
    pub normal: DVec3,
    /// The distance of the plane from the origin, along `normal`.
    pub distance: f64,
}

stored_as!(ArbnPlane: normal, distance);

impl Primitive for Arbn {
    fn transform(&mut self, matrix: &Matrix) {
        for plane in &mut self.planes {
            (plane.normal, plane.distance) = matrix.plane(plane.normal, plane.distance);
        }
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("arbn solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
