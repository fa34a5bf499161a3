//! What to voxelize, and the integer units in which fill is counted.

use billet_format::{Error, Result};
use billet_grid::{Field, Layout};
use billet_trace::Scene;
use serde::Deserialize;

/// One ray through the whole length of one voxel covers 2^24 units.
pub(crate) const UNIT_BITS: u32 = 24;
/// The accumulators have room for this many rays across a row, and this many voxels along a side.
const MAX_DETAIL: usize = 256;
const MAX_SIDE: usize = 1 << 20;

/// A grid to fill.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Plan {
    /// Where the voxels are.
    #[serde(flatten)]
    pub layout: Layout,
    /// What they hold.
    pub field: Field,
    /// Rays across each row, in y and in z.
    pub detail: usize,
    /// The fill from which a voxel is solid. An untouched voxel never is.
    pub threshold: f64,
    /// For the region and material fields: the value of each of the scene's regions. Regions with the same value
    /// count together.
    #[serde(default)]
    pub labels: Vec<u32>,
    /// For the density field: the g/cm³ of each of the scene's regions.
    #[serde(default)]
    pub densities: Vec<f64>,
}

impl Plan {
    pub(crate) fn check(&self, scene: &Scene) -> Result<()> {
        self.layout.check()?;
        let per_region = match self.field {
            Field::Solid | Field::Fill | Field::Sdf => scene.regions().len(),
            Field::Region | Field::Material => self.labels.len(),
            Field::Density => self.densities.len(),
        };
        if per_region != scene.regions().len() {
            return Err(Error::invalid("the field needs one value for each region"));
        }
        if !(1..=MAX_DETAIL).contains(&self.detail) || self.layout.shape.iter().any(|&side| side > MAX_SIDE) {
            return Err(Error::new(
                "limit",
                format!("the limits are detail {MAX_DETAIL} and {MAX_SIDE} voxels a side"),
            ));
        }
        Ok(())
    }

    /// The units in a full voxel.
    pub(crate) fn full(&self) -> u64 {
        ((self.detail * self.detail) as u64) << UNIT_BITS
    }

    /// The fewest units in a solid voxel. Each ray is allowed a unit of rounding, so exactly half is solid at 0.5.
    pub(crate) fn least_solid(&self) -> u64 {
        ((self.threshold * self.full() as f64).ceil() as u64).saturating_sub(self.full() >> UNIT_BITS).max(1)
    }

    /// The x coordinate of a point as units from the start of its row, clamped to the row.
    #[inline(always)]
    pub(crate) fn units_along_row(&self) -> impl Fn(f64) -> u64 + use<> {
        use billet_solid::packet::{greater, lesser};
        const TWO_TO_52: f64 = (1_u64 << 52) as f64;
        let (start, scale) = (self.layout.origin.x, f64::from(1 << UNIT_BITS) / self.layout.size.x);
        let end = ((self.layout.shape[0] as u64) << UNIT_BITS) as f64;
        // Adding 2^52 rounds to an integer in the low bits, which vectorizes where a cast would not.
        move |x| (lesser(greater((x - start) * scale, 0.0), end) + TWO_TO_52).to_bits() - TWO_TO_52.to_bits()
    }
}
