//! Rays through a metaball. A ray takes a few dozen steps however many points there are, and each step is one pass over
//! them all.

use glam::{DVec2, DVec3};

use super::{Metaball, MetaballMethod, MetaballPoint};
use crate::lane_math::exp;
use crate::local::{Line, Lines, LocalShape, append, box_reach, require};
use crate::packet::{LANES, Vectors, greater, lesser};
use crate::roots::sign_changes;
use crate::{Bounds, Layers, Segment, SolidError};
use multiversion::multiversion;

/// Points in a batch. Each place in a batch has a sum of its own, so the bits do not depend on the vector width.
const WIDTH: usize = 8;

/// A point. Its field at a squared distance s is `weight` ÷ s, or for a blob exp(`weight` − `decay` × s).
#[derive(Clone, Copy)]
pub(super) struct Source {
    position: DVec3,
    pub weight: f64,
    decay: f64,
}

impl Source {
    fn new(&MetaballPoint { position, strength, blobbiness }: &MetaballPoint, gaussian: bool) -> Self {
        let weight = if gaussian { blobbiness } else { strength * strength.abs() };
        Self { position, weight, decay: blobbiness / (strength * strength) }
    }

    /// How far along a line, whose direction is a unit vector, it lies, and its squared distance from the line.
    #[inline(always)]
    pub fn beside(&self, line: &Line) -> (f64, f64) {
        let offset = self.position - line.origin;
        let along = offset.dot(line.direction);
        (along, (offset - line.direction * along).length_squared())
    }

    /// Its field at a squared distance, and the share of itself that it loses as that grows.
    #[inline(always)]
    pub fn field<const GAUSSIAN: bool>(&self, squared: f64) -> (f64, f64) {
        let inverse = 1.0 / greater(squared, 1e-100);
        match GAUSSIAN {
            true => (exp(self.weight - self.decay * squared), self.decay),
            false => (self.weight * inverse, inverse),
        }
    }

    /// Half of its field's gradient at a point, reversed.
    #[inline(always)]
    fn pull(&self, gaussian: bool, point: DVec3) -> DVec3 {
        let (offset, squared) = (point - self.position, point.distance_squared(self.position));
        let (field, fall) = if gaussian { self.field::<true>(squared) } else { self.field::<false>(squared) };
        offset * (field * fall)
    }
}

/// Some points, a column for each of their numbers.
struct Batch([[f64; WIDTH]; 5]);

impl Batch {
    fn new(sources: &[Source], gaussian: bool) -> Self {
        let blank = [0.0, 0.0, 0.0, if gaussian { f64::NEG_INFINITY } else { 0.0 }, 0.0];
        let numbers = |it: &Source| [it.position.x, it.position.y, it.position.z, it.weight, it.decay];
        Self(std::array::from_fn(|column| std::array::from_fn(|at| sources.get(at).map_or(blank, numbers)[column])))
    }

    #[inline(always)]
    fn get(&self, at: usize) -> Source {
        let [x, y, z, weight, decay] = &self.0;
        Source { position: DVec3::new(x[at], y[at], z[at]), weight: weight[at], decay: decay[at] }
    }
}

/// The field at a distance along a line, and its slope.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn slope<const GAUSSIAN: bool>(batches: &[Batch], line: &Line, distance: f64) -> [f64; 2] {
    let mut sums = [[0.0; WIDTH]; 2];
    for batch in batches {
        for at in 0..WIDTH {
            let (along, aside) = batch.get(at).beside(line);
            let (field, fall) = batch.get(at).field::<GAUSSIAN>(aside + (along - distance) * (along - distance));
            sums[0][at] += field;
            sums[1][at] += 2.0 * field * fall * (along - distance);
        }
    }
    sums.map(|sum| sum.iter().sum())
}

/// For a stretch of a line: bounds below and above the field, the field half way, and a bound on its second derivative.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn survey<const GAUSSIAN: bool>(batches: &[Batch], line: &Line, low: f64, high: f64) -> [f64; 4] {
    let (mut sums, middle, half) = ([[0.0; WIDTH]; 4], 0.5 * (low + high), 0.5 * (high - low));
    for batch in batches {
        for at in 0..WIDTH {
            let (along, aside) = batch.get(at).beside(line);
            let gap = (along - middle).abs();
            let least = greater(gap - half, 0.0);
            let (near, fall) = batch.get(at).field::<GAUSSIAN>(aside + least * least);
            let far = batch.get(at).field::<GAUSSIAN>(aside + (gap + half) * (gap + half)).0;
            sums[0][at] += lesser(near, far);
            sums[1][at] += greater(near, far);
            sums[2][at] += batch.get(at).field::<GAUSSIAN>(aside + gap * gap).0;
            sums[3][at] += near.abs() * fall * if GAUSSIAN { 2.0 + 4.0 * fall * least * least } else { 6.0 };
        }
    }
    sums.map(|sum| sum.iter().sum())
}

/// A metaball whose parameters have been checked.
pub struct Blob {
    pub points: Vec<MetaballPoint>,
    pub(super) sources: Vec<Source>,
    batches: Vec<Batch>,
    pub(super) gaussian: bool,
    pub(super) threshold: f64,
    pub bounds: Bounds,
    pub(super) finest: f64,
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
        let sources = Vec::from_iter(points.iter().map(|point| Source::new(point, gaussian)));
        let batches = sources.chunks(WIDTH).map(|sources| Batch::new(sources, gaussian)).collect();
        let mut blob = Self { points, sources, batches, gaussian, threshold, bounds: Bounds::EMPTY, finest };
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

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        super::lanes::push_segments(self, lines, out);
    }

    fn normal(&self, at: DVec3, _face: u32) -> DVec3 {
        self.sources.iter().map(|source| source.pull(self.gaussian, at)).sum()
    }

    #[inline(always)]
    fn shading_normals(&self, points: &Vectors, _: &[u64; LANES]) -> Vectors {
        let mut normals = Vectors::ZERO;
        for source in &self.sources {
            match self.gaussian {
                true => (0..LANES).for_each(
                    #[inline(always)]
                    |lane| normals.add(lane, source.pull(true, points.get(lane))),
                ),
                false => (0..LANES).for_each(
                    #[inline(always)]
                    |lane| normals.add(lane, source.pull(false, points.get(lane))),
                ),
            }
        }
        normals
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        crate::shape::spherical_uv(point - self.bounds.center())
    }
}
