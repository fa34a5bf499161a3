//! `part`: a particle: the convex hull of two spheres.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A particle: the convex hull of two spheres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Part {
    /// The centre of the first sphere.
    pub base: DVec3,
    /// From the first centre to the second.
    pub height: DVec3,
    /// The radius of the first sphere.
    pub base_radius: f64,
    /// The radius of the second sphere.
    pub top_radius: f64,
}

stored_as!(Part: base, height, base_radius, top_radius);

impl Primitive for Part {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.base_radius = matrix.length(self.base_radius);
        self.top_radius = matrix.length(self.top_radius);
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("part solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}
