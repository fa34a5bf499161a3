//! `joint`: a joint between two parts, with no volume.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::{Matrix, Polyline, Primitive, Resources, SolidError};

/// A joint between two parts, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Joint {
    /// Where it is.
    pub location: DVec3,
    /// The direction of the first part.
    pub direction1: DVec3,
    /// The direction of the second part.
    pub direction2: DVec3,
    /// Its setting.
    #[serde(default)]
    pub value: f64,
    /// The path of the first part.
    #[serde(default)]
    pub path1: String,
    /// The path of the second part.
    #[serde(default)]
    pub path2: String,
}

stored_as!(Joint: location, direction1, direction2, value, path1, path2);

impl Primitive for Joint {
    fn transform(&mut self, matrix: &Matrix) {
        self.location = matrix.point(self.location);
        self.direction1 = matrix.vector(self.direction1);
        self.direction2 = matrix.vector(self.direction2);
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(vec![vec![self.location + self.direction1, self.location, self.location + self.direction2]])
    }
}
