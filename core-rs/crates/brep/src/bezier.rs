//! Any curve or surface as a rational B-spline: exactly where that can be, and otherwise by fitting cubics.

use std::f64::consts::FRAC_PI_2;
use std::iter::repeat_n;

use glam::{DVec2, DVec3, DVec4};

use crate::curve::divided;
use crate::{Curve, Knots, NurbsCurve, NurbsSurface, Surface};

/// A fit strays by no more than this share of the size of what it stands for.
const FIT_SHARE: f64 = 1e-7;
const MOST_HALVINGS: u32 = 12;
const MOST_PIECES: usize = 4096;
const MOST_PATCHES: usize = 1 << 14;

/// The control points of one rational polynomial, as (wx, wy, wz, w).
type Piece = Vec<DVec4>;

/// The polar form of the span that holds `t`: de Boor's algorithm, with an argument of its own at each level.
pub(crate) fn blossom(knots: &Knots, t: f64, point: impl Fn(usize) -> DVec4, argument: impl Fn(usize) -> f64) -> DVec4 {
    let (degree, values, [low, high]) = (knots.degree(), knots.values(), knots.domain());
    let first = values.partition_point(|&knot| knot <= t.max(low) && knot < high) - 1 - degree;
    let mut work: Piece = (first..=first + degree).map(point).collect();
    for level in 0..degree {
        for index in (level + 1..=degree).rev() {
            let (left, right) = (values[first + index], values[first + index + degree - level]);
            work[index] = work[index - 1].lerp(work[index], (argument(level) - left) / (right - left));
        }
    }
    work[degree]
}

/// The same polynomial, written with one more control point.
fn elevated(piece: &[DVec4]) -> Piece {
    let count = piece.len();
    let point = |at: usize| piece[at.min(count - 1)].lerp(piece[at.saturating_sub(1)], at as f64 / count as f64);
    (0..=count).map(point).collect()
}

impl Knots {
    /// Knots at which polynomials meet end to end.
    pub fn meeting_at(breaks: &[f64], degree: usize) -> Result<Self, String> {
        let inner = breaks.iter().flat_map(|&knot| repeat_n(knot, degree));
        Self::new(degree, breaks.first().copied().into_iter().chain(inner).chain(breaks.last().copied()).collect())
    }
}

/// The control points of the cubic through four evenly spaced points.
fn cubic([a, b, c, d]: [DVec3; 4]) -> [DVec3; 4] {
    let inner = |a: DVec3, b: DVec3, c: DVec3, d: DVec3| a + ((b - a) * 18.0 - (c - a) * 9.0 + (d - a) * 2.0) / 6.0;
    [a, inner(a, b, c, d), inner(d, c, b, a), d]
}

