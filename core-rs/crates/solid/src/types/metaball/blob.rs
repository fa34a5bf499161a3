//! Rays through a metaball. A ray takes a few dozen steps however many points there are, and each step is one pass over
//! them all.

use std::f64::consts::{LN_2, LOG2_E};

use glam::{DVec2, DVec3};

use super::{Metaball, MetaballMethod, MetaballPoint};
use crate::local::{Line, LocalShape, append, box_reach, require};
use crate::packet::{greater, lesser};
use crate::roots::sign_changes;
use crate::{Bounds, Segment, SolidError};
use multiversion::multiversion;

/// Points in a batch. Each place in a batch has a sum of its own, so the bits do not depend on the vector width.
const WIDTH: usize = 8;

/// Some points, a column for each of their numbers.
struct Batch {
    position: [[f64; WIDTH]; 3],
    /// The field at a squared distance s is `weight` ÷ s, or for a blob exp(`weight` − `decay` × s).
    weight: [f64; WIDTH],
    decay: [f64; WIDTH],
}

impl Batch {
    fn new(points: &[MetaballPoint], gaussian: bool) -> Self {
        let column =
            |blank: f64, of: &dyn Fn(&MetaballPoint) -> f64| std::array::from_fn(|at| points.get(at).map_or(blank, of));
        let weight = match gaussian {
            true => column(f64::NEG_INFINITY, &|point| point.blobbiness),
            false => column(0.0, &|point| point.strength * point.strength.abs()),
        };
        let position = [0, 1, 2].map(|axis| column(0.0, &|point| point.position[axis]));
        let decay = column(0.0, &|point| point.blobbiness / (point.strength * point.strength));
        Self { position, weight, decay }
    }

    /// How far along a line, whose direction is a unit vector, a point lies, and its squared distance from the line.
    #[inline(always)]
    fn beside(&self, at: usize, line: &Line) -> (f64, f64) {
        let offset = DVec3::new(self.position[0][at], self.position[1][at], self.position[2][at]) - line.origin;
        let along = offset.dot(line.direction);
        (along, (offset - line.direction * along).length_squared())
    }

    /// A point's field at a squared distance, and the share of itself that it loses as that grows.
    #[inline(always)]
    fn field<const GAUSSIAN: bool>(&self, at: usize, squared: f64) -> (f64, f64) {
        let (inverse, exponent) = (1.0 / greater(squared, 1e-100), self.weight[at] - self.decay[at] * squared);
        match GAUSSIAN {
            true => (exp(exponent), self.decay[at]),
            false => (self.weight[at] * inverse, inverse),
        }
    }
}

/// The exponential of −300…300, to 14 digits, and 0 below that. It has no branches, so that it vectorizes.
#[inline(always)]
fn exp(exponent: f64) -> f64 {
    // Adding this rounds to a whole number, and leaves that in the low bits.
    const SHIFT: f64 = (3_u64 << 51) as f64;
    let x = greater(lesser(exponent, 300.0), -300.0);
    let shifted = x * LOG2_E + SHIFT;
    let (rest, mut sum) = (x - (shifted - SHIFT) * LN_2, 0.0);
    for factorial in [39916800.0, 3628800.0, 362880.0, 40320.0, 5040.0, 720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0] {
        sum = sum * rest + 1.0 / factorial;
    }
    let power = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    if exponent > -300.0 { sum * power } else { 0.0 }
}

/// The field at a distance along a line, and its slope.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
#[allow(clippy::needless_range_loop)]
fn slope<const GAUSSIAN: bool>(batches: &[Batch], line: &Line, distance: f64) -> [f64; 2] {
    let mut sums = [[0.0; WIDTH]; 2];
    for batch in batches {
        for at in 0..WIDTH {
            let (along, aside) = batch.beside(at, line);
            let (field, fall) = batch.field::<GAUSSIAN>(at, aside + (along - distance) * (along - distance));
            sums[0][at] += field;
            sums[1][at] += 2.0 * field * fall * (along - distance);
        }
    }
    sums.map(|sum| sum.iter().sum())
}

/// For a stretch of a line: bounds below and above the field, the field half way, and a bound on its second derivative.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
#[allow(clippy::needless_range_loop)]
fn survey<const GAUSSIAN: bool>(batches: &[Batch], line: &Line, low: f64, high: f64) -> [f64; 4] {
    let (mut sums, middle, half) = ([[0.0; WIDTH]; 4], 0.5 * (low + high), 0.5 * (high - low));
    for batch in batches {
        for at in 0..WIDTH {
            let (along, aside) = batch.beside(at, line);
            let gap = (along - middle).abs();
            let least = greater(gap - half, 0.0);
            let (near, fall) = batch.field::<GAUSSIAN>(at, aside + least * least);
            let far = batch.field::<GAUSSIAN>(at, aside + (gap + half) * (gap + half)).0;
            sums[0][at] += lesser(near, far);
            sums[1][at] += greater(near, far);
            sums[2][at] += batch.field::<GAUSSIAN>(at, aside + gap * gap).0;
            sums[3][at] += near.abs() * fall * if GAUSSIAN { 2.0 + 4.0 * fall * least * least } else { 6.0 };
        }
    }
    sums.map(|sum| sum.iter().sum())
}

/// A metaball whose parameters have been checked.
pub struct Blob {
    pub points: Vec<MetaballPoint>,
    batches: Vec<Batch>,
    gaussian: bool,
    threshold: f64,
    pub bounds: Bounds,
    finest: f64,
}

