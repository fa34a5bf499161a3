//! Divides very many small boxes by their places along a Z-order curve. Each is then one number, and a division is a
//! test of one bit, which is several times quicker than the surface-area heuristic and for such boxes nearly as good.

use glam::DVec3;
use rayon::prelude::*;

use super::{Sortable, join};
use crate::Bounds;

/// A box is large if a side of it is over this share of the whole, and no more than this share of them may be.
const LARGE: f64 = 1.0 / 64.0;
/// The bits of each coordinate. With one for large boxes and those of the index, they fill a key.
const PLACE_BITS: u32 = 12;
const INDEX_BITS: u32 = 63 - 3 * PLACE_BITS;
/// How many boxes are looked at to judge the rest.
const SAMPLE: usize = 4096;

/// From the highest bit: whether a box is large, its place on the curve, and its index.
#[derive(Clone, Copy)]
pub(super) struct Key(u64);

/// Moves each of [`PLACE_BITS`] bits to three times its place.
#[inline(always)]
fn spread(mut bits: u64) -> u64 {
    for (shift, mask) in [(16, 0x0f00_00ff), (8, 0x0f00_f00f), (4, 0xc30c_30c3), (2, 0x2_4924_9249)] {
        bits = (bits | bits << shift) & mask;
    }
    bits
}

/// A key for each of `count` boxes, unless many are large, or are crowded into a small part of the whole.
pub(super) fn keys(count: usize, box_of: &(impl Fn(usize) -> Bounds + Sync)) -> Option<Vec<Key>> {
    let sample = Vec::from_iter((0..SAMPLE as u64).map(|at| box_of((at * 2_654_435_761 % count as u64) as usize)));
    // Those that lie outside the sample's box take the places at its walls.
    let around = sample.iter().fold(Bounds::EMPTY, |all, &bounds| join(all, bounds));
    let (side, last) = (around.size().max_element(), f64::from((1 << PLACE_BITS) - 1));
    let is_large = |bounds: &Bounds| bounds.size().cmpgt(DVec3::splat(LARGE * side)).any();
    let code = |bounds: &Bounds| {
        let place = (bounds.center() - around.min) * (last / side);
        let [x, y, z] = place.to_array().map(|part| spread(u64::from(part.min(last) as u32)));
        u64::from(is_large(bounds)) << (3 * PLACE_BITS) | x << 2 | y << 1 | z
    };
    let mut coarse = Vec::from_iter(sample.iter().map(|bounds| code(bounds) >> 9));
    coarse.sort_unstable();
    coarse.dedup();
    let are_small = sample.iter().filter(|bounds| is_large(bounds)).count() as f64 <= LARGE * SAMPLE as f64;
    (are_small && 4 * coarse.len() > 3 * SAMPLE && count >> INDEX_BITS == 0).then(|| {
        (0..count).into_par_iter().map(|index| Key(code(&box_of(index)) << INDEX_BITS | index as u64)).collect()
    })
}

impl Sortable for Key {
    #[inline(always)]
    fn index(&self) -> u32 {
        (self.0 & ((1 << INDEX_BITS) - 1)) as u32
    }

    /// By the highest bit in which they differ.
    #[inline]
    fn divide(keys: &mut [Self], _depth: usize, _quickly: bool) -> usize {
        let bit = keys.iter().fold(0, |differing, key| differing | (key.0 ^ keys[0].0)).ilog2();
        super::split::partition(keys, |key| key.0 >> bit & 1 == 0)
    }
}
