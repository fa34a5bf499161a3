//! Shapes that several types of primitive reduce to.

mod boundary;
mod convex;
pub(crate) mod crossings;
mod mesh;
mod placed;
mod shifted;

pub use boundary::{BoundaryShape, Skin};
pub use convex::{Convex, Plane};
pub use mesh::{Mesh, MeshMode, Plate};
pub use placed::Placed;
pub use shifted::Shifted;
