//! Matrices, points and curves.

use std::f64::consts::TAU;

use billet_brep::{Curve, Knots, NurbsCurve};
use glam::{DAffine3, DMat3, DVec2, DVec3, DVec4};

use crate::file::{Entity, File};
use crate::parameters::Parameters;
use crate::{MAX_DEPTH, Result};

/// The most entities that one composite curve may lead to.
const MAX_MEMBERS: usize = 100_000;

/// A curve, and the range of it from start to end.
pub type Stretch = (Curve, [f64; 2]);

/// A chain as one curve.
pub fn whole(chain: &[Stretch]) -> Result<Stretch> {
    if let [only] = chain {
        return Ok(only.clone());
    }
    let curve = Curve::from(NurbsCurve::joined(chain.iter().map(|(curve, range)| (curve, *range)))?);
    Ok((curve.clone(), curve.domain()))
}

pub fn moved(chain: Vec<Stretch>, matrix: &DAffine3) -> Result<Vec<Stretch>> {
    match *matrix == DAffine3::IDENTITY {
        true => Ok(chain),
        false => chain.iter().map(|(curve, range)| curve.transformed(*range, matrix)).collect(),
    }
}

/// The Bézier points of a cubic, given its coefficients from the constant up, over a span of this length.
pub fn bezier([a, b, c, d]: [DVec3; 4], span: f64) -> [DVec3; 4] {
    let (b, c, d) = (b * span, c * span.powi(2), d * span.powi(3));
    [a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d]
}

/// Reads the weights and then the points of a B-spline, as (wx, wy, wz, w).
pub fn weighted_points(parameters: &mut Parameters, count: usize) -> Result<Vec<DVec4>> {
    let weights = parameters.reals(count)?;
    weights.into_iter().map(|weight| Ok(parameters.point()?.extend(1.0) * weight)).collect()
}

/// The part of `domain` that a file says it uses, unless that is none.
pub fn used(stated: [f64; 2], [low, high]: [f64; 2]) -> [f64; 2] {
    let snap = |t: f64, end: f64| if (t - end).abs() <= 1e-8 * (high - low) { end } else { t.clamp(low, high) };
    Some([snap(stated[0], low), snap(stated[1], high)]).filter(|[from, to]| from < to).unwrap_or([low, high])
}

impl File<'_> {
    /// The entity that the next parameter of `from` points to.
    pub fn next(&self, parameters: &mut Parameters, from: &Entity) -> Result<&Entity> {
        self.entity(parameters.int()?, from)
    }

    /// The same, where there may be none.
    pub fn next_if_any(&self, parameters: &mut Parameters, from: &Entity) -> Result<Option<&Entity>> {
        Some(parameters.int()?).filter(|&pointer| pointer != 0).map(|pointer| self.entity(pointer, from)).transpose()
    }

    /// The parameters of an entity that must be of this kind.
    pub fn parameters_as(&self, entity: &Entity, kind: i64) -> Result<Parameters> {
        if entity.kind == kind { self.parameters(entity) } else { Err(format!("{entity} should be of type {kind}")) }
    }

    /// What takes an entity to its place.
    pub fn matrix(&self, entity: &Entity) -> Result<DAffine3> {
        self.matrix_at(entity.matrix, entity)
    }

    /// The matrix that `from` refers to with `pointer`, with those that it refers to in turn.
    pub fn matrix_at(&self, mut pointer: i64, from: &Entity) -> Result<DAffine3> {
        let mut all = DAffine3::IDENTITY;
        for _ in 0..=MAX_DEPTH {
            if pointer <= 0 {
                return Ok(all);
            }
            let entity = self.entity(pointer, from)?;
            let n = self.parameters_as(entity, 124)?.reals(12)?;
            let mut turn = DMat3::from_cols_array(&[n[0], n[4], n[8], n[1], n[5], n[9], n[2], n[6], n[10]]);
            // A rotation that was written with few digits must still keep circles round.
            if (turn.transpose() * turn).abs_diff_eq(DMat3::IDENTITY, 1e-4) {
                (0..3).for_each(|_| turn = (turn + turn.inverse().transpose()) * 0.5);
            }
            (all, pointer) =
                (DAffine3::from_mat3_translation(turn, DVec3::new(n[3], n[7], n[11])) * all, entity.matrix);
        }
        Err(format!("the matrices of {from} refer to each other in a loop, or nest more than {MAX_DEPTH} deep"))
    }

    /// A curve in its place, as a chain. A point is an empty one.
    pub fn curve(&self, entity: &Entity) -> Result<Vec<Stretch>> {
        self.nested_curve(entity, 0, &mut 0)
    }

    fn nested_curve(&self, entity: &Entity, depth: usize, members: &mut usize) -> Result<Vec<Stretch>> {
        *members += 1;
        if depth > MAX_DEPTH {
            return Err(format!("{entity} is a part of itself, or nests more than {MAX_DEPTH} deep"));
        } else if *members > MAX_MEMBERS {
            return Err(format!("{entity} is in a curve of more than {MAX_MEMBERS} pieces"));
        }
        let (mut parameters, mut chain) = (self.parameters(entity)?, Vec::new());
        let (p, named) = (&mut parameters, |cause: String| format!("{entity}: {cause}"));
        match entity.kind {
            100 => chain.push(arc(p)?),
            102 => {
                for _ in 0..p.count()? {
                    chain.extend(self.nested_curve(self.next(p, entity)?, depth + 1, members)?);
                }
            }
            104 => chain.push(conic(p, entity.form)?),
            106 => chain = polyline(p)?,
            110 => chain.push((Curve::between(p.point()?, p.point()?), [0.0, 1.0])),
            112 => chain.push(spline(p).map_err(named)?),
            116 | 132 => {}
            126 => chain.push(b_spline(p).map_err(named)?),
            142 => chain = p.skip(3).and_then(|()| self.nested_curve(self.next(p, entity)?, depth + 1, members))?,
            _ => return Err(format!("{entity} is not a kind of curve that can be read")),
        }
        moved(chain, &self.matrix(entity)?).map_err(named)
    }
}