impl NurbsCurve {
    /// The curve that runs along each stretch in turn. Each should start where the last one ends.
    pub fn joined<'a>(stretches: impl IntoIterator<Item = (&'a Curve, [f64; 2])>) -> Result<Self, String> {
        let mut pieces = Vec::new();
        for (curve, range) in stretches {
            pieces.extend(curve.pieces(range)?);
        }
        let degree = pieces.iter().map(|piece| piece.len() - 1).max().unwrap_or(1);
        let (mut breaks, mut points) = (vec![0.0], Vec::<DVec4>::new());
        for mut piece in pieces {
            let plain = |point: DVec4| point.truncate() / point.w;
            let length: f64 = piece.windows(2).map(|pair| plain(pair[0]).distance(plain(pair[1]))).sum();
            if length > 1e-10 {
                (piece.len()..=degree).for_each(|_| piece = elevated(&piece));
                let weight = points.pop().map_or(1.0, |last| last.w / piece[0].w);
                points.extend(piece.iter().map(|&point| point * weight));
                breaks.push(breaks[breaks.len() - 1] + length);
            }
        }
        Self::new(Knots::meeting_at(&breaks, degree).map_err(|_| "it has no length")?, points)
    }

    /// Cubics that follow `point`, with the same parameter, between rising `breaks`. A cubic is halved until
    /// `is_near` accepts its points beside the true ones.
    pub fn fitted(
        breaks: &[f64],
        point: impl Fn(f64) -> DVec3,
        is_near: impl Fn(DVec3, DVec3) -> bool,
    ) -> Result<Self, String> {
        let (mut knots, mut points) = (breaks[..breaks.len().min(1)].to_vec(), Vec::new());
        let mut pending: Vec<_> = breaks.windows(2).rev().map(|pair| (pair[0], pair[1], 0)).collect();
        while let Some((from, to, halvings)) = pending.pop() {
            let at = |share: f64| point(from + share * (to - from));
            let [a, b, c, d] = cubic([point(from), at(1.0 / 3.0), at(2.0 / 3.0), point(to)]);
            let own = |s: f64| a.lerp(b, s).lerp(b.lerp(c, s), s).lerp(b.lerp(c, s).lerp(c.lerp(d, s), s), s);
            let must_do = halvings == MOST_HALVINGS || knots.len() > MOST_PIECES;
            if must_do || [0.13, 0.5, 0.87].into_iter().all(|share| is_near(own(share), at(share))) {
                points.pop();
                points.extend([a, b, c, d].map(|point| point.extend(1.0)));
                knots.push(to);
            } else {
                pending.extend([(0.5 * (from + to), to, halvings + 1), (from, 0.5 * (from + to), halvings + 1)]);
            }
        }
        Self::new(Knots::meeting_at(&knots, 3)?, points)
    }

    /// The curve whose control points `place` has moved. It must be an affine map.
    pub fn mapped(&self, place: impl Fn(DVec3) -> DVec3) -> Result<Self, String> {
        Self::new(self.knots().clone(), mapped(self.points(), place))
    }
}

pub(crate) fn mapped(points: &[DVec4], place: impl Fn(DVec3) -> DVec3) -> Vec<DVec4> {
    points.iter().map(|point| place(point.truncate() / point.w).extend(1.0) * point.w).collect()
}

impl Curve {
    /// The stretch from one end of the finite `range` to the other, over a domain of its own.
    pub fn to_nurbs(&self, range: [f64; 2]) -> Result<NurbsCurve, String> {
        NurbsCurve::joined([(self, range)])
    }

    /// Cubics that follow `range` with the same parameter.
    pub(crate) fn fitted(&self, range: [f64; 2]) -> Result<NurbsCurve, String> {
        let breaks = self.breaks([range[0].min(range[1]), range[0].max(range[1])]);
        let length: f64 = breaks.windows(2).map(|pair| self.point(pair[0]).distance(self.point(pair[1]))).sum();
        NurbsCurve::fitted(&breaks, |t| self.point(t), |a, b| a.distance(b) <= FIT_SHARE * length + 1e-10)
    }

    fn pieces(&self, range: [f64; 2]) -> Result<Vec<Piece>, String> {
        let plain = |t: f64| self.point(t).extend(1.0);
        let conic = |center: DVec3, count: f64, weight: fn(f64) -> f64| {
            let piece = |ends: &[f64]| {
                let (middle, weight) = (self.point(0.5 * (ends[0] + ends[1])), weight(0.5 * (ends[1] - ends[0])));
                vec![plain(ends[0]), (center * weight + middle - center).extend(weight), plain(ends[1])]
            };
            divided(&range, (count - 1e-9).clamp(1.0, 64.0).ceil() as usize).windows(2).map(piece).collect()
        };
        let [from, to] = range;
        Ok(match *self {
            Self::Line { .. } => vec![vec![plain(from), plain(to)]],
            Self::Ellipse { center, .. } => conic(center, (to - from).abs() / FRAC_PI_2, f64::cos),
            Self::Hyperbola { center, .. } => conic(center, (to - from).abs(), f64::cosh),
            Self::Parabola { .. } => {
                vec![vec![
                    plain(from),
                    plain(from) + (self.evaluate(from).1 * (0.5 * (to - from))).extend(0.0),
                    plain(to),
                ]]
            }
            Self::Nurbs(ref curve) => {
                let (knots, low) = (curve.knots(), curve.knots().domain()[0]);
                let piece = |ends: &[f64]| {
                    let middle = 0.5 * (ends[0] + ends[1]);
                    let shift = self.period().map_or(0.0, |period| ((middle - low) / period).floor() * period);
                    let point = |late: usize| {
                        let argument = |level: usize| ends[usize::from(level < late)] - shift;
                        blossom(knots, middle - shift, |index| curve.points()[index], argument)
                    };
                    (0..=knots.degree()).map(point).collect()
                };
                self.breaks(range).windows(2).map(piece).collect()
            }
            Self::OnSurface(_) => Self::from(self.fitted(range)?).pieces(range)?,
        })
    }
}

