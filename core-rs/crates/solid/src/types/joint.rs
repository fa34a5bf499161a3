//! `joint`: a joint between two parts, with no volume.

use crate::codec::stored_as;
use crate::fields::kinds::*;
use crate::mged::{Answers, Asked, Figures, Listing, listing, tidy};
use crate::{Polyline, Primitive, Resources, SolidError};

fields! {
    /// A joint between two parts, with no volume.
    struct Joint {
        /// Where it is.
        location: Point ["V", "the vertex"],
        /// The path of the first part.
        path1 (default): Text ["RP1", "reference path 1"],
        /// The path of the second part.
        path2 (default): Text ["RP2", "reference path 2"],
        /// The direction of the first part.
        direction1: Vector ["V1", "vector 1"],
        /// The direction of the second part.
        direction2: Vector ["V2", "vector 2"],
        /// Its setting.
        value (default): Number ["A", "the joint value"],
    }
}

stored_as!(Joint: location, direction1, direction2, value, path1, path2);

impl Primitive for Joint {
    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(vec![vec![self.location + self.direction1, self.location, self.location + self.direction2]])
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        Self::asked(&["location", "direction1", "direction2", "value", "path1", "path2"], "", ask)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (first, second, value) = (f.spaced(self.direction1), f.spaced(self.direction2), tidy(self.value));
        let rest = format!("V1 {first} V2 {second} A={value} RP1={} RP2={}", self.path1, self.path2);
        listing("joint", format!("V {}", f.vector(self.location)), rest)
    }
}