fn pair(parameters: &mut Parameters) -> Result<DVec2> {
    Ok(DVec2::new(parameters.real()?, parameters.real()?))
}

/// Anticlockwise from one angle to another, and all the way round if they are the same.
fn turn(from: f64, to: f64) -> [f64; 2] {
    let (from, sweep) = (from.rem_euclid(TAU), (to - from).rem_euclid(TAU));
    [from, from + if (1e-8..TAU - 1e-8).contains(&sweep) { sweep } else { TAU }]
}

fn arc(p: &mut Parameters) -> Result<Stretch> {
    let (z, center, start, end) = (p.real()?, pair(p)?, pair(p)?, pair(p)?);
    let radius = start.distance(center);
    let circle = Curve::Ellipse { center: center.extend(z), x: DVec3::X * radius, y: DVec3::Y * radius };
    Ok((circle, turn((start - center).to_angle(), (end - center).to_angle())))
}

/// A part of a x² + b xy + c y² + d x + e y + f = 0.
fn conic(p: &mut Parameters, form: i64) -> Result<Stretch> {
    let (n, z) = (p.reals(6)?, p.real()?);
    let ends = [pair(p)?.extend(z), pair(p)?.extend(z)];
    // Along its principal axes it has no term in xy.
    let first = DVec2::from_angle(if n[1] == 0.0 { 0.0 } else { 0.5 * n[1].atan2(n[0] - n[2]) });
    let axes = [first, first.perp()];
    let squares = axes.map(|axis| n[0] * axis.x * axis.x + n[1] * axis.x * axis.y + n[2] * axis.y * axis.y);
    let (slopes, axes) = (axes.map(|axis| n[3] * axis.x + n[4] * axis.y), axes.map(|axis| axis.extend(0.0)));
    let middle = [0, 1].map(|axis| -slopes[axis] / (2.0 * squares[axis]));
    let flat = usize::from(squares[1].abs() < squares[0].abs());
    let curve = if form == 3 || squares[flat] == 0.0 {
        let bent = 1 - flat;
        let rise = -(n[5] + 0.5 * slopes[bent] * middle[bent]) / slopes[flat];
        let apex = axes[bent] * middle[bent] + axes[flat] * rise + DVec3::Z * z;
        Curve::Parabola { apex, x: axes[flat] * (-squares[bent] / slopes[flat]), y: axes[bent] }
    } else {
        let center = axes[0] * middle[0] + axes[1] * middle[1] + DVec3::Z * z;
        let level = -(n[5] + 0.5 * (slopes[0] * middle[0] + slopes[1] * middle[1]));
        let semi = [0, 1].map(|axis| axes[axis] * (level / squares[axis]).abs().sqrt());
        let real = usize::from(level / squares[0] < 0.0);
        match squares[0] * squares[1] > 0.0 {
            true => Curve::Ellipse { center, x: semi[0], y: semi[1] },
            false => Curve::Hyperbola {
                center,
                x: semi[real] * semi[real].dot(ends[0] - center).signum(),
                y: semi[1 - real],
            },
        }
    };
    let [from, to] = ends.map(|end| curve.closest(end));
    if !curve.point(from).is_finite() || !to.is_finite() {
        return Err(p.fault("the conic is degenerate"));
    }
    let range = if curve.period().is_some() { turn(from, to) } else { [from, to] };
    Ok((curve, range))
}

fn polyline(p: &mut Parameters) -> Result<Vec<Stretch>> {
    let (layout, count) = (p.int()?, p.count()?);
    let z = if layout == 1 { p.real()? } else { 0.0 };
    let point = |_| match layout {
        1 => Ok(pair(p)?.extend(z)),
        2 => p.point(),
        _ => p.point().and_then(|point| p.skip(3).map(|()| point)),
    };
    let points = (0..count).map(point).collect::<Result<Vec<_>>>()?;
    Ok(points.windows(2).map(|ends| (Curve::between(ends[0], ends[1]), [0.0, 1.0])).collect())
}

fn spline(p: &mut Parameters) -> Result<Stretch> {
    let count = p.skip(3).and_then(|()| p.count())?;
    let (breaks, mut points) = (p.reals(count + 1)?, Vec::new());
    for ends in breaks.windows(2) {
        let n = p.reals(12)?;
        points.pop();
        let terms = [0, 1, 2, 3].map(|power| DVec3::new(n[power], n[4 + power], n[8 + power]));
        points.extend(bezier(terms, ends[1] - ends[0]).map(|point| point.extend(1.0)));
    }
    let curve = Curve::from(NurbsCurve::new(Knots::meeting_at(&breaks, 3)?, points)?);
    Ok((curve.clone(), curve.domain()))
}

fn b_spline(p: &mut Parameters) -> Result<Stretch> {
    let (last, degree, ()) = (p.count()?, p.count()?, p.skip(4)?);
    let knots = Knots::new(degree, p.reals(last + degree + 2)?)?;
    let curve = Curve::from(NurbsCurve::new(knots, weighted_points(p, last + 1)?)?);
    let range = used([p.real_or(0.0)?, p.real_or(0.0)?], curve.domain());
    Ok((curve, range))
}
