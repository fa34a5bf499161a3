//! openNURBS archives. The body of a `brep` solid is one, and so is a Rhino `.3dm` file.
//!
//! Reading takes the surfaces and the edges in space, and passes over the curves in parameter space. Writing works
//! those out again, with the seams and poles that the format calls for.

mod archive;
mod brep;
mod chunk;
mod class;
mod curve;
pub mod rhino;
mod surface;
mod write;

pub use archive::{read_body, recognises};
pub use write::write_body;

/// Why something cannot be read or written. A fault in the bytes names its offset.
pub type Result<T> = std::result::Result<T, String>;
