//! `grip`: an editing handle, with no volume.

use glam::DVec3;

use crate::fields::kinds::*;
use crate::mged::{Figures, Listing, listing};
use crate::{Polyline, Primitive, Resources, SolidError, wire};

fields! {
    /// An editing handle, with no volume.
    struct Grip: stored {
        /// Where it is.
        center: Point ["V", "the vertex"],
        /// The unit direction in which it points.
        normal: Direction ["N", "vector N"] = DVec3::X,
        /// How long it is drawn.
        length: Magnitude ["L", "the magnitude"] = 0.375,
    }
}

impl Primitive for Grip {
    const MADE_AS: &[&str] = &["grp"];

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::plane(self.center, self.normal, self.length))
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let rest = format!("C {} mag={}", f.spaced(self.center), f.length(self.length));
        listing("grip", format!("N {}", Figures::MM.vector(self.normal)), rest)
    }
}
