//! `hyp`: a hyperboloid of one sheet.

use glam::{DAffine3, DVec3};

use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::quadric::{Quadric, turned_frame};
use crate::local::{LocalShape, require};
use crate::mged::{Answers, Asked, Figures, Listing, listing, tidy};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A hyperboloid of one sheet.
    struct Hyp: stored {
        /// The centre of the base.
        base: Point ["V", "the vertex"] = [0.0, 0.0, -0.5],
        /// From the centre of the base to the centre of the top.
        height: Vector ["H", "vector H"] = DVec3::Z,
        /// The semi-major axis of the base, square to `height`.
        major_axis: Vector ["A", "vector A"] = [0.0, 0.5, 0.0],
        /// The semi-minor length of the base.
        minor_radius: Length ["b", "the magnitude of vector B"] = 0.25,
        /// The width of the waist over the width of the base, between 0 and 1.
        neck_ratio: Number ["bnr", "the ratio of neck to base"] = 0.4,
        /// Stored bytes with no meaning.
        unused (skip): Hidden<u64>,
    }
}

impl Primitive for Hyp {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        let minor = self.height.cross(self.major_axis).normalize() * self.minor_radius;
        Some(Bounds::of_prism(self.base, self.height, [self.major_axis, minor]))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        self.quadric().and_then(|(quadric, frame)| quadric.tessellate(frame, fineness))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.quadric().map(|(quadric, frame)| quadric.wireframe(frame))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        self.quadric().ok().and_then(|(quadric, frame)| quadric.measure(frame).known())
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let mut hyp = Self::asked(&[], "", ask)?;
        hyp.quadric()?;
        require(hyp.neck_ratio < 1.0, "the ratio of neck to base must be between 0 and 1")?;
        if hyp.minor_radius > hyp.major_axis.length() {
            let longer = hyp.height.cross(hyp.major_axis).normalize() * hyp.minor_radius + 0.0;
            (hyp.major_axis, hyp.minor_radius) = (longer, hyp.major_axis.length());
        }
        Ok(hyp)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (v, h, a) = (f.vector(self.base), f.sized(self.height), f.vector(self.major_axis));
        let (b, neck) = (f.length(self.minor_radius), tidy(self.neck_ratio));
        listing("truncated general hyp (HYP)", "", format!("V {v}\nH {h}\nA {a}\nMag B={b}\nNeck to Base Ratio={neck}"))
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
