//! `arb8`: a convex polyhedron of eight points.

mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A convex polyhedron of eight points. Repeating points gives arb4 to arb7.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Arb8 {
    /// Eight points: four around one face, then the four opposite them.
    pub points: [DVec3; 8],
}

stored_as!(Arb8: points);

impl Primitive for Arb8 {
    fn transform(&mut self, matrix: &Matrix) {
        self.points = self.points.map(|point| matrix.point(point));
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::hexahedron(self.points))
    }
}
