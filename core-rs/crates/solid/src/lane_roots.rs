//! Roots for each ray of a packet: the method of [`crate::roots`], with all lanes in step.
//!
//! A lane stops moving once it has converged, so its roots do not depend on the other lanes. A lane's roots come in
//! rising order, and then [`NONE`].

use crate::packet::{Aligned, FAR, LANES, LaneSet, Lanes, any_lane, greater, lanes_where, lesser, pick};

/// In place of a root.
pub(crate) const NONE: f64 = f64::INFINITY;

/// Newton's error is about the square of its last step. That step is this share of the bracket: for a root,
const FOR_ROOT: f64 = 3e-7;
/// and for a turning point, which only has to lie between roots.
const FOR_TURN: f64 = 1e-5;

/// For each lane, a search between a place where a function is negative and one where it is not.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Search {
    below: Lanes,
    above: Lanes,
    /// The best guess, or [`NONE`].
    pub at: Lanes,
    /// The step that is small enough; negative once a lane is done.
    enough: Lanes,
}

impl Search {
    pub const IDLE: Self = Self { below: [0.0; LANES], above: [0.0; LANES], at: [NONE; LANES], enough: [-1.0; LANES] };

    /// Gives one lane a bracket from `start` to `end` and a guess, if it `is_wanted`.
    #[inline(always)]
    pub fn open(&mut self, lane: usize, is_wanted: bool, [start, end]: [f64; 2], is_rising: bool, guess: f64) {
        self.below[lane] = pick(is_wanted, if is_rising { start } else { end }, self.below[lane]);
        self.above[lane] = pick(is_wanted, if is_rising { end } else { start }, self.above[lane]);
        self.at[lane] = pick(is_wanted, guess, self.at[lane]);
        self.enough[lane] = pick(is_wanted, (end - start) * FOR_ROOT, self.enough[lane]);
    }

    /// Takes one lane's step, given the value and the slope at its guess.
    #[inline(always)]
    pub fn step(&mut self, lane: usize, (value, slope): (f64, f64)) {
        let (at, enough) = (self.at[lane], self.enough[lane]);
        let below = pick(value < 0.0, at, self.below[lane]);
        let above = if value < 0.0 { self.above[lane] } else { at };
        let newton = at - value / slope;
        let inside = (newton - below) * (newton - above) <= 0.0;
        let next = if inside { newton } else { 0.5 * (below + above) };
        (self.below[lane], self.above[lane]) = (below, above);
        self.at[lane] = if enough >= 0.0 { next } else { at };
        self.enough[lane] = if inside & ((newton - at).abs() <= enough) { -1.0 } else { enough };
    }

    #[inline(always)]
    pub fn is_busy(&self, lane: usize) -> bool {
        self.enough[lane] >= 0.0
    }
}

/// Brings some searches to their ends. They go side by side, so that one works while another waits for a division.
#[inline(always)]
fn finish<const N: usize>(function: &impl Fn(usize, f64) -> (f64, f64), searches: &mut [Search; N]) {
    for _ in 0..64 {
        for search in searches.iter_mut() {
            for lane in 0..LANES {
                search.step(lane, (*function)(lane, search.at[lane]));
            }
        }
        if !any_lane(|lane| searches[0].is_busy(lane) | searches[N - 1].is_busy(lane)) {
            break;
        }
    }
}

