//! `half`: everything on one side of a plane.

mod shape;

use glam::DVec3;

use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::kinds::*;
use crate::mged::{Figures, Listing, Ruler, listing};
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// Everything on one side of a plane.
    struct Half: stored {
        /// The outward unit normal.
        normal: Direction ["N", "the outward normal"] = DVec3::Z,
        /// The distance of the plane from the origin, along `normal`.
        distance: Distance ["d", "the distance from the origin"],
    }
}

impl Primitive for Half {
    fn transform(&mut self, matrix: &Matrix) {
        (self.normal, self.distance) = matrix.plane(self.normal, self.distance);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn tessellate(&self, _: &dyn Resources, _: Fineness, _: &mut Vec<String>) -> Faceted {
        let scale = self.normal.length_recip();
        Ok(Faceting::Half(crate::shapes::Plane { normal: self.normal * scale, offset: self.distance * scale }))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (normal, distance) = Matrix::IDENTITY.plane(self.normal, self.distance);
        Ok(wire::plane(normal * distance, normal, 1000.0))
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        Some(Self { normal: DVec3::Z, distance: ruler.center.z })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        listing("halfspace", "", format!("N {} d={}", Figures::MM.vector(self.normal), f.length(self.distance)))
    }
}
