//! `extrude`: a sketch swept along a line.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A sketch swept along a line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Extrude {
    /// Where the origin of the sketch goes.
    pub base: DVec3,
    /// The sweep, which may lean.
    pub height: DVec3,
    /// Where a unit of the sketch's x goes.
    pub u: DVec3,
    /// Where a unit of the sketch's y goes.
    pub v: DVec3,
    /// The name of the sketch.
    pub sketch: String,
    /// Stored bytes with no meaning.
    #[serde(skip)]
    pub unused: u32,
}

stored_as!(Extrude: base, height, u, v, unused, sketch);

impl Primitive for Extrude {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.u = matrix.vector(self.u);
        self.v = matrix.vector(self.v);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("extrude solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
