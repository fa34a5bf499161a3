//! `rpc`: a right parabolic cylinder.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::LocalShape;
use crate::local::quadric::{Quadric, drawn_box, drawn_frame};
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A right parabolic cylinder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Rpc {
    /// The middle of the straight edge of the first end.
    pub base: DVec3,
    /// From the first end to the second.
    pub height: DVec3,
    /// From `base` to the apex, square to `height`.
    pub breadth: DVec3,
    /// Half the width of the rectangular face.
    pub half_width: f64,
}

stored_as!(Rpc: base, height, breadth, half_width);

impl Primitive for Rpc {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.breadth = matrix.vector(self.breadth);
        self.half_width = matrix.length(self.half_width);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        Some(drawn_box(self.base, self.height, self.breadth, self.half_width))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.quadric().map(|(quadric, frame)| quadric.wireframe(frame))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

impl Rpc {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = drawn_frame(self.base, self.height, self.breadth, self.half_width)?;
        Ok((Quadric::drawn(Quadric::PARABOLA), frame))
    }
}
