//! B-spline curves and surfaces.

use billet_base::Result;
use billet_brep::{Knots, MAX_DEGREE, NurbsCurve, NurbsSurface};
use glam::DVec4;

use crate::space::Space;
use crate::value::{Entity, Value};

pub const CURVES: [&str; 4] = ["B_SPLINE_CURVE_WITH_KNOTS", "QUASI_UNIFORM_CURVE", "BEZIER_CURVE", "UNIFORM_CURVE"];
pub const SURFACES: [&str; 4] =
    ["B_SPLINE_SURFACE_WITH_KNOTS", "QUASI_UNIFORM_SURFACE", "BEZIER_SURFACE", "UNIFORM_SURFACE"];

/// The knots for `count` control points: those `listed` with their multiplicities, or those that the `kind` implies.
fn knots(entity: Entity, kind: &str, degree: Value, count: usize, listed: Option<[Value; 2]>) -> Result<Knots> {
    let degree = degree.count(MAX_DEGREE)?;
    let (wanted, mut values) = (count + degree + 1, Vec::with_capacity(count + degree + 1));
    if let Some([multiplicities, distinct]) = listed {
        for (multiplicity, knot) in multiplicities.items()?.zip(distinct.items()?) {
            values.extend(std::iter::repeat_n(knot.number()?, multiplicity.count(wanted - values.len())?));
        }
    } else {
        values.extend((0..wanted).map(|index| match kind.as_bytes()[0] {
            b'Q' => index.min(count).saturating_sub(degree) as f64,
            b'B' => (index.clamp(1, count.max(1)) - 1).checked_div(degree).unwrap_or(0) as f64,
            _ => index as f64 - degree as f64,
        }));
    }
    Knots::new(degree, values).map_err(|why| entity.fault(format_args!("cannot be built: {why}")))
}

impl Space {
    fn add_points(&self, entity: Entity, list: Value, weights: Option<Value>, points: &mut Vec<DVec4>) -> Result<()> {
        let (mut weights, before) = (weights.map(Value::items).transpose()?, points.len());
        for point in list.items()? {
            let weight =
                weights.as_mut().map(|weights| weights.next().ok_or_else(|| entity.fault("has too few weights")));
            points.push(self.point(point)?.extend(1.0) * weight.map_or(Ok(1.0), |weight| weight?.number())?);
        }
        entity.spend(points.len() - before)
    }

    /// A curve whose `kind` is one of [`CURVES`].
    pub fn spline_curve(&self, entity: Entity, kind: &str) -> Result<NurbsCurve> {
        const RATIONAL: &str = "RATIONAL_B_SPLINE_CURVE";
        let ([degree, list], mut points) = (entity.own("B_SPLINE_CURVE", 1)?, Vec::new());
        let weights = entity.is(RATIONAL).then(|| entity.own::<1>(RATIONAL, 6)).transpose()?;
        self.add_points(entity, list, weights.map(|[weights]| weights), &mut points)?;
        let listed = (kind == CURVES[0]).then(|| entity.own(kind, 6)).transpose()?;
        points.shrink_to_fit();
        NurbsCurve::new(knots(entity, kind, degree, points.len(), listed)?, points)
            .map_err(|why| entity.fault(format_args!("cannot be built: {why}")))
    }

    /// A surface whose `kind` is one of [`SURFACES`].
    pub fn spline_surface(&self, entity: Entity, kind: &str) -> Result<NurbsSurface> {
        const RATIONAL: &str = "RATIONAL_B_SPLINE_SURFACE";
        let ([u_degree, v_degree, rows], mut points) = (entity.own("B_SPLINE_SURFACE", 1)?, Vec::new());
        let mut weights = entity.is(RATIONAL).then(|| entity.own::<1>(RATIONAL, 8)?[0].items()).transpose()?;
        let mut count = [0, 0];
        for row in rows.items()? {
            let weights = weights.as_mut().map(|rows| rows.next().ok_or_else(|| entity.fault("has too few weights")));
            self.add_points(entity, row, weights.transpose()?, &mut points)?;
            count = [count[0] + 1, if count[0] == 0 { points.len() } else { count[1] }];
            if points.len() != count[0] * count[1] {
                return Err(entity.fault("has rows of different lengths"));
            }
        }
        let listed = (kind == SURFACES[0]).then(|| entity.own::<4>(kind, 8)).transpose()?;
        let u = knots(entity, kind, u_degree, count[0], listed.map(|all| [all[0], all[2]]))?;
        let v = knots(entity, kind, v_degree, count[1], listed.map(|all| [all[1], all[3]]))?;
        points.shrink_to_fit();
        NurbsSurface::new([u, v], points).map_err(|why| entity.fault(format_args!("cannot be built: {why}")))
    }
}
