//! `rhc`: a right hyperbolic cylinder.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::quadric::{Quadric, drawn_box, drawn_frame};
use crate::local::{LocalShape, require_lengths};
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A right hyperbolic cylinder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Rhc {
    /// The middle of the straight edge of the first end.
    pub base: DVec3,
    /// From the first end to the second.
    pub height: DVec3,
    /// From `base` to the apex, square to `height`.
    pub breadth: DVec3,
    /// Half the width of the rectangular face.
    pub half_width: f64,
    /// The distance from the apex to where the asymptotes cross.
    pub apex_to_asymptotes: f64,
}

stored_as!(Rhc: base, height, breadth, half_width, apex_to_asymptotes);

impl Primitive for Rhc {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.breadth = matrix.vector(self.breadth);
        self.half_width = matrix.length(self.half_width);
        self.apex_to_asymptotes = matrix.length(self.apex_to_asymptotes);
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

impl Rhc {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = drawn_frame(self.base, self.height, self.breadth, self.half_width)?;
        require_lengths(&[("distance from the apex to the asymptotes", self.apex_to_asymptotes)])?;
        Ok((Quadric::drawn(Quadric::hyperbola(self.apex_to_asymptotes / self.breadth.length())), frame))
    }
}
