//! A ray in a shape's own coordinates, and the parts of it that lie in simple sets. Those have no branches, so that they
//! vectorize.

use glam::DVec3;

use crate::packet::{FAR, greater, lesser};
use crate::roots::{evaluate, real_roots};
use crate::{Bounds, Hit, Segment};

/// A ray whose direction has any length, so that distances along it are still those of the model.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Line {
    #[inline(always)]
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// The part with coordinate `axis` in `low..=high`.
    #[inline(always)]
    pub fn slab(&self, axis: usize, low: f64, high: f64, face: u32) -> Segment {
        let (origin, direction) = (self.origin[axis], self.direction[axis]);
        let (a, b) = ((low - origin) * (1.0 / direction), (high - origin) * (1.0 / direction));
        let (is_level, all) = (direction.abs() < 1e-100, if (low <= origin) & (origin <= high) { FAR } else { -FAR });
        Segment::between(
            (if is_level { -all } else { lesser(a, b) }, face),
            (if is_level { all } else { greater(a, b) }, face),
        )
    }

    /// The part inside a box. A face's number is its axis.
    #[inline(always)]
    pub fn within(&self, bounds: Bounds) -> Segment {
        let Bounds { min, max } = bounds;
        self.slab(0, min.x, max.x, 0).clipped(self.slab(1, min.y, max.y, 1)).clipped(self.slab(2, min.z, max.z, 2))
    }

    /// The part with `normal`·P ≤ `offset`.
    #[inline(always)]
    pub fn below(&self, normal: DVec3, offset: f64, face: u32) -> Segment {
        let (gap, approach) = (offset - normal.dot(self.origin), normal.dot(self.direction));
        let all = if (approach.abs() >= 1e-100) | (gap >= 0.0) { FAR } else { -FAR };
        let enter = if approach <= -1e-100 { gap / approach } else { -all };
        Segment::between((enter, face), (if approach >= 1e-100 { gap / approach } else { all }, face))
    }

    /// The squared distance from the z axis as a polynomial in the distance along the line, the constant first.
    #[inline(always)]
    pub fn axis_distance_squared(&self) -> [f64; 3] {
        let (origin, direction) = (self.origin.truncate(), self.direction.truncate());
        [origin.length_squared(), 2.0 * origin.dot(direction), direction.length_squared()]
    }

    /// The part inside a sphere.
    #[inline(always)]
    pub fn sphere(&self, center: DVec3, radius: f64, face: u32) -> Segment {
        let scale = self.direction.length_squared().recip();
        let middle = (center - self.origin).dot(self.direction) * scale;
        let half = ((radius * radius - self.at(middle).distance_squared(center)) * scale).sqrt();
        Segment::between((middle - half, face), (middle + half, face))
    }

    /// The part of `span` within `radius + slope × z` of the z axis, which must not be negative in `span`.
    #[inline(always)]
    pub fn cone(&self, span: Segment, radius: f64, slope: f64, face: u32) -> Segment {
        let [c, b, a] = self.axis_distance_squared();
        let (start, growth) = (radius + slope * self.origin.z, slope * self.direction.z);
        let [c, b, a] = [c - start * start, b - 2.0 * start * growth, a - growth * growth];
        let discriminant = b * b - 4.0 * a * c;
        let q = -0.5 * (b + greater(discriminant, 0.0).sqrt().copysign(b));
        let (low, high) = (lesser(c / q, q / a), greater(c / q, q / a));
        // A line steeper than the side stays inside in the direction in which the cone opens.
        let near = if a >= 0.0 {
            low
        } else if growth > 0.0 {
            high
        } else {
            -FAR
        };
        let far = if a >= 0.0 {
            high
        } else if growth > 0.0 {
            FAR
        } else {
            low
        };
        let (is_parallel, misses) = ((a == 0.0) & (b == 0.0), (a >= 0.0) & (discriminant <= 0.0));
        let all = if is_parallel & (c <= 0.0) { FAR } else { -FAR };
        span.clipped(Segment::between((if misses { -all } else { near }, face), (if misses { all } else { far }, face)))
    }
}

impl Segment {
    /// Passes on every other stretch between `crossings`, which lie on `face`; the first if `inside`.
    #[inline]
    pub(crate) fn alternate(self, mut inside: bool, crossings: &[f64], face: u32, mut keep: impl FnMut(Self)) {
        let mut enter = self.enter;
        for exit in crossings.iter().map(|&distance| Hit { distance, face }).chain([self.exit]) {
            if inside {
                keep(Self { enter, exit });
            }
            (enter, inside) = (exit, !inside);
        }
    }

    /// Passes on the stretches of this finite segment in which a quadratic is negative.
    #[inline]
    pub(crate) fn where_negative(self, quadratic: [f64; 3], face: u32, mut keep: impl FnMut(Self)) {
        let roots = real_roots(&quadratic, self.enter.distance, self.exit.distance);
        let mut enter = self.enter;
        for exit in roots.iter().map(|&distance| Hit { distance, face }).chain([self.exit]) {
            if evaluate(&quadratic, 0.5 * (enter.distance + exit.distance)).0 < 0.0 {
                keep(Self { enter, exit });
            }
            enter = exit;
        }
    }
}

/// Adds the next segment along a line to those from `first` on, joining it to the last if they touch.
#[inline]
pub fn append(out: &mut Vec<Segment>, first: usize, segment: Segment) {
    match out[first..].last_mut() {
        Some(last) if segment.enter.distance <= last.exit.distance + 1e-9 => last.exit = segment.exit,
        _ => out.push(segment),
    }
}

/// Notes a crossing for [`pair_up`].
#[inline]
pub fn push_hit(out: &mut Vec<Segment>, distance: f64, face: u32) {
    out.push(Segment::between((distance, face), (distance, face)));
}

/// Turns the crossings from `first` on into segments by the even-odd rule, and keeps their parts within `span`.
pub fn pair_up(out: &mut Vec<Segment>, first: usize, span: Segment) {
    out[first..].sort_unstable_by(|a, b| a.enter.distance.total_cmp(&b.enter.distance));
    let mut end = first;
    for index in (first + 1..out.len()).step_by(2) {
        let segment = Segment { enter: out[index - 1].enter, exit: out[index].enter }.clipped(span);
        if segment.enter.distance < segment.exit.distance {
            out[end] = segment;
            end += 1;
        }
    }
    out.truncate(end);
}
