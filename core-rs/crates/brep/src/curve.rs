//! Exact curves.

use std::f64::consts::{FRAC_PI_4, TAU};
use std::sync::Arc;

use glam::DVec3;

use crate::{NurbsCurve, Surface};

/// A curve in space, as a function of `t`.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "each formula says what its terms are")]
pub enum Curve {
    /// `origin + t direction`.
    Line { origin: DVec3, direction: DVec3 },
    /// `center + x cos t + y sin t`; a circle if `x` and `y` are square to each other and equally long.
    Ellipse { center: DVec3, x: DVec3, y: DVec3 },
    /// `center + x cosh t + y sinh t`.
    Hyperbola { center: DVec3, x: DVec3, y: DVec3 },
    /// `apex + x t² + y t`.
    Parabola { apex: DVec3, x: DVec3, y: DVec3 },
    /// A rational B-spline. One that is closed repeats past its domain.
    Nurbs(Arc<NurbsCurve>),
    /// The point of a surface whose u and v are the x and y of a curve.
    OnSurface(Arc<(Surface, Curve)>),
}

impl From<NurbsCurve> for Curve {
    fn from(curve: NurbsCurve) -> Self {
        Self::Nurbs(Arc::new(curve))
    }
}

impl Curve {
    /// The line that is at `start` at 0 and at `end` at 1.
    pub fn between(start: DVec3, end: DVec3) -> Self {
        Self::Line { origin: start, direction: end - start }
    }

