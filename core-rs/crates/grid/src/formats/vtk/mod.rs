//! VTK's XML formats: image data (`.vti`), and the rectilinear grid (`.vtr`), whose voxels may differ in size.

mod read;
mod write;

pub(super) use self::read::read;
pub(super) use self::write::{create_image, create_rectilinear};
