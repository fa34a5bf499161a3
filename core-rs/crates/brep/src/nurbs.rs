//! Rational B-splines. Past the ends of its domain, each goes on as its last polynomial does.

use glam::{DVec2, DVec3, DVec4};

use crate::Jet;

/// The highest degree that a curve or a surface may have.
pub const MAX_DEGREE: usize = 31;

/// A degree and its knots: as many as the control points, plus the degree, plus one.
#[derive(Clone, Debug, PartialEq)]
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
    /// The first and the last span that has a length.
    spans: [usize; 2],
}

/// The functions that are not zero at one parameter, from that of control point `first` on.
struct Basis<const N: usize> {
    first: usize,
    values: [f64; N],
    slopes: [f64; N],
}

impl Knots {
    /// Checks that the knots make a basis.
    pub fn new(degree: usize, values: Vec<f64>) -> Result<Self, String> {
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(format!("its degree is {degree}, and must be from 1 to {MAX_DEGREE}"));
        }
        if !values.is_sorted() || values.iter().any(|knot| !knot.is_finite()) {
            return Err("its knots do not rise".into());
        }
        let mut spans = (degree..values.len().saturating_sub(degree + 1)).filter(|&i| values[i] < values[i + 1]);
        let first = spans.next().ok_or("it has too few knots for its degree")?;
        let spans = [first, spans.next_back().unwrap_or(first)];
        Ok(Self { degree, values, spans })
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Every knot, as often as it counts.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many control points go with them.
    pub fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The least and the greatest parameter.
    pub fn domain(&self) -> [f64; 2] {
        [self.values[self.spans[0]], self.values[self.spans[1] + 1]]
    }

    /// The distinct knots of the domain.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks = self.values[self.spans[0]..self.spans[1] + 2].to_vec();
        breaks.dedup();
        breaks
    }

    /// How many functions are not zero in a span. `N` is that very number up to 4, which lets loops be unrolled, and
    /// above that only room for it.
    #[inline(always)]
    fn order<const N: usize>(&self) -> usize {
        if N <= 4 { N } else { N.min(self.degree + 1) }
    }

    #[inline(always)]
    fn basis<const N: usize>(&self, t: f64) -> Basis<N> {
        let ([low, high], order) = (self.spans, self.order::<N>());
        let first = low + self.values[low + 1..=high].partition_point(|&knot| knot <= t) + 1 - order;
        let (knots, mut values, mut slopes) = (&self.values[first..][..2 * order], [0.0; N], [0.0; N]);
        values[0] = 1.0;
        for degree in 1..order {
            let (mut carried, mut carried_slope) = (0.0, 0.0);
            for index in 0..degree {
                let (left, right) = (knots[order + index - degree], knots[order + index]);
                let share = values[index] * (right - left).recip();
                values[index] = carried + (right - t) * share;
                slopes[index] = carried_slope - degree as f64 * share;
                (carried, carried_slope) = ((t - left) * share, degree as f64 * share);
            }
            (values[degree], slopes[degree]) = (carried, carried_slope);
        }
        Basis { first, values, slopes }
    }
}

fn check_points(points: &[DVec4], wanted: usize) -> Result<(), String> {
    if points.len() != wanted {
        return Err(format!("it has {} control points, and its knots call for {wanted}", points.len()));
    }
    match points.iter().all(|point| point.is_finite() && point.w > 0.0) {
        true => Ok(()),
        false => Err("a control point is not a number, or its weight is not positive".into()),
    }
}

/// A curve.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsCurve {
    knots: Knots,
    points: Vec<DVec4>,
    closed: bool,
}

impl NurbsCurve {
    /// Takes control points as (wx, wy, wz, w).
    pub fn new(knots: Knots, points: Vec<DVec4>) -> Result<Self, String> {
        check_points(&points, knots.count())?;
        let mut curve = Self { knots, points, closed: false };
        let [low, high] = curve.knots.domain();
        let [start, middle, end] = [low, 0.5 * (low + high), high].map(|t| curve.evaluate(t).0);
        curve.closed = start.distance(end) < 1e-4 * start.distance(middle);
        Ok(curve)
    }

    /// Straight from each point to the next, with the parameters 0, 1, 2…
    pub fn polyline(points: &[DVec3]) -> Result<Self, String> {
        let knots = (0..points.len() + 2).map(|index| index.min(points.len()).saturating_sub(1) as f64).collect();
        Self::new(Knots::new(1, knots)?, points.iter().map(|point| point.extend(1.0)).collect())
    }