impl Surface {
    /// The part over a finite `window` of u and v, with the same normals but parameters of its own.
    pub fn to_nurbs(&self, window: [[f64; 2]; 2]) -> Result<NurbsSurface, String> {
        let Some(frame) = self.axis() else { return self.fitted(window) };
        let profile = self.iso(0, 0.0, window[1])?;
        let profile = profile.0.to_nurbs(profile.1)?;
        let turn = Curve::Ellipse { center: DVec3::ZERO, x: DVec3::X, y: DVec3::Y }.to_nurbs(window[0])?;
        let points = turn.points().iter().flat_map(|spoke| {
            profile.points().iter().map(move |point| {
                let arm = point.truncate() / point.w - frame.origin;
                let out = arm.reject_from_normalized(frame.z);
                let foot = (frame.origin + arm - out) * spoke.w;
                (foot + out * spoke.x + frame.z.cross(out) * spoke.y).extend(spoke.w) * point.w
            })
        });
        NurbsSurface::new([turn.knots().clone(), profile.knots().clone()], points.collect())
    }

    /// Bicubic patches, halved along whichever direction strays until none does.
    fn fitted(&self, window: [[f64; 2]; 2]) -> Result<NurbsSurface, String> {
        let mut breaks = [0, 1].map(|axis| self.breaks(axis, window[axis]));
        loop {
            let [us, vs] = breaks.each_ref().map(|breaks| divided(breaks, 3));
            let grid = us.iter().flat_map(|&u| vs.iter().map(move |&v| self.point(DVec2::new(u, v))));
            let mut points: Vec<DVec3> = grid.collect();
            let size = points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
            for (step, count) in [(1, vs.len()), (vs.len(), us.len())] {
                for first in (0..points.len()).filter(|at| at / step % count % 3 == 0 && at / step % count < count - 1)
                {
                    let [_, b, c, _] = cubic([0, 1, 2, 3].map(|index| points[first + index * step]));
                    (points[first + step], points[first + 2 * step]) = (b, c);
                }
            }
            let knots = [Knots::meeting_at(&breaks[0], 3)?, Knots::meeting_at(&breaks[1], 3)?];
            let fit = NurbsSurface::new(knots, points.iter().map(|point| point.extend(1.0)).collect())?;
            let strays = |at: DVec2| fit.evaluate(at).point.distance(self.point(at)) > 10.0 * FIT_SHARE * size;
            let finer = [0, 1].map(|axis| {
                let is_coarse = |ends: &[f64]| {
                    let along = ends[0] + 0.13 * (ends[1] - ends[0]);
                    let place = |across| if axis == 0 { DVec2::new(along, across) } else { DVec2::new(across, along) };
                    [&vs, &us][axis].iter().any(|&across| strays(place(across)))
                };
                let starts = |ends: &[f64]| [Some(ends[0]), is_coarse(ends).then_some(0.5 * (ends[0] + ends[1]))];
                breaks[axis].windows(2).flat_map(starts).flatten().chain([window[axis][1]]).collect::<Vec<_>>()
            });
            if finer == breaks || finer[0].len() * finer[1].len() > MOST_PATCHES {
                return Ok(fit);
            }
            breaks = finer;
        }
    }
}
