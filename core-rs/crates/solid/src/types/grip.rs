//! `grip`: an editing handle, with no volume.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Matrix, Polyline, Primitive, Resources, SolidError};

/// An editing handle, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Grip {
    /// Where it is.
    pub center: DVec3,
    /// The unit direction in which it points.
    pub normal: DVec3,
    /// How long it is drawn.
    pub length: f64,
}

stored_as!(Grip: center, normal, length);

impl Primitive for Grip {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.normal = matrix.direction(self.normal);
        self.length = matrix.length(self.length);
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::plane(self.center, self.normal, self.length))
    }
}
