//! Rays through a superellipsoid, in the space where its semi-axes are 1.

use glam::DVec3;
use multiversion::multiversion;

use crate::lane_math::{exp, ln};
use crate::local::implicit::Field;
use crate::local::march::{Marched, march};
use crate::local::{Line, Lines, LocalShape};
use crate::packet::{FAR, LANES, LaneSet, Lanes, any_lane, greater, lanes_where, lesser, pick};
use crate::{Bounds, Layers, Segment};

const AROUND: Bounds = Bounds { min: DVec3::splat(-1.001), max: DVec3::splat(1.001) };
/// The shortest chord that is sure to be found in a shape that is not convex.
const FINEST: f64 = 1.0 / 512.0;
/// Newton's error is about the square of its last step, which is this long.
const LAST_STEP: f64 = 1e-7;
const MOST_STEPS: usize = 100;

/// The unit ball of one p-norm over x and y inside another with z.
pub(super) struct Gauge {
    pub around: f64,
    pub along: f64,
}

/// Scaled by the larger number, so that no power overflows.
fn norm(a: f64, b: f64, power: f64) -> f64 {
    let (small, large) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    if small == 0.0 { large } else { large * (1.0 + (small / large).powf(power)).powf(power.recip()) }
}

/// The logarithm of a norm from those of its two numbers, and its derivative by each of them.
#[inline(always)]
fn log_norm(a: f64, b: f64, power: f64) -> (f64, f64, f64) {
    let ratio = exp(-power * (a - b).abs());
    let (major, minor) = (1.0 / (1.0 + ratio), ratio * (1.0 / (1.0 + ratio)));
    let norm = greater(a, b) + ln(1.0 + ratio) * (1.0 / power);
    (norm, if a > b { major } else { minor }, if a > b { minor } else { major })
}

impl Gauge {
    /// 1 on the surface, and in proportion along lines from the centre.
    pub fn of(&self, point: DVec3) -> f64 {
        norm(norm(point.x, point.y, self.around), point.z, self.along)
    }

    /// The logarithm of that, and its gradient. No coordinate counts as nearer to 0 than `least`.
    #[inline(always)]
    fn logarithm(&self, point: DVec3, least: f64) -> (f64, DVec3) {
        let (x, y, z) = (greater(point.x.abs(), least), greater(point.y.abs(), least), greater(point.z.abs(), least));
        let (flat, by_x, by_y) = log_norm(ln(x), ln(y), self.around);
        let (whole, by_flat, by_z) = log_norm(flat, ln(z), self.along);
        (
            whole,
            DVec3::new(
                by_flat * by_x / x.copysign(point.x),
                by_flat * by_y / y.copysign(point.y),
                by_z / z.copysign(point.z),
            ),
        )
    }

    fn is_convex(&self) -> bool {
        self.around >= 1.0 && self.along >= 1.0
    }

    /// A step of Newton's method from outside a convex shape towards `goal`, which never passes the surface. Gives the
    /// next place, or NaN if the line misses, and whether it has arrived.
    #[inline(always)]
    fn approach(&self, line: &Line, at: f64, goal: f64) -> (f64, bool) {
        let (level, gradient) = self.logarithm(line.at(at), 1e-100);
        // The gauge's excess over 1 as a share of itself, or a hair less.
        let excess = level + 0.5 * level * level;
        let (slope, way) = (gradient.dot(line.direction), goal - at);
        let step = -excess / ((1.0 + excess) * slope);
        let is_short = step * step * line.direction.length_squared() <= LAST_STEP * LAST_STEP;
        let may_hit = (slope * way < 0.0) & (step.abs() <= way.abs());
        (if may_hit { at + step } else { f64::NAN }, is_short | !may_hit)
    }
}

impl LocalShape for Gauge {
    fn reach(&self, direction: DVec3) -> f64 {
        let dual = |power: f64| if power > 1.0 { power / (power - 1.0) } else { f64::INFINITY };
        Self { around: dual(self.around), along: dual(self.along) }.of(direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(AROUND);
        let (mut low, end) = (span.enter.distance, span.exit.distance);
        if !span.exists() {
            return;
        }
        if self.is_convex() {
            let arrive = |start: f64, goal: f64| {
                let steps = std::iter::successors(Some((start, false)), |&(at, has_arrived)| {
                    (!has_arrived).then(|| self.approach(line, at, goal))
                });
                (steps.take(MOST_STEPS).last().map_or(start, |step| step.0), 0)
            };
            return out.extend(Some(Segment::between(arrive(low, end), arrive(end, low))).filter(Segment::exists));
        }
        let field = Field {
            value: |t| self.of(line.at(t)) - 1.0,
            range: |low, high| {
                let (a, b) = (line.at(low).abs(), line.at(high).abs());
                (self.of(a.min(b)) - 1.0, self.of(a.max(b)) - 1.0)
            },
            finest: FINEST * line.direction.length_recip(),
        };
        let first = out.len();
        while low < end {
            let high = next_octant(line, low).min(end);
            field.trace(low, high, out, first);
            low = high;
        }
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        if self.is_convex() { push_convex(self, lines, out) } else { push_pointed(self, lines, out) }
    }

    #[inline(always)]
    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        self.logarithm(point, 1e-12).1
    }
}

