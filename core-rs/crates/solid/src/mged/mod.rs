//! What a type needs to take part in MGED's `in`, `make` and `l`.

mod answers;
mod figures;

use glam::DVec3;

pub(crate) use self::answers::above_zero;
pub use self::answers::{Answers, Asked, Stop};
pub use self::figures::{Figures, Listing};
pub(crate) use self::figures::{lines, listing, tidy};

/// Where `make` puts a prototype, and how large.
#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    /// Where the origin goes.
    pub center: DVec3,
    /// What a length of 1 becomes.
    pub size: f64,
}

impl Ruler {
    pub(crate) fn point(&self, point: DVec3) -> DVec3 {
        self.center + self.vector(point)
    }

    /// Adding zero turns −0 into 0, which would otherwise show in listings.
    pub(crate) fn vector(&self, vector: DVec3) -> DVec3 {
        vector * self.size + 0.0
    }

    pub(crate) fn length(&self, length: f64) -> f64 {
        length * self.size
    }
}
