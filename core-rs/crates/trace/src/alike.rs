//! Notices solids that differ only in where they are, as the copies of a pattern do, so that they can share one shape.

use billet_solid::{Matrix, Solid};
use glam::DVec3;

/// How many kinds of solid may take turns, and still be noticed.
const KINDS: usize = 4;

/// The latest kinds of solid, each moved to the origin, with what has been made of it.
pub(crate) struct Alike<T>(Vec<(Solid, Option<T>)>);

impl<T> Alike<T> {
    pub fn new() -> Self {
        Self(Vec::with_capacity(KINDS))
    }

    /// If such a solid came just before: what `make` gives for it at the origin, and the matrix that puts that in place.
    pub fn shared(&mut self, solid: &Solid, make: impl FnOnce(&Solid) -> T) -> Option<(&T, Matrix)> {
        let mut own = solid.clone();
        let place = *own.field(0)?.downcast_ref::<DVec3>()?;
        own.transform(&Matrix::shifting(-place));
        let Some(at) = self.0.iter().position(|(known, _)| *known == own) else {
            self.0.truncate(KINDS - 1);
            self.0.insert(0, (own, None));
            return None;
        };
        Some((self.0[at].1.get_or_insert_with(|| make(&own)), Matrix::shifting(place)))
    }
}
