//! What the two ways of adding up rays have in common.

use billet_solid::Layer;
use billet_solid::packet::{LANES, greater, lesser};

use crate::Plan;
use crate::painter::Painter;
use crate::pass::UNIT_BITS;
use crate::strip::Strip;

/// Some voxels of one row that are covered alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: usize,
    pub length: usize,
    /// In each voxel, in the units of [`crate::pass`].
    pub covered: u64,
    /// The field's value, as in [`crate::strip::Run`].
    pub value: u32,
}

/// The x coordinate of a point as units from the start of its row of equal voxels, clamped to the row.
#[inline(always)]
pub(crate) fn units_along_row(plan: &Plan) -> impl Fn(f64) -> u64 + use<> {
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    let (start, scale) = (plan.layout.origin.x, f64::from(1 << UNIT_BITS) / plan.layout.size.x);
    let end = ((plan.layout.shape[0] as u64) << UNIT_BITS) as f64;
    // Adding 2^52 rounds to an integer in the low bits, which vectorizes where a cast would not.
    move |x| (lesser(greater((x - start) * scale, 0.0), end) + TWO_TO_52).to_bits() - TWO_TO_52.to_bits()
}

/// Adds up the segments of a few rows at a time.
pub(crate) trait Rows {
    /// Takes a packet's layers; `rows` says which row each lane belongs to.
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]);

    /// Empties a row. Unless it is off the grid, it is painted at `place`, which is its y and z.
    fn drain(&mut self, row: usize, place: Option<[usize; 2]>, strip: &mut Strip, painter: &mut Painter<'_>);
}

/// What a segment's end does to its voxel and to those after it, packed so that ends can be summed.
///
/// The high part counts rays that are inside from here on; the low part corrects for the bit of this voxel that lies
/// before the end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge(pub i64);

impl Edge {
    const COUNT_SHIFT: u32 = 44;

    /// The voxel of an entry at `units` along the row, and its edge. An exit's edge is the negative.
    #[inline(always)]
    pub fn entry(units: u64) -> (usize, i64) {
        ((units >> UNIT_BITS) as usize, (1 << Self::COUNT_SHIFT) - (units & ((1 << UNIT_BITS) - 1)) as i64)
    }

    /// Moves `level`, the units covered in a voxel with no edge, past this voxel, and returns this voxel's own.
    #[inline(always)]
    pub fn cross(self, level: &mut u64) -> u64 {
        let count = (self.0 + (1 << (Self::COUNT_SHIFT - 1))) >> Self::COUNT_SHIFT;
        *level = level.wrapping_add_signed(count << UNIT_BITS);
        level.wrapping_add_signed(self.0 - (count << Self::COUNT_SHIFT))
    }
}