impl Blob {
    pub fn new(metaball: &Metaball) -> Result<Self, SolidError> {
        let Metaball { method, threshold, .. } = *metaball;
        if method == MetaballMethod::Metaball {
            return Err(SolidError::Unsupported(
                "only the isopotential and blob methods of a metaball are defined".into(),
            ));
        }
        let gaussian = method == MetaballMethod::Blob;
        let points: Vec<_> = metaball.points.iter().filter(|point| point.strength != 0.0).cloned().collect();
        require(threshold > 0.0, "its threshold must be positive")?;
        require(!gaussian || points.iter().all(|point| point.blobbiness > 0.0), "its blobbiness must be positive")?;
        // Further than this from every point, the sum is below the threshold.
        let total: f64 = points.iter().map(|point| point.strength.max(0.0).powi(2)).sum();
        let radius = |point: &MetaballPoint| match gaussian {
            true => {
                point.strength.abs() * (1.0 + (points.len() as f64 / threshold).ln() / point.blobbiness).max(0.0).sqrt()
            }
            false => (total / threshold).sqrt(),
        };
        let boxes = points.iter().map(|point| Bounds::around(point.position, DVec3::splat(1.001 * radius(point))));
        require(boxes.clone().all(Bounds::is_finite), "its size is not finite")?;
        let loose = boxes.fold(Bounds::EMPTY, Bounds::union);
        let smallest = points.iter().map(|point| point.strength.abs().min(radius(point))).fold(f64::MAX, f64::min);
        let finest = (smallest / 256.0).max(loose.size().max_element() * 1e-7);
        let batches = points.chunks(WIDTH).map(|points| Batch::new(points, gaussian)).collect();
        let mut blob = Self { points, batches, gaussian, threshold, bounds: Bounds::EMPTY, finest };
        if !loose.is_empty() {
            Blob::cover(&mut blob, loose, 6);
        }
        Ok(blob)
    }

    /// One point's field at a squared distance.
    #[inline]
    fn field(&self, point: &MetaballPoint, squared: f64) -> f64 {
        match self.gaussian {
            true => (point.blobbiness * (1.0 - squared / (point.strength * point.strength))).exp(),
            false => point.strength * point.strength.abs() / squared.max(1e-100),
        }
    }

    /// The threshold less the field at a distance along a line, which is negative inside, and its slope.
    fn level(&self, line: &Line, at: f64) -> (f64, f64) {
        let [field, slope] = if self.gaussian {
            slope::<true>(&self.batches, line, at)
        } else {
            slope::<false>(&self.batches, line, at)
        };
        (self.threshold - field, -slope)
    }

    /// Appends the inside parts between two distances, each given with its level. A stretch is halved until bounds on
    /// the field and on its curvature show that it is all inside, all outside, or crosses the surface just once.
    fn trace(&self, line: &Line, [(low, start), (high, end)]: [(f64, f64); 2], out: &mut Vec<Segment>, first: usize) {
        let survey = if self.gaussian { survey::<true> } else { survey::<false> };
        let [weakest, strongest, between, curvature] = survey(&self.batches, line, low, high);
        let (middle, span) = ((0.5 * (low + high), self.threshold - between), Segment::between((low, 0), (high, 0)));
        let bend = curvature * (high - low) * (high - low);
        let is_monotonic = (end - start).abs() > 0.5 * bend;
        let sag = if is_monotonic { 0.0 } else { bend / 32.0 };
        if strongest < self.threshold || start.min(middle.1).min(end) > sag {
            return;
        }
        if weakest > self.threshold || start.max(middle.1).max(end) < -sag {
            append(out, first, span);
        } else if !is_monotonic && high - low > self.finest && low < middle.0 && middle.0 < high {
            self.trace(line, [(low, start), middle], out, first);
            self.trace(line, [middle, (high, end)], out, first);
        } else {
            let level = |at: f64| match at {
                _ if at == low => (start, f64::NAN),
                _ if at == high => (end, f64::NAN),
                _ => self.level(line, at),
            };
            span.alternate(start < 0.0, &sign_changes(level, &[], low, high), 0, |it| append(out, first, it));
        }
    }

    /// Widens the bounds to hold the eighths of `cell`, `depth` deep, that the solid may touch.
    fn cover(&mut self, cell: Bounds, depth: u32) {
        if self.bounds.union(cell) == self.bounds {
            return;
        }
        let (least, greatest) =
            self.points.iter().fold((self.threshold, self.threshold), |(least, greatest), point| {
                let (below, above) = (cell.min - point.position, point.position - cell.max);
                let reaches = [below.max(above).max(DVec3::ZERO), below.min(above)];
                let [near, far] = reaches.map(|reach| self.field(point, reach.length_squared()));
                (least - near.max(far), greatest - near.min(far))
            });
        if greatest < 0.0 || (least <= 0.0 && depth == 0) {
            self.bounds = self.bounds.union(cell);
        } else if least <= 0.0 {
            cell.corners()
                .into_iter()
                .for_each(|corner| self.cover(Bounds::of_points([corner, cell.center()]), depth - 1));
        }
    }
}

impl LocalShape for Blob {
    fn reach(&self, direction: DVec3) -> f64 {
        box_reach(self.bounds, direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(self.bounds.padded(self.finest));
        if span.exists() && !self.bounds.is_empty() {
            let ends = [span.enter, span.exit].map(|end| (end.distance, self.level(line, end.distance).0));
            self.trace(line, ends, out, out.len());
        }
    }

    fn normal(&self, at: DVec3, _face: u32) -> DVec3 {
        let gradient = |point: &MetaballPoint| {
            let (offset, squared) = (at - point.position, at.distance_squared(point.position));
            let decay =
                if self.gaussian { point.blobbiness / (point.strength * point.strength) } else { squared.recip() };
            offset * decay * self.field(point, squared)
        };
        self.points.iter().map(gradient).sum()
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        crate::shape::spherical_uv(point - self.bounds.center())
    }
}
