//! How a scene keeps the shape of each use of a solid.

use std::sync::Arc;

use billet_solid::Shape;
use billet_solid::shapes::Shifted;

/// A shape. The shifted ones come in hundreds of thousands, so they have no block of memory of their own.
#[derive(Clone)]
pub(crate) enum Held {
    Any(Arc<dyn Shape>),
    Shifted(Shifted),
}

impl Held {
    /// The shape, for others to build on.
    pub fn into_shared(self) -> Arc<dyn Shape> {
        match self {
            Self::Any(shape) => shape,
            Self::Shifted(shape) => Arc::new(shape),
        }
    }
}

impl std::ops::Deref for Held {
    type Target = dyn Shape;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::Any(shape) => &**shape,
            Self::Shifted(shape) => shape,
        }
    }
}
