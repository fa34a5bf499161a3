//! `rhc`: a right hyperbolic cylinder.

use glam::DAffine3;

use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::quadric::{Quadric, drawn_box, drawn_frame};
use crate::local::{LocalShape, require_lengths};
use crate::mged::{Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A right hyperbolic cylinder.
    struct Rhc: stored {
        /// The middle of the straight edge of the first end.
        base: Point ["V", "the vertex"] = [0.0, -0.25, -0.25],
        /// From the first end to the second.
        height: Positive<Vector> ["H", "vector H"] = [0.0, 0.0, 0.5],
        /// From `base` to the apex, square to `height`.
        breadth: Positive<Vector> ["B", "vector B"] = [0.0, 0.5, 0.0],
        /// Half the width of the rectangular face.
        half_width: Positive<Length> ["r", "the rectangular half-width, r"] = 0.25,
        /// The distance from the apex to where the asymptotes cross.
        apex_to_asymptotes: Positive<Length> ["c", "the apex-to-asymptotes distance, c"] = 0.1,
    }
}

impl Primitive for Rhc {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (quadric, frame) = self.quadric()?;
        quadric.prepared(frame)
    }

    fn nominal_box(&self) -> Option<Bounds> {
        Some(drawn_box(self.base, self.height, self.breadth, self.half_width))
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

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (v, b, h) = (f.vector(self.base), f.sized(self.breadth), f.sized(self.height));
        let (r, c) = (f.length(self.half_width), f.length(self.apex_to_asymptotes));
        listing("Right Hyperbolic Cylinder (RHC)", "", format!("V {v}\nB {b}\nH {h}\nr={r}\nc={c}"))
    }
}

impl Rhc {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = drawn_frame(self.base, self.height, self.breadth, self.half_width)?;
        require_lengths(&[("distance from the apex to the asymptotes", self.apex_to_asymptotes)])?;
        Ok((Quadric::drawn(Quadric::hyperbola(self.apex_to_asymptotes / self.breadth.length())), frame))
    }
}