    /// Its degree and knots.
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// Its control points, as (wx, wy, wz, w).
    pub fn points(&self) -> &[DVec4] {
        &self.points
    }

    /// Whether it ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The point and the derivative at `t`.
    pub fn evaluate(&self, t: f64) -> (DVec3, DVec3) {
        match self.knots.degree {
            2 => self.evaluate_in::<3>(t),
            3 => self.evaluate_in::<4>(t),
            ..8 => self.evaluate_in::<8>(t),
            _ => self.evaluate_in::<{ MAX_DEGREE + 1 }>(t),
        }
    }

    fn evaluate_in<const N: usize>(&self, t: f64) -> (DVec3, DVec3) {
        let Basis { first, values, slopes } = self.knots.basis::<N>(t);
        let (sum, slope) = blend(&self.points[first..][..self.knots.order::<N>()], &values, &slopes);
        let (point, scale) = (sum.truncate() * sum.w.recip(), sum.w.recip());
        (point, (slope.truncate() - point * slope.w) * scale)
    }
}

#[inline(always)]
fn blend<const N: usize>(points: &[DVec4], values: &[f64; N], slopes: &[f64; N]) -> (DVec4, DVec4) {
    let terms = points.iter().zip(values.iter().zip(slopes));
    terms.fold((DVec4::ZERO, DVec4::ZERO), |(sum, slope), (&point, (&a, &b))| (sum + point * a, slope + point * b))
}

/// A surface.
#[derive(Clone, Debug, PartialEq)]
pub struct NurbsSurface {
    knots: [Knots; 2],
    points: Vec<DVec4>,
    is_polynomial: bool,
}

impl NurbsSurface {
    /// Takes the knots of u and v, and control points as (wx, wy, wz, w) with v changing fastest.
    pub fn new(knots: [Knots; 2], points: Vec<DVec4>) -> Result<Self, String> {
        check_points(&points, knots[0].count().saturating_mul(knots[1].count()))?;
        Ok(Self { knots, is_polynomial: points.iter().all(|point| point.w == points[0].w), points })
    }

    /// The degrees and knots of u and v.
    pub fn knots(&self) -> &[Knots; 2] {
        &self.knots
    }

    /// Its control points, as (wx, wy, wz, w) with v changing fastest.
    pub fn points(&self) -> &[DVec4] {
        &self.points
    }

    /// Whether all of its weights are the same.
    pub fn is_polynomial(&self) -> bool {
        self.is_polynomial
    }

    /// The point and the derivatives at `at`.
    pub fn evaluate(&self, at: DVec2) -> Jet {
        match self.knots[0].degree {
            1 => self.evaluate_along::<2>(at),
            2 => self.evaluate_along::<3>(at),
            3 => self.evaluate_along::<4>(at),
            ..8 => self.evaluate_along::<8>(at),
            _ => self.evaluate_in::<{ MAX_DEGREE + 1 }, { MAX_DEGREE + 1 }>(at),
        }
    }

    #[inline(always)]
    fn evaluate_along<const U: usize>(&self, at: DVec2) -> Jet {
        match self.knots[1].degree {
            1 => self.evaluate_in::<U, 2>(at),
            2 => self.evaluate_in::<U, 3>(at),
            3 => self.evaluate_in::<U, 4>(at),
            ..8 => self.evaluate_in::<U, 8>(at),
            _ => self.evaluate_in::<{ MAX_DEGREE + 1 }, { MAX_DEGREE + 1 }>(at),
        }
    }

    fn evaluate_in<const U: usize, const V: usize>(&self, at: DVec2) -> Jet {
        let [u_knots, v_knots] = &self.knots;
        let (u, v) = (u_knots.basis::<U>(at.x), v_knots.basis::<V>(at.y));
        let (mut sum, mut du, mut dv) = (DVec4::ZERO, DVec4::ZERO, DVec4::ZERO);
        for row in 0..u_knots.order::<U>() {
            let start = (u.first + row) * v_knots.count() + v.first;
            let (point, slope) = blend(&self.points[start..][..v_knots.order::<V>()], &v.values, &v.slopes);
            (sum, du, dv) = (sum + point * u.values[row], du + point * u.slopes[row], dv + slope * u.values[row]);
        }
        let scale = sum.w.recip();
        let point = sum.truncate() * scale;
        Jet { point, du: (du.truncate() - point * du.w) * scale, dv: (dv.truncate() - point * dv.w) * scale }
    }
}