/// The first `most` sign changes, or more, of `function` (value and slope, given the lane). It is monotonic between
/// `ends`, which rise, and it is level at all but the outer two. Also gives the lanes in which it starts negative.
#[inline(always)]
pub(crate) fn sign_changes<const ENDS: usize>(
    function: impl Fn(usize, f64) -> (f64, f64),
    ends: &[Lanes; ENDS],
    most: usize,
) -> ([Lanes; ENDS], LaneSet) {
    let (values, mut roots) = (&mut Aligned([[0.0; LANES]; ENDS]).0, [[NONE; LANES]; ENDS]);
    for (values, ends) in values.iter_mut().zip(ends) {
        for lane in 0..LANES {
            values[lane] = function(lane, ends[lane]).0;
        }
    }
    for first in (0..most.min(ENDS - 1)).step_by(2) {
        // For the next two sign changes: the ends of the stretch, and the values there.
        let (picked, seen) = &mut Aligned(([[[0.0; LANES]; 4]; 2], [-(first as f64); LANES])).0;
        for at in 1..ENDS {
            for lane in 0..LANES {
                let changes = (values[at - 1][lane] < 0.0) != (values[at][lane] < 0.0);
                let stretch = [ends[at - 1][lane], ends[at][lane], values[at - 1][lane], values[at][lane]];
                for (picked, turn) in picked.iter_mut().zip([0.0, 1.0]) {
                    for (picked, number) in picked.iter_mut().zip(stretch) {
                        picked[lane] = pick(seen[lane] == turn, number, picked[lane]);
                    }
                }
                seen[lane] += if changes { 1.0 } else { 0.0 };
            }
        }
        if !any_lane(|lane| seen[lane] > 0.0) {
            break;
        }
        let mut searches = [Search::IDLE; 2];
        for ((search, [start, end, before, after]), turn) in searches.iter_mut().zip(&*picked).zip([0.0, 1.0]) {
            for lane in 0..LANES {
                let level = [start[lane] > ends[0][lane], end[lane] < ends[ENDS - 1][lane]];
                let guess = guess([start[lane], end[lane]], [before[lane], after[lane]], level);
                search.open(lane, seen[lane] > turn, [start[lane], end[lane]], before[lane] < 0.0, guess);
            }
        }
        finish(&function, &mut searches);
        (roots[first], roots[first + 1]) = (searches[0].at, searches[1].at);
        if !any_lane(|lane| seen[lane] > 2.0) {
            break;
        }
    }
    (roots, lanes_where(|lane| values[0][lane] < 0.0))
}

/// Where the root would be on a parabola from the nearer end that is `level`, or on a line if neither is.
#[inline(always)]
fn guess([start, end]: [f64; 2], [before, after]: [f64; 2], level: [bool; 2]) -> f64 {
    let share = before / (before - after);
    let from_end = level[1] & (!level[0] | (share > 0.5));
    let rise = if from_end { 1.0 - share } else { share } * if level[0] & level[1] { 0.45 } else { 1.0 };
    let run = if level[0] | level[1] { rise.sqrt() } else { rise };
    let guess = if from_end { end - run * (end - start) } else { start + run * (end - start) };
    lesser(greater(guess, start), end)
}

/// The roots of a quadratic, clamped to `low..=high` and in order. Those that are not real become `low`.
#[inline(always)]
pub(crate) fn clamped_roots([c, b, a]: [f64; 3], low: f64, high: f64) -> (f64, f64) {
    let sum = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    let (first, second) = (lesser(greater(sum / a, low), high), lesser(greater(c / sum, low), high));
    (lesser(first, second), greater(first, second))
}

