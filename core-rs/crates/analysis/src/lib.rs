//! Measures a scene with square grids of parallel rays.
//!
//! Along a ray the integrals are exact; across the grid they are midpoint sums. The grids are tilted against the axes,
//! because models are full of faces along the axes, which an upright grid would sample with a bias. Each measure is
//! taken three times with different grids, and the spread of the three shows its error.

mod area;
mod claims;
mod moments;
mod overlaps;
mod survey;
mod sweep;

pub use area::presented_areas;
pub use moments::{Moments, moments};
pub use overlaps::{RegionOverlap, overlaps};
pub use survey::Fineness;