/// Where a line next changes octant. Within one, each coordinate is monotonic, and the thin fins of a pointed shape lie
/// on the planes between them.
#[inline(always)]
fn next_octant(line: &Line, from: f64) -> f64 {
    let cuts = -line.origin / line.direction;
    let ahead = |cut: f64| if cut > from { cut } else { FAR };
    lesser(lesser(ahead(cuts.x), ahead(cuts.y)), ahead(cuts.z))
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_convex(gauge: &Gauge, lines: &Lines, out: &mut Layers) {
    let (mut ends, mut is_cut_short) = ([[0.0; LANES]; 2], [0.0; LANES]);
    for lane in 0..LANES {
        let span = lines.get(lane).within(AROUND);
        let (near, far) = lines.searched(lane, span);
        (ends[0][lane], ends[1][lane]) = (if near <= far { span.enter.distance } else { f64::NAN }, span.exit.distance);
        is_cut_short[lane] = near - ends[0][lane];
    }
    let (goals, mut moving) = ([ends[1], ends[0]], [lanes_where(|lane| !ends[0][lane].is_nan()); 2]);
    if lines.first_only && !any_lane(|lane| is_cut_short[lane] > 0.0) {
        moving[1] = LaneSet(0);
    }
    for _ in 0..MOST_STEPS {
        for side in 0..2 {
            if moving[side].is_empty() {
                continue;
            }
            let mut going = [0.0; LANES];
            for lane in 0..LANES {
                let (next, has_arrived) = gauge.approach(&lines.get(lane), ends[side][lane], goals[side][lane]);
                ends[side][lane] = pick(moving[side].has(lane), next, ends[side][lane]);
                going[lane] = if has_arrived { 0.0 } else { 1.0 };
            }
            moving[side] = moving[side] & lanes_where(|lane| going[lane] > 0.0);
        }
        if (moving[0] | moving[1]).is_empty() {
            break;
        }
    }
    lines.push(out, |lane| Segment::between((ends[0][lane], 0), (ends[1][lane], 0)));
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_pointed(gauge: &Gauge, lines: &Lines, out: &mut Layers) {
    march(&Pointed { gauge, lines }, lines, &lines.searched_within(AROUND), out);
}

struct Pointed<'a> {
    gauge: &'a Gauge,
    lines: &'a Lines,
}

impl Marched for Pointed<'_> {
    #[inline(always)]
    fn level(&self, at: &Lanes) -> [Lanes; 2] {
        let (mut values, mut slopes) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let line = self.lines.get(lane);
            let (value, gradient) = self.gauge.logarithm(line.at(at[lane]), 1e-300);
            (values[lane], slopes[lane]) = (value, gradient.dot(line.direction));
        }
        [values, slopes]
    }

    #[inline(always)]
    fn survey(&self, from: &Lanes, to: &Lanes, start: &Lanes) -> (Lanes, LaneSet) {
        let (mut end, mut margin) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let line = self.lines.get(lane);
            let (a, b, is_inside) = (line.at(from[lane]).abs(), line.at(to[lane]).abs(), start[lane] < 0.0);
            // The gauge grows with each coordinate, so one corner of the stretch's box is nearest to the surface.
            let worst = |a: f64, b: f64| if is_inside { greater(a, b) } else { lesser(a, b) };
            let bound = self.gauge.logarithm(DVec3::new(worst(a.x, b.x), worst(a.y, b.y), worst(a.z, b.z)), 1e-300).0;
            let is_monotonic = (a.x <= b.x) & (a.y <= b.y) & (a.z <= b.z) | (a.x >= b.x) & (a.y >= b.y) & (a.z >= b.z);
            end[lane] = self.gauge.logarithm(b, 1e-300).0;
            margin[lane] = if is_monotonic {
                1.0
            } else if is_inside {
                -bound
            } else {
                bound
            };
        }
        (end, lanes_where(|lane| margin[lane] > 0.0))
    }

    #[inline(always)]
    fn finest(&self, lane: usize) -> f64 {
        FINEST * self.lines.get(lane).direction.length_recip()
    }

    #[inline(always)]
    fn stop(&self, lane: usize, from: f64) -> f64 {
        next_octant(&self.lines.get(lane), from)
    }
}
