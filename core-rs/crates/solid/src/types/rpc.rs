//! `rpc`: a right parabolic cylinder.

use glam::DAffine3;

use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::LocalShape;
use crate::local::quadric::{Quadric, drawn_box, drawn_frame};
use crate::mged::{Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A right parabolic cylinder.
    struct Rpc: stored {
        /// The middle of the straight edge of the first end.
        base: Point ["V", "the vertex"] = [0.0, -0.25, -0.5],
        /// From the first end to the second.
        height: Positive<Vector> ["H", "vector H"] = [0.0, 0.0, 1.0],
        /// From `base` to the apex, square to `height`.
        breadth: Positive<Vector> ["B", "vector B"] = [0.0, 0.5, 0.0],
        /// Half the width of the rectangular face.
        half_width: Positive<Length> ["r", "the rectangular half-width, r"] = 0.25,
    }
}

impl Primitive for Rpc {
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
        listing("Right Parabolic Cylinder (RPC)", "", format!("V {v}\nB {b}\nH {h}\nr={}", f.length(self.half_width)))
    }
}

impl Rpc {
    fn quadric(&self) -> Result<(Quadric, DAffine3), SolidError> {
        let frame = drawn_frame(self.base, self.height, self.breadth, self.half_width)?;
        Ok((Quadric::drawn(Quadric::PARABOLA), frame))
    }
}
