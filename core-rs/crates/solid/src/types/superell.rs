//! `superell`: a superellipsoid.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A superellipsoid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Superell {
    /// The centre.
    pub center: DVec3,
    /// The first semi-axis.
    pub a: DVec3,
    /// The second semi-axis, square to `a`.
    pub b: DVec3,
    /// The third semi-axis, square to both.
    pub c: DVec3,
    /// The exponent along `c`: 1 is round, less is squarer, more is pointed.
    pub north_south: f64,
    /// The exponent in the plane of `a` and `b`.
    pub east_west: f64,
}

stored_as!(Superell: center, a, b, c, north_south, east_west);

impl Primitive for Superell {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.a = matrix.vector(self.a);
        self.b = matrix.vector(self.b);
        self.c = matrix.vector(self.c);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("superell solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
