//! IGES files. Solids (186) are read as they are. Trimmed and bare surfaces are sewn, and each shell that results is a
//! body. Groups and subfigures become assemblies; curves, points and drawings are passed over.
//!
//! A face is labelled by the number of its entity, which is that of its first line in the directory.

mod curves;
mod faces;
mod file;
mod parameters;
mod shells;
mod solids;
mod structure;
mod surfaces;

pub use file::recognises;
pub use structure::read;

/// Why something cannot be read. It names the line.
type Result<T> = std::result::Result<T, String>;

/// How deeply matrices and composite curves may nest.
const MAX_DEPTH: usize = 32;
