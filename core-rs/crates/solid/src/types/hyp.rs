//! `hyp`: a hyperboloid of one sheet.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::quadric::{Quadric, turned_frame};
use crate::local::{LocalShape, require};
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A hyperboloid of one sheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Hyp {
    /// The centre of the base.
    pub base: DVec3,
    /// From the centre of the base to the centre of the top.
    pub height: DVec3,
    /// The semi-major axis of the base, square to `height`.
    pub major_axis: DVec3,
    /// The semi-minor length of the base.
    pub minor_radius: f64,
    /// The width of the waist over the width of the base, between 0 and 1.
    pub neck_ratio: f64,
    /// Stored bytes with no meaning.
    #[serde(skip)]
    pub unused: u64,
}

stored_as!(Hyp: base, height, major_axis, minor_radius, neck_ratio, unused);

impl Primitive for Hyp {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.major_axis = matrix.vector(self.major_axis);
        self.minor_radius = matrix.length(self.minor_radius);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        let minor = self.height.cross(self.major_axis).normalize() * self.minor_radius;
        Some(Bounds::of_prism(self.base, self.height, [self.major_axis, minor]))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.quadric().map(|(quadric, frame)| quadric.wireframe(frame))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

impl Hyp {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame =
            turned_frame(self.base, self.height, self.major_axis, [self.major_axis.length(), self.minor_radius])?;
        require(self.neck_ratio > 0.0 && self.neck_ratio <= 1.0, "its neck ratio must be between 0 and 1")?;
        let flare = 4.0 * (1.0 - self.neck_ratio * self.neck_ratio);
        Ok((Quadric::turned([1.0, -flare, flare]), frame))
    }
}
