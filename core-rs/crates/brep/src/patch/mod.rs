//! Nearly flat pieces of a surface that has no closed form, and where a line meets them.

mod bundle;
mod fit;
mod samples;

use std::sync::OnceLock;

use glam::{DMat3, DVec2, DVec3};

pub use self::bundle::{Bundle, Roots};
use self::fit::Fit;
use self::samples::Samples;
use crate::{Chart, Jet, Site, Trim};

/// A patch's derivatives turn by no more than about this angle.
const MOST_TURN: f64 = 0.45;
const MOST_SPLITS: u32 = 14;
/// How often a patch is halved for a line that grazes it,
const MOST_HALVINGS: u32 = 12;
/// and how many of those halvings are kept for the next line.
const KEPT_HALVINGS: u32 = 6;

/// A place where a line meets a surface.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// Along the line.
    pub distance: f64,
    /// On the surface.
    pub at: DVec2,
    /// Whether the line runs against the surface's normal.
    pub front: bool,
}

/// A rectangle of parameter space, and a slanted box that holds its part of the surface.
#[derive(Clone, Debug)]
pub struct Patch {
    low: DVec2,
    high: DVec2,
    center: DVec3,
    /// Turns the box into the cube from −1 to 1, with u along x and v along y.
    to_cube: DMat3,
    /// The middle and half the range of the surface's slopes in the cube, along x and y.
    slopes: [DVec2; 2],
    size: f64,
    /// Whether it bends more along v than along u; `None` if it is flat.
    bends_along_v: Option<bool>,
    halves: OnceLock<Box<[Patch; 2]>>,
    fit: OnceLock<Option<Box<Fit>>>,
    site: OnceLock<Site>,
}

fn halves(low: DVec2, high: DVec2, axis: usize) -> [[DVec2; 2]; 2] {
    let (mut middle_low, mut middle_high) = (low, high);
    middle_low[axis] = 0.5 * (low[axis] + high[axis]);
    middle_high[axis] = middle_low[axis];
    [[low, middle_high], [middle_low, high]]
}

impl Patch {
    /// Patches that cover a face and its bands of doubt, each with the corners of an upright box around it. None is split
    /// to be smaller than `pad` millimetres.
    pub fn covering(chart: &Chart, trim: &Trim, pad: f64) -> Vec<(Self, [DVec3; 2])> {
        let [us, vs] = [0, 1].map(|axis| {
            let ([low, high], [start, end]) = (chart.domain[axis], trim.window().map(|corner| corner[axis]));
            let is_open = |side: usize| !chart.periodic[axis] && !chart.poles[axis][side];
            let range = [if is_open(0) { low.max(start) } else { low }, if is_open(1) { high.min(end) } else { high }];
            let mut breaks = chart.surface.breaks(axis, range);
            // The bands of doubt reach past the end of the domain, where the surface goes on as its last span does.
            for (side, outer, inner) in [(0, 0, 1), (1, breaks.len() - 1, breaks.len() - 2)] {
                let (step, wanted) = (breaks[outer] - breaks[inner], trim.widest_band()[axis]);
                if is_open(side) && range[side] == chart.domain[axis][side] {
                    breaks[outer] += wanted.min(0.25 * step.abs()).copysign(step);
                }
            }
            breaks
        });
        let spans = us.windows(2).flat_map(|u| vs.windows(2).map(|v| [0, 1].map(|end| DVec2::new(u[end], v[end]))));
        let mut waiting: Vec<([DVec2; 2], u32)> = spans.map(|corners| (corners, 0)).collect();
        let mut patches = Vec::new();
        while let Some(([low, high], splits)) = waiting.pop() {
            if !low.cmplt(high).all() || !trim.touches(low, high) {
                continue;
            }
            let samples = Samples::new(chart, low, high);
            let turns = samples.turns();
            let axis = usize::from(turns[1] > turns[0]);
            let is_speck = samples.jets[0][0].point.distance(samples.jets[1][1].point) < pad;
            if turns[axis] > MOST_TURN && splits < MOST_SPLITS && !is_speck && patches.len() < 256 * us.len() * vs.len()
            {
                waiting.extend(halves(low, high, axis).map(|half| (half, splits + 1)));
            } else {
                patches.push((samples.patch(), samples.bounds()));
            }
        }
        patches
    }

    /// The middle of its rectangle.
    pub fn middle(&self) -> DVec2 {
        (self.low + self.high) * 0.5
    }

    /// Grows the box from `corners[0]` to `corners[1]` to hold the face's part of the patch, and little more.
    pub fn grow(&self, chart: &Chart, trim: &Trim, corners: &mut [DVec3; 2]) {
        let mut waiting = vec![([self.low, self.high], 0)];
        while let Some(([low, high], depth)) = waiting.pop() {
            let samples = Samples::new(chart, low, high);
            let [least, most] = if depth == 3 { samples.summits(trim) } else { samples.bounds() };
            let excess = (corners[0] - least).max(most - corners[1]).max_element();
            if depth == 3 || excess <= 1e-3 * (corners[1] - corners[0]).max_element() {
                *corners = [corners[0].min(least), corners[1].max(most)];
            } else {
                let quarters = halves(low, high, 0).into_iter().flat_map(|[low, high]| halves(low, high, 1));
                let parts = quarters.filter(|&[low, high]| trim.touches(low, high));
                waiting.extend(parts.map(|part| (part, depth + 1)));
            }
        }
    }

