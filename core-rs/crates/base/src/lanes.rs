//! Sixteen numbers at a time, one for each ray of a packet.
//!
//! Work on a packet is written as branch-free loops over [`LANES`] inside `#[multiversion]` functions, which the
//! compiler turns into the vector instructions of whichever processor runs them. No fused multiply-add is used, so
//! every processor computes the same bits.

use std::ops::{BitAnd, BitOr, Not};

/// Rays in a packet.
pub const LANES: usize = 16;

/// One number for each ray.
pub type Lanes = [f64; LANES];

/// Keeps arrays of lanes from straddling the cache's lines, which makes loads wait for the stores before them.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Aligned<T>(pub T);

/// The smaller number; `b` if either is NaN. One instruction, unlike [`f64::min`].
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger number; `b` if either is NaN.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Two numbers in rising order. Adding zero keeps the compiler from storing only the lanes that change, which would
/// stall the next load.
#[inline(always)]
pub fn ordered(a: f64, b: f64) -> (f64, f64) {
    (lesser(b, a + 0.0), greater(a, b + 0.0))
}

/// `yes` or `no`. Unlike `if`, it never becomes a branch or a choice of what to load, which do not vectorize.
#[inline(always)]
pub fn pick<T>(condition: bool, yes: T, no: T) -> T {
    std::hint::select_unpredictable(condition, yes, no)
}

/// The nearest whole number, for a size below 2^51. Unlike [`f64::round`], it is never a call.
#[inline(always)]
pub fn rounded(number: f64) -> f64 {
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    number + ROUNDER - ROUNDER
}

/// The least of `lows`, and the greatest of `highs`.
#[inline(always)]
pub fn extremes(lows: &Lanes, highs: &Lanes) -> [f64; 2] {
    let (mut lows, mut highs) = (*lows, *highs);
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            (lows[lane], highs[lane]) =
                (lesser(lows[lane], lows[lane + half]), greater(highs[lane], highs[lane + half]));
        }
    }
    [lows[0], highs[0]]
}

/// Whether `test` holds for some lane. All lanes are tested, so that the loop has no branch.
#[inline(always)]
pub fn any_lane(test: impl Fn(usize) -> bool) -> bool {
    let mut found = 0_u64;
    for lane in 0..LANES {
        found |= u64::from(test(lane));
    }
    found != 0
}

/// The lanes for which `test` holds, one bit each.
#[inline(always)]
pub fn lanes_where(test: impl Fn(usize) -> bool) -> LaneSet {
    // The low byte counts the lanes, only so that the first lane's term is like the others. The compiler would treat a
    // plain bit 0 apart, and then load the other lanes out of step with how they were stored.
    let mut sum = 0_u32;
    for lane in 0..LANES {
        sum += pick(test(lane), (256 << lane) + 1, 0);
    }
    LaneSet(sum >> 8)
}

/// Some of a packet's lanes; iterating gives their indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LaneSet(pub u32);

impl LaneSet {
    /// Every lane.
    pub const ALL: Self = Self((1 << LANES) - 1);

    /// Whether it holds `lane`.
    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        // The upper bit is never set. It keeps lane 0 like the others; see `lanes_where`.
        self.0 & 0x1_0001 << lane != 0
    }

    /// Whether it holds no lane.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The lowest of its lanes.
    #[inline(always)]
    pub fn first(mut self) -> Option<usize> {
        self.next()
    }

    /// Those of these lanes for which `test` holds.
    #[inline(always)]
    pub fn only(self, test: impl Fn(usize) -> bool) -> Self {
        Self(self.fold(0, |bits, lane| bits | u32::from(test(lane)) << lane))
    }
}

impl Iterator for LaneSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        (self.0 != 0).then(|| {
            let lane = self.0.trailing_zeros() as usize % LANES;
            self.0 &= self.0 - 1;
            lane
        })
    }
}

impl BitAnd for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0 ^ Self::ALL.0)
    }
}