/// `low`, the turning points of a quartic, and `high`. `quartic` gives a lane's coefficients, the constant first.
#[inline(always)]
pub(crate) fn quartic_ends(quartic: impl Fn(usize) -> [f64; 5], low: &Lanes, high: &Lanes) -> [Lanes; 5] {
    let (mut slope, mut search, mut ends) = ([[0.0; LANES]; 4], [Search::IDLE], [*low, *low, *low, *low, *high]);
    let cubic = |slope: &[Lanes; 4], lane: usize, x: f64| {
        let (d0, d1, d2, d3) = (slope[0][lane], slope[1][lane], slope[2][lane], slope[3][lane]);
        ((d0 + x * d1) + (x * x) * (d2 + x * d3), d1 + x * (2.0 * d2 + 3.0 * d3 * x))
    };
    for lane in 0..LANES {
        let ([_, c1, c2, c3, c4], low, high) = (quartic(lane), low[lane], high[lane]);
        (slope[0][lane], slope[1][lane], slope[2][lane], slope[3][lane]) = (c1, 2.0 * c2, 3.0 * c3, 4.0 * c4);
        let (left, right) = clamped_roots([c2, 3.0 * c3, 6.0 * c4], low, high);
        let value = |x: f64| cubic(&slope, lane, x).0;
        let (a, b, c, d) = (value(low), value(left), value(right), value(high));
        let changes = |a: f64, b: f64| (a < 0.0) != (b < 0.0);
        // One turning point is sought, between the inflections if it can be, where the cubic is nearly straight.
        let choose = |first: f64, middle: f64, last: f64| {
            if changes(b, c) {
                middle
            } else if changes(a, b) {
                first
            } else {
                last
            }
        };
        let (stretch, values) =
            ([choose(low, left, right), choose(left, right, high)], [choose(a, b, c), choose(b, c, d)]);
        let guess = guess(stretch, values, [stretch[0] > low, stretch[1] < high]);
        search[0].open(lane, changes(values[0], values[1]), stretch, values[0] < 0.0, guess);
        search[0].enough[lane] *= FOR_TURN / FOR_ROOT;
    }
    finish(&|lane, x| cubic(&slope, lane, x), &mut search);
    for lane in 0..LANES {
        // Dividing the cubic by that root leaves a quadratic.
        let (root, low, high) = (search[0].at[lane], low[lane], high[lane]);
        let (root, middle) = (lesser(root, high), slope[2][lane] + slope[3][lane] * root);
        let (left, right) = clamped_roots([slope[1][lane] + middle * root, middle, slope[3][lane]], low, high);
        (ends[1][lane], ends[3][lane]) = (lesser(left, root), greater(right, root));
        ends[2][lane] = lesser(greater(left, root), right);
    }
    ends
}

/// For each lane, the sign changes of `function` (value and slope, given the lane) between `low` and `high`, and whether
/// it starts negative. `quartic` gives its expanded coefficients, the constant first.
#[inline(always)]
pub(crate) fn quartic_roots(
    quartic: impl Fn(usize) -> [f64; 5],
    function: impl Fn(usize, f64) -> (f64, f64),
    low: &Lanes,
    high: &Lanes,
) -> ([Lanes; 5], LaneSet) {
    sign_changes(function, &quartic_ends(quartic, low, high), 4)
}

/// `low`, some turning points, and `high`, as [`sign_changes`] takes them.
#[inline(always)]
pub(crate) fn ends_around<const ENDS: usize>(turns: &[Lanes], low: &Lanes, high: &Lanes) -> [Lanes; ENDS] {
    let mut ends = [*high; ENDS];
    ends[0] = *low;
    for (end, turn) in ends[1..ENDS - 1].iter_mut().zip(turns) {
        for lane in 0..LANES {
            end[lane] = lesser(turn[lane], high[lane]);
        }
    }
    ends
}

/// The ends of each lane's stretch number `index` between `roots`, given the lanes that start `inside`; nothing if no lane
/// has one. An end that is not a root is ∓[`FAR`]. The last of `roots` must be all [`NONE`].
#[inline(always)]
pub(crate) fn stretch(roots: &[Lanes], inside: LaneSet, index: usize) -> Option<[Lanes; 2]> {
    let before = if index == 0 { &[-FAR; LANES] } else { roots.get(2 * index - 1)? };
    let (middle, after) = (roots.get(2 * index)?, roots.get(2 * index + 1).unwrap_or(&[NONE; LANES]));
    let (mut enter, mut exit) = ([0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        enter[lane] = pick(inside.has(lane), before[lane], middle[lane]);
        exit[lane] = lesser(pick(inside.has(lane), middle[lane], after[lane]), FAR);
    }
    if any_lane(|lane| enter[lane] < NONE) { Some([enter, exit]) } else { None }
}
