//! `cline`: a FASTGEN tube with no end caps.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A FASTGEN tube with no end caps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Cline {
    /// One end of the axis.
    pub base: DVec3,
    /// From that end to the other.
    pub height: DVec3,
    /// The outer radius.
    pub radius: f64,
    /// The thickness of the wall along any ray; 0 is solid.
    #[serde(default)]
    pub thickness: f64,
}

stored_as!(Cline: thickness, radius, base, height);

impl Primitive for Cline {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.radius = matrix.length(self.radius);
        self.thickness = matrix.length(self.thickness);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("cline solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}
