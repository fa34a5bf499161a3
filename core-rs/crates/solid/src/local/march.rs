//! Surfaces with no closed form, for all lanes in step. Each lane steps along its line, with longer steps while bounds on
//! the field show that it crosses the surface once at the most, and shorter ones where they do not.

use super::Lines;
use crate::lane_roots::{NONE, Search};
use crate::packet::{FAR, LANES, LaneSet, Lanes, Window, any_lane, lanes_where, lesser, pick};
use crate::{Layers, Segment};

/// A function along each line that is negative inside the solid.
pub trait Marched {
    /// The values and the slopes.
    fn level(&self, at: &Lanes) -> [Lanes; 2];

    /// For stretches whose values at the start are known: the values at the end, and the lanes in which the sign is sure
    /// to change once at the most.
    fn survey(&self, from: &Lanes, to: &Lanes, start: &Lanes) -> (Lanes, LaneSet);

    /// A stretch this short is taken to be simple.
    fn finest(&self, lane: usize) -> f64;

    /// The next place past `from` that no stretch may span.
    #[inline(always)]
    fn stop(&self, _lane: usize, _from: f64) -> f64 {
        FAR
    }
}

/// Adds the parts of `range` that are inside.
#[inline(always)]
pub fn march(field: &impl Marched, lines: &Lines, range: &Window, out: &mut Layers) {
    let (mut open, mut from, mut start) = (range.lanes(), range.near, field.level(&range.near)[0]);
    let (mut step, mut entered) = ([0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        step[lane] = 0.25 * (range.far[lane] - from[lane]);
        entered[lane] = if open.has(lane) & (start[lane] < 0.0) { -FAR } else { NONE };
    }
    if lines.first_only {
        open = open & lanes_where(|lane| entered[lane] == NONE);
    }
    while !open.is_empty() {
        let (mut search, mut moving) = (Search::IDLE, open);
        while !moving.is_empty() {
            let mut to = [0.0; LANES];
            for lane in 0..LANES {
                to[lane] = lesser(lesser(from[lane] + step[lane], field.stop(lane, from[lane])), range.far[lane]);
            }
            let (end, simple) = field.survey(&from, &to, &start);
            for lane in 0..LANES {
                let (length, middle) = (to[lane] - from[lane], 0.5 * (from[lane] + to[lane]));
                let is_least = (length <= field.finest(lane)) | (middle <= from[lane]) | (middle >= to[lane]);
                let advances = moving.has(lane) & (simple.has(lane) | is_least);
                let crosses = advances & ((start[lane] < 0.0) != (end[lane] < 0.0));
                search.open(lane, crosses, [from[lane], to[lane]], start[lane] < 0.0, middle);
                from[lane] = pick(advances, to[lane], from[lane]);
                start[lane] = pick(advances, end[lane], start[lane]);
                let shortened = if moving.has(lane) { 0.5 * length } else { step[lane] };
                step[lane] = if advances { 1.5 * step[lane] } else { shortened };
            }
            moving = moving & lanes_where(|lane| !search.is_busy(lane) & (from[lane] < range.far[lane]));
        }
        open = lanes_where(|lane| search.is_busy(lane) & (from[lane] < range.far[lane]) & !lines.first_only);
        for _ in 0..64 {
            if !any_lane(|lane| search.is_busy(lane)) {
                break;
            }
            let [values, slopes] = field.level(&search.at);
            for lane in 0..LANES {
                search.step(lane, (values[lane], slopes[lane]));
            }
        }
        let mut left = [0.0; LANES];
        for lane in 0..LANES {
            let (root, was_inside) = (search.at[lane], entered[lane] < NONE);
            left[lane] = if was_inside & (root < NONE) { entered[lane] } else { NONE };
            entered[lane] = if !was_inside {
                root
            } else if root < NONE {
                NONE
            } else {
                entered[lane]
            };
        }
        lines.push(out, |lane| Segment::between((left[lane], 0), (search.at[lane], 0)));
    }
    lines.push(out, |lane| Segment::between((entered[lane], 0), (FAR, 0)));
}
