//! What the two ways of adding up rays have in common.

use billet_solid::Layer;
use billet_solid::packet::LANES;

/// `length` voxels of a layer, from index `start`, all hold `value`, which is the bits of a [`billet_grid::Element`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub start: u64,
    pub length: u32,
    pub value: u32,
}

/// Some voxels of one row that are covered alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: usize,
    pub length: usize,
    /// In each voxel, in the units of [`crate::plan`].
    pub covered: u64,
    /// The field's value, as in [`Run`].
    pub value: u32,
}

/// Adds up the segments of a few rows at a time.
pub(crate) trait Rows {
    /// Takes a packet's layers; `rows` says which row each lane belongs to.
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]);

    /// Reports the covered spans of a row from left to right, and empties it.
    fn drain(&mut self, row: usize, report: impl FnMut(Span));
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
        let bits = crate::plan::UNIT_BITS;
        ((units >> bits) as usize, (1 << Self::COUNT_SHIFT) - (units & ((1 << bits) - 1)) as i64)
    }

    /// Moves `level`, the units covered in a voxel with no edge, past this voxel, and returns this voxel's own.
    #[inline(always)]
    pub fn cross(self, level: &mut u64) -> u64 {
        let count = (self.0 + (1 << (Self::COUNT_SHIFT - 1))) >> Self::COUNT_SHIFT;
        *level = level.wrapping_add_signed(count << crate::plan::UNIT_BITS);
        level.wrapping_add_signed(self.0 - (count << Self::COUNT_SHIFT))
    }
}
