//! Shapes that several types of primitive reduce to.

mod convex;
mod mesh;
mod placed;

pub use convex::{Convex, Plane};
pub use mesh::{Mesh, MeshMode, Plate};
pub use placed::Placed;