    /// The point at `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        self.evaluate(t).0
    }

    /// The point and the derivative at `t`.
    pub fn evaluate(&self, t: f64) -> (DVec3, DVec3) {
        match *self {
            Self::Line { origin, direction } => (origin + direction * t, direction),
            Self::Ellipse { center, x, y } => {
                let (sin, cos) = t.sin_cos();
                (center + x * cos + y * sin, y * cos - x * sin)
            }
            Self::Hyperbola { center, x, y } => (center + x * t.cosh() + y * t.sinh(), x * t.sinh() + y * t.cosh()),
            Self::Parabola { apex, x, y } => (apex + x * (t * t) + y * t, x * (2.0 * t) + y),
            Self::Nurbs(ref curve) => {
                let [low, high] = curve.knots().domain();
                let repeats = curve.is_closed() && !(low..=high).contains(&t);
                curve.evaluate(if repeats { low + (t - low).rem_euclid(high - low) } else { t })
            }
            Self::OnSurface(ref pair) => {
                let (at, slope) = pair.1.evaluate(t);
                let jet = pair.0.evaluate(at.truncate());
                (jet.point, jet.du * slope.x + jet.dv * slope.y)
            }
        }
    }

    /// The least and the greatest parameter, which may be infinite.
    pub fn domain(&self) -> [f64; 2] {
        match self {
            Self::Ellipse { .. } => [0.0, TAU],
            Self::Nurbs(curve) => curve.knots().domain(),
            Self::OnSurface(pair) => pair.1.domain(),
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        }
    }

    /// The length of the domain, if the curve repeats after it.
    pub fn period(&self) -> Option<f64> {
        match self {
            Self::Ellipse { .. } => Some(TAU),
            Self::Nurbs(curve) if curve.is_closed() => Some(self.domain()[1] - self.domain()[0]),
            Self::OnSurface(pair) => pair.1.period(),
            _ => None,
        }
    }

    /// Parameters from one end of `range` to the other, between which the curve is smooth and turns little.
    pub fn breaks(&self, range: [f64; 2]) -> Vec<f64> {
        let (low, high) = (range[0].min(range[1]), range[0].max(range[1]));
        let mut breaks = match self {
            Self::Line { .. } => vec![low, high],
            Self::Ellipse { .. } => {
                divided(&[low, high], ((high - low) / FRAC_PI_4 - 1e-6).clamp(1.0, 64.0).ceil() as usize)
            }
            Self::Hyperbola { .. } | Self::Parabola { .. } => divided(&[low, high], 8),
            Self::Nurbs(curve) => {
                let (knots, margin) = (curve.knots().breaks(), 1e-9 * (high - low));
                let shifts = self.period().map_or(vec![0.0], |period| {
                    let first = ((low - knots[0]) / period).floor();
                    vec![first * period, (first + 1.0) * period]
                });
                let inner = shifts.iter().flat_map(|shift| knots[1..].iter().map(move |knot| knot + shift));
                let inner = inner.filter(|&knot| low + margin < knot && knot < high - margin);
                let spans: Vec<f64> = [low].into_iter().chain(inner).chain([high]).collect();
                divided(&spans, pieces_of_span(curve.knots().degree(), spans.len() - 1))
            }
            Self::OnSurface(pair) => {
                let breaks = pair.1.breaks([low, high]);
                divided(&breaks, 16_usize.div_ceil(breaks.len()))
            }
        };
        if range[0] > range[1] {
            breaks.reverse();
        }
        breaks
    }

    /// The parameter in the domain at which the curve is nearest to `point`.
    pub fn closest(&self, point: DVec3) -> f64 {
        match *self {
            Self::Line { origin, direction } => (point - origin).dot(direction) / direction.length_squared(),
            Self::Ellipse { center, x, y } => {
                let along = |axis: DVec3| (point - center).dot(axis) / axis.length_squared();
                along(y).atan2(along(x)).rem_euclid(TAU)
            }
            Self::Hyperbola { center, y, .. } => ((point - center).dot(y) / y.length_squared()).asinh(),
            Self::Parabola { apex, y, .. } => (point - apex).dot(y) / y.length_squared(),
            _ => self.closest_within(point, self.domain().map(|end| end.clamp(-1e6, 1e6))),
        }
    }

    /// The parameter in `range`, which must be finite, at which the curve is nearest to `point`.
    pub fn closest_within(&self, point: DVec3, range: [f64; 2]) -> f64 {
        let miss = |t: f64| self.point(t).distance_squared(point);
        if let Some(end) = range.into_iter().find(|&end| miss(end) < 1e-14) {
            return end;
        }
        if matches!(self, Self::Line { .. }) {
            return self.closest(point).max(range[0].min(range[1])).min(range[0].max(range[1]));
        }
        let breaks = divided(&self.breaks([range[0].min(range[1]), range[0].max(range[1])]), 2);
        let points: Vec<DVec3> = breaks.iter().map(|&t| self.point(t)).collect();
        let nearest = points.iter().map(|other| other.distance(point)).fold(f64::INFINITY, f64::min);
        let mut best = (f64::INFINITY, range[0]);
        for (ends, span) in points.windows(2).zip(breaks.windows(2)) {
            if ends[0].distance(point).min(ends[1].distance(point)) > nearest + ends[0].distance(ends[1]) {
                continue;
            }
            let mut t = 0.5 * (span[0] + span[1]);
            for _ in 0..20 {
                let (on, slope) = self.evaluate(t);
                let next = (t + (point - on).dot(slope) / slope.length_squared()).clamp(span[0], span[1]);
                let settled = (next - t).abs() <= 1e-12 * (span[1] - span[0]);
                t = if next.is_nan() { t } else { next };
                if settled {
                    break;
                }
            }
            best = if miss(t) < best.0 { (miss(t), t) } else { best };
        }
        best.1
    }

    /// The range that runs from `start` to `end`, with the parameter rising if `forward`. On a closed curve, two
    /// points that are the same mean all the way round.
    pub fn range_between(&self, start: DVec3, end: DVec3, forward: bool) -> [f64; 2] {
        let [low, high] = self.domain();
        let all_but_closes = || self.point(low).distance(self.point(high)) < 0.1 && self.period().is_none();
        if start == end && low.is_finite() && all_but_closes() {
            return if forward { [low, high] } else { [high, low] };
        }
        self.range_from(self.closest(start), self.closest(end), forward)
    }

    /// The same, given the two parameters.
    pub fn range_from(&self, from: f64, to: f64, forward: bool) -> [f64; 2] {
        let (Some(period), sense) = (self.period(), if forward { 1.0 } else { -1.0 }) else { return [from, to] };
        let turn = ((to - from) * sense).rem_euclid(period);
        [from, from + sense * if turn < 1e-9 * period { period } else { turn }]
    }
}

/// Into how many pieces each of `spans` polynomials must be cut before a few samples show all its bends.
pub(crate) fn pieces_of_span(degree: usize, spans: usize) -> usize {
    if degree == 1 { 1 } else { (degree / 2).max(degree.div_ceil(spans)) }
}

/// `breaks`, with each step cut into equal `pieces`.
pub(crate) fn divided(breaks: &[f64], pieces: usize) -> Vec<f64> {
    let steps = breaks
        .windows(2)
        .flat_map(|pair| (0..pieces).map(move |piece| pair[0] + (pair[1] - pair[0]) * (piece as f64 / pieces as f64)));
    steps.chain(breaks.last().copied()).collect()
}
