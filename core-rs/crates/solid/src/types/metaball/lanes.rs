//! A packet through a metaball. Each step of its lanes is one pass over the points.

use std::cell::RefCell;

use multiversion::multiversion;

use super::blob::{Blob, Source};
use crate::Layers;
use crate::local::Lines;
use crate::local::march::{Marched, march};
use crate::packet::{LANES, LaneSet, Lanes, greater, lanes_where, lesser};

/// For each lane, how far along its line a point lies, and its squared distance from the line.
#[repr(C, align(64))]
struct Beside(Lanes, Lanes);

thread_local! {
    static BESIDE: RefCell<Vec<Beside>> = RefCell::default();
}

pub(super) fn push_segments(blob: &Blob, lines: &Lines, out: &mut Layers) {
    let trace = if blob.gaussian { trace::<true> } else { trace::<false> };
    BESIDE.with_borrow_mut(|beside| trace(blob, lines, beside, out));
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn trace<const GAUSSIAN: bool>(blob: &Blob, lines: &Lines, beside: &mut Vec<Beside>, out: &mut Layers) {
    beside.clear();
    for source in &blob.sources {
        let (mut along, mut aside) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            (along[lane], aside[lane]) = source.beside(&lines.get(lane));
        }
        beside.push(Beside(along, aside));
    }
    march(&Field::<GAUSSIAN> { blob, beside }, lines, &lines.searched_within(blob.bounds.padded(blob.finest)), out);
}

struct Field<'a, const GAUSSIAN: bool> {
    blob: &'a Blob,
    beside: &'a [Beside],
}

impl<const GAUSSIAN: bool> Marched for Field<'_, GAUSSIAN> {
    #[inline(always)]
    fn level(&self, at: &Lanes) -> [Lanes; 2] {
        let (mut values, mut slopes, threshold) = ([0.0; LANES], [0.0; LANES], self.blob.threshold);
        for (source, Beside(along, aside)) in self.blob.sources.iter().zip(self.beside) {
            for lane in 0..LANES {
                let past = at[lane] - along[lane];
                let (field, fall) = source.field::<GAUSSIAN>(aside[lane] + past * past);
                values[lane] += field;
                slopes[lane] += field * fall * past;
            }
        }
        // With these slopes Newton's steps are those for one over the field's square root, which is nearly straight.
        for lane in 0..LANES {
            slopes[lane] *= (threshold + (threshold * values[lane]).sqrt()) / values[lane];
            values[lane] = threshold - values[lane];
        }
        [values, slopes]
    }

    #[inline(always)]
    fn survey(&self, from: &Lanes, to: &Lanes, start: &Lanes) -> (Lanes, LaneSet) {
        // The field at the end, bounds below and above it, and bounds on how much it curves down and up.
        let [mut end, mut weakest, mut strongest, mut down, mut up] = [[0.0; LANES]; 5];
        for (source @ &Source { weight, .. }, Beside(along, aside)) in self.blob.sources.iter().zip(self.beside) {
            let repels = !GAUSSIAN && weight < 0.0;
            for lane in 0..LANES {
                let (before, after) = (from[lane] - along[lane], to[lane] - along[lane]);
                let (least, most) = (greater(greater(before, -after), 0.0), greater(-before, after));
                let (near, fall) = source.field::<GAUSSIAN>(aside[lane] + least * least);
                let far = source.field::<GAUSSIAN>(aside[lane] + most * most).0;
                end[lane] += source.field::<GAUSSIAN>(aside[lane] + after * after).0;
                weakest[lane] += lesser(near, far);
                strongest[lane] += greater(near, far);
                // A point's field curves down only about its peak.
                let (bend, spread) = (near.abs() * fall, if GAUSSIAN { 4.0 } else { 8.0 } * fall * least * least);
                down[lane] += bend * if repels { 6.0 } else { greater(2.0 - spread, 0.0) };
                up[lane] += bend * if GAUSSIAN { 2.0 + spread } else { 6.0 };
            }
        }
        let (threshold, mut margin) = (self.blob.threshold, [0.0; LANES]);
        for lane in 0..LANES {
            end[lane] = threshold - end[lane];
            let (a, b, square) = (start[lane], end[lane], 0.5 * (to[lane] - from[lane]) * (to[lane] - from[lane]));
            // The field must curve by this much to go from an end to the threshold and back, or to turn at all.
            let outside = greater(a, 0.0).sqrt() + greater(b, 0.0).sqrt();
            let inside = greater(-a, 0.0).sqrt() + greater(-b, 0.0).sqrt();
            let too_straight = greater(outside * outside - down[lane] * square, inside * inside - up[lane] * square);
            let monotonic = (a - b).abs() - greater(down[lane], up[lane]) * square;
            let one_sided = greater(threshold - strongest[lane], weakest[lane] - threshold);
            margin[lane] = greater(greater(too_straight, monotonic), one_sided);
        }
        (end, lanes_where(|lane| margin[lane] > 0.0))
    }

    #[inline(always)]
    fn finest(&self, _lane: usize) -> f64 {
        self.blob.finest
    }
}
