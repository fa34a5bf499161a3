//! What chosen rays pass through. Arrays come and go as bytes in this machine's order, as a caller's typed arrays do.

mod depth;
mod dose;
mod ends;
mod order;
mod points;
mod radiograph;
mod sector;
mod shotlines;
mod sky;
mod source;

pub use depth::Doubts;
pub use points::regions_at;
pub use radiograph::{Exposure, expose};
pub use sector::{PointShielding, Sectors, shielding};
pub use shotlines::{Columns, Shotlines};
pub use source::{Lattice, Rays};
