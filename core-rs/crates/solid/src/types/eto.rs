//! `eto`: an elliptical torus.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::ring::Ring;
use crate::local::{LocalShape, frame_along, require, require_lengths};
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError, TOLERANCE};

/// An elliptical torus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Eto {
    /// The centre of the ring.
    pub center: DVec3,
    /// The direction of the axis.
    pub normal: DVec3,
    /// The semi-major axis of the cross-section; only its length and its tilt from `normal` count.
    pub major_axis: DVec3,
    /// From the axis to the centre of the cross-section.
    pub radius: f64,
    /// The semi-minor length of the cross-section.
    pub minor_radius: f64,
}

stored_as!(Eto: center, normal, major_axis, radius, minor_radius);

impl Primitive for Eto {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.normal = matrix.vector(self.normal);
        self.major_axis = matrix.vector(self.major_axis);
        self.radius = matrix.length(self.radius);
        self.minor_radius = matrix.length(self.minor_radius);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require_lengths(&[
            ("axis", self.normal.length()),
            ("radius", self.radius),
            ("major axis", self.major_axis.length()),
            ("minor radius", self.minor_radius),
        ])?;
        let [major, minor] = self.section();
        require(major.x <= self.radius + TOLERANCE, "its cross-section reaches across the axis")?;
        Ring::new(self.radius, major, minor).prepared(frame_along(self.center, self.normal))
    }

    /// That of the round torus which holds it.
    fn nominal_box(&self) -> Option<Bounds> {
        let sines = self.normal.normalize().map(|cosine| (1.0 - cosine * cosine).max(0.0).sqrt());
        Some(Bounds::around(self.center, sines * self.radius + self.major_axis.length().max(self.minor_radius)))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let [major, minor] = self.section();
        Ok(wire::ring(self.center, self.normal, self.radius, major.into(), minor.into()))
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}

impl Eto {
    /// The semi-axes of the cross-section, as (outwards, along the axis).
    fn section(&self) -> [DVec2; 2] {
        let axis = self.normal.normalize_or(DVec3::Z);
        let major = DVec2::new(self.major_axis.cross(axis).length(), self.major_axis.dot(axis).abs());
        [major, major.normalize_or(DVec2::X).perp() * self.minor_radius]
    }
}
