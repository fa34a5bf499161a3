//! Measures a scene with square grids of parallel rays.
//!
//! Along a ray the integrals are exact; across the grid they are midpoint sums. The grids are tilted against the axes,
//! because models are full of faces along the axes, which an upright grid would sample with a bias. Each measure is
//! taken with several grids, and their scatter shows its error.
//!
//! [`rays`] has what is asked of chosen rays instead: shotlines, radiographs, the shielding around a point.

mod area;
mod claims;
mod moments;
mod one_pass;
mod overlaps;
pub mod rays;
mod refine;
mod sums;
mod survey;
mod sweep;
mod units;

pub use area::presented_areas;
pub use moments::{Moments, RegionMoments};
pub use one_pass::moments_at;
pub use overlaps::{RegionOverlap, overlaps};
pub use refine::{Tolerances, moments};
pub use survey::Fineness;
