//! `ell`: an ellipsoid or a sphere.

mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// An ellipsoid or a sphere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ell {
    /// The centre.
    pub center: DVec3,
    /// The first semi-axis.
    pub a: DVec3,
    /// The second semi-axis, square to `a`.
    pub b: DVec3,
    /// The third semi-axis, square to both.
    pub c: DVec3,
}

stored_as!(Ell: center, a, b, c);

impl Primitive for Ell {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.a = matrix.vector(self.a);
        self.b = matrix.vector(self.b);
        self.c = matrix.vector(self.c);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok([(self.a, self.b), (self.b, self.c), (self.c, self.a)].map(|(u, v)| wire::ellipse(self.center, u, v)).into())
    }
}
