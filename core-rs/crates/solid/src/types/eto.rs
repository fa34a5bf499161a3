//! `eto`: an elliptical torus.

use glam::{DVec2, DVec3};

use crate::facets::{Faceted, Faceting, Fineness, ellipse, halved, lathe};
use crate::fields::kinds::*;
use crate::local::ring::Ring;
use crate::local::{LocalShape, frame_along, require, require_lengths};
use crate::measure::Lump;
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError, TOLERANCE, wire};

fields! {
    /// An elliptical torus.
    struct Eto: stored {
        /// The centre of the ring.
        center: Point ["V", "the vertex"],
        /// The direction of the axis.
        normal: Positive<Axis> ["N", "vector N"] = DVec3::Z,
        /// The semi-major axis of the cross-section; only its length and its tilt from `normal` count.
        major_axis: Vector ["C", "vector C"] = [0.1, 0.0, 0.1],
        /// From the axis to the centre of the cross-section.
        radius: Positive<Length> ["r", "the radius of revolution, r"] = 0.4,
        /// The semi-minor length of the cross-section.
        minor_radius: Positive<Length> ["r_d", "the semi-minor axis, d"] = 0.05,
    }
}

impl Primitive for Eto {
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

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let profile = ellipse(DVec2::X * self.radius, self.section(), halved(fineness));
        lathe(&[profile], frame_along(self.center, self.normal), std::f64::consts::TAU, halved(fineness))
            .map(Faceting::union)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let [major, minor] = self.section();
        Ok(wire::ring(self.center, self.normal, self.radius, major.into(), minor.into()))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let [major, minor] = self.section();
        // The end of a tilted section that is further out sweeps more, and draws the centroid its way.
        let rise = (major.element_product() + minor.element_product()) / (4.0 * self.radius);
        let ring =
            Lump::ring(self.center + self.normal.normalize() * rise, self.radius, major.length(), minor.length());
        ring.known().filter(|_| major.x.hypot(minor.x) <= self.radius + TOLERANCE)
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let eto = Self::asked(&["center", "normal", "radius", "major_axis", "minor_radius"], "", ask)?;
        require(eto.minor_radius <= eto.major_axis.length(), "d must not be more than the magnitude of C")?;
        Ok(eto)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let brief = format!("V {}\nN={}\nC={}", f.vector(self.center), f.vector(self.normal), f.sized(self.major_axis));
        listing(
            "Elliptical Torus (ETO)",
            brief,
            format!("r={}\nd={}", f.length(self.radius), f.length(self.minor_radius)),
        )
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