    /// Whether the face's part of the patch may reach into the box `center` + `axes` · u, for u from −1 to 1. If so, it
    /// gives a normal there, and about how far the surface turns from that.
    pub fn reaches(&self, chart: &Chart, trim: &Trim, center: DVec3, axes: &DMat3) -> Option<(DVec3, f64)> {
        self.reaches_at(chart, trim, center, axes, 0)
    }

    fn reaches_at(&self, chart: &Chart, trim: &Trim, center: DVec3, axes: &DMat3, depth: u32) -> Option<(DVec3, f64)> {
        let (middle, sides) = (self.to_cube * (center - self.center), self.to_cube * *axes);
        let reach = sides.x_axis.abs() + sides.y_axis.abs() + sides.z_axis.abs();
        if (middle.abs() - reach).max_element() > 1.0 || self.site(trim) == Site::Outside {
            return None;
        }
        // Halving helps only while the patch's box is thick beside the other.
        if self.bends_along_v.is_none() || depth == KEPT_HALVINGS || reach.z >= 4.0 {
            return Some((self.to_cube.row(2), MOST_TURN * reach.truncate().max_element().clamp(1e-6, 1.0)));
        }
        self.kept_halves(chart, depth).iter().find_map(|half| half.reaches_at(chart, trim, center, axes, depth + 1))
    }

    #[inline]
    fn site(&self, trim: &Trim) -> Site {
        *self.site.get_or_init(|| trim.site(self.low, self.high))
    }

    /// They do not depend on who asks first, so neither does any answer.
    fn kept_halves(&self, chart: &Chart, depth: u32) -> &[Self; 2] {
        self.halves.get_or_init(|| Box::new(self.halved(chart, self.bends_along_v.unwrap_or(depth % 2 == 1))))
    }

    fn halved(&self, chart: &Chart, along_v: bool) -> [Self; 2] {
        halves(self.low, self.high, along_v.into()).map(|[low, high]| Samples::new(chart, low, high).patch())
    }

    /// Reports each place where a line meets the patch, and maybe some beside it, or one twice. Says whether it is sure
    /// that there are no more. `direction` is a unit vector.
    #[inline]
    pub fn cross(&self, chart: &Chart, origin: DVec3, direction: DVec3, found: &mut dyn FnMut(Root)) -> bool {
        self.search(chart, [origin, direction], 0, found)
    }

    fn search(&self, chart: &Chart, line: [DVec3; 2], depth: u32, found: &mut dyn FnMut(Root)) -> bool {
        let (start, heading) = (self.to_cube * (line[0] - self.center), self.to_cube * line[1]);
        let (a, b) = ((-1.0 - start) / heading, (1.0 - start) / heading);
        let (near, far) = (a.min(b).max_element(), a.max(b).min_element());
        if near > far || near.is_nan() {
            return true;
        }
        // A line that is steeper than all of the surface meets it once at the most.
        let [slope, spread] = self.slopes;
        let is_steep = (heading.z - slope.dot(heading.truncate())).abs() > spread.dot(heading.truncate().abs());
        let axis = if is_steep { Some(depth % 2 == 1) } else { self.bends_along_v };
        let axis = axis.filter(|_| depth < MOST_HALVINGS);
        if is_steep || axis.is_none() {
            let guess = (start + heading * (0.5 * (near + far))).truncate().clamp(DVec2::NEG_ONE, DVec2::ONE);
            if let Some(root) = self.settle(chart, line, self.middle() + guess * (self.high - self.low) * 0.49) {
                // A root well outside the patch says nothing of what is inside.
                if (root.at - self.middle()).abs().cmple((self.high - self.low) * 0.56).all() {
                    found(root);
                    return true;
                } else if axis.is_none() {
                    return true;
                }
            }
        }
        let Some(axis) = axis else { return !is_steep };
        let [first, second] =
            if depth < KEPT_HALVINGS { self.kept_halves(chart, depth) } else { &self.halved(chart, axis) };
        first.search(chart, line, depth + 1, found) & second.search(chart, line, depth + 1, found)
    }

    /// Newton's method, for as long as it stays near the patch.
    fn settle(&self, chart: &Chart, [origin, direction]: [DVec3; 2], mut at: DVec2) -> Option<Root> {
        let (middle, span) = (self.middle(), self.high - self.low);
        for _ in 0..10 {
            let Jet { point, du, dv } = chart.evaluate(at);
            let (miss, across_u, across_v) = (origin - point, dv.cross(direction), direction.cross(du));
            let volume = du.dot(across_u);
            let step = DVec2::new(miss.dot(across_u), miss.dot(across_v)) / volume;
            let moved = du * step.x + dv * step.y;
            // The error after a step is about the square of the step.
            if step.abs().cmplt(span * 1e-4).all() || moved.length() < 1e-9 * self.size {
                return Some(Root { distance: (moved - miss).dot(direction), at: at + step, front: volume < 0.0 });
            }
            at += step / (2.0 * (step / span).abs().max_element()).max(1.0);
            if !(at - middle).abs().cmple(span).all() {
                break;
            }
        }
        None
    }
}
