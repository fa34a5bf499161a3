//! Reads curves. Every class becomes a chain of stretches of the kernel's curves.

use billet_brep::{Curve, Frame, Knots, NurbsCurve};
use glam::{DVec3, DVec4};

use crate::chunk::{Object, Reader};
use crate::{Result, class};

/// How deeply polycurves may nest.
const MAX_DEPTH: usize = 32;

/// A part of a curve.
#[derive(Clone)]
pub struct Stretch {
    pub curve: Curve,
    pub range: [f64; 2],
    /// What the stored curve's parameter is at the two ends.
    pub domain: [f64; 2],
}

/// The linear map of `t` that takes one span to another.
fn map(t: f64, from: [f64; 2], to: [f64; 2]) -> f64 {
    if t == from[1] { to[1] } else { to[0] + (t - from[0]) / (from[1] - from[0]) * (to[1] - to[0]) }
}

/// The stretches over a rising `part` of the stored curve's parameter.
pub fn cut(chain: &[Stretch], part: [f64; 2]) -> impl Iterator<Item = Stretch> {
    chain.iter().filter_map(move |stretch| {
        let domain = [stretch.domain[0].max(part[0]), stretch.domain[1].min(part[1])];
        let range = domain.map(|t| map(t, stretch.domain, stretch.range));
        (domain[1] - domain[0] > 1e-9 * (part[1] - part[0])).then(|| Stretch {
            curve: stretch.curve.clone(),
            range,
            domain,
        })
    })
}

/// A chain as one curve, with its rising range.
pub fn whole(chain: &[Stretch]) -> Result<(Curve, [f64; 2])> {
    if let [Stretch { curve, range, .. }] = chain {
        return Ok((curve.clone(), *range));
    }
    let curve = NurbsCurve::joined(chain.iter().map(|stretch| (&stretch.curve, stretch.range)))?;
    let range = curve.knots().domain();
    Ok((curve.into(), range))
}

pub fn frame(fields: &mut Reader) -> Result<Frame> {
    let (origin, x, y, _, _) =
        (fields.vector()?, fields.vector()?, fields.vector()?, fields.vector()?, fields.bytes(32)?);
    Ok(Frame::new(origin, x.cross(y), x))
}

/// Knots are stored without the first and the last, which no point depends on.
pub fn knots(fields: &mut Reader, order: i32) -> Result<Knots> {
    let stored = fields.list(8, Reader::number)?;
    let values = stored.first().into_iter().chain(&stored).chain(stored.last()).copied().collect();
    Knots::new(order.max(1) as usize - 1, values).map_err(|cause| fields.fault(format_args!("a B-spline: {cause}")))
}

/// Control points, as (wx, wy, wz, w).
pub fn points(fields: &mut Reader, dimension: i32, rational: i32) -> Result<Vec<DVec4>> {
    if !matches!(dimension, 2 | 3) {
        return Err(fields.fault(format_args!("a B-spline has {dimension} dimensions")));
    }
    fields.list(16, |fields| {
        let (x, y, z) = (fields.number()?, fields.number()?, if dimension == 3 { fields.number()? } else { 0.0 });
        Ok(DVec4::new(x, y, z, if rational != 0 { fields.number()? } else { 1.0 }))
    })
}

pub fn read(object: Object) -> Result<Vec<Stretch>> {
    nested(object, 0)
}

fn nested(Object { class, mut fields, .. }: Object, depth: usize) -> Result<Vec<Stretch>> {
    let is = |ids: &[u128]| ids.contains(&class);
    let line = |from: DVec3, to: DVec3, domain| Stretch { curve: Curve::between(from, to), range: [0.0, 1.0], domain };
    let chain = if is(class::POLYCURVE) {
        pieces(&mut fields, depth)?.concat()
    } else if is(class::NURBS_CURVE) {
        let (minor, dimension, rational, order) = (fields.minor(1)?, fields.int()?, fields.int()?, fields.int()?);
        fields.bytes(60)?;
        let curve = NurbsCurve::new(knots(&mut fields, order)?, points(&mut fields, dimension, rational)?);
        let curve = Curve::from(curve.map_err(|cause| fields.fault(format_args!("a curve: {cause}")))?);
        fields.bytes(minor.min(1).into())?;
        vec![Stretch { range: curve.domain(), domain: curve.domain(), curve }]
    } else if is(class::LINE) {
        let (_, from, to, domain, _) =
            (fields.minor(1)?, fields.vector()?, fields.vector()?, fields.span()?, fields.int()?);
        vec![line(from, to, domain)]
    } else if is(class::POLYLINE) {
        let (_, points) = (fields.minor(1)?, fields.list(24, Reader::vector)?);
        let (breaks, _) = (fields.list(8, Reader::number)?, fields.int()?);
        points.windows(2).zip(breaks.windows(2)).map(|(ends, at)| line(ends[0], ends[1], [at[0], at[1]])).collect()
    } else if is(class::ARC) {
        let (_, frame, radius, _) = (fields.minor(1)?, frame(&mut fields)?, fields.number()?, fields.bytes(72)?);
        let curve = Curve::Ellipse { center: frame.origin, x: frame.x * radius, y: frame.y * radius };
        let (range, domain, _) = (fields.span()?, fields.span()?, fields.int()?);
        vec![Stretch { curve, range, domain }]
    } else {
        return Err(fields.fault(format_args!("the class of curve {class:032X} is not known")));
    };
    if chain.is_empty() || chain.iter().any(|stretch| stretch.range[0] >= stretch.range[1]) {
        return Err(fields.fault("a curve has no length"));
    }
    fields.verify().map(|()| chain)
}

/// The pieces of a polycurve.
pub fn pieces(fields: &mut Reader, depth: usize) -> Result<Vec<Vec<Stretch>>> {
    if depth > MAX_DEPTH {
        return Err(fields.fault(format_args!("polycurves nest more than {MAX_DEPTH} deep")));
    }
    let (_, _, breaks) = (fields.minor(1)?, fields.bytes(60)?, fields.list(8, Reader::number)?);
    let piece = |ends: &[f64]| {
        let mut chain = nested(fields.object()?, depth + 1)?;
        let own = [chain[0].domain[0], chain[chain.len() - 1].domain[1]];
        chain.iter_mut().for_each(|stretch| stretch.domain = stretch.domain.map(|t| map(t, own, [ends[0], ends[1]])));
        Ok(chain)
    };
    breaks.windows(2).map(piece).collect()
}
