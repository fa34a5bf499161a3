//! Surfaces.

use std::f64::consts::TAU;
use std::sync::Arc;

use billet_brep::{Curve, Frame, Knots, NurbsCurve, NurbsSurface, Surface};
use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::Result;
use crate::curves::{Stretch, bezier, used, weighted_points, whole};
use crate::file::{Entity, File};
use crate::parameters::Parameters;

/// How many offsets may be stacked. Each multiplies the cost of a point.
const MAX_OFFSETS: usize = 4;

/// A surface as the kernel has it, before its matrix.
pub struct Sheet {
    pub surface: Surface,
    pub matrix: DAffine3,
    /// Whether the file's normal is the opposite of the kernel's.
    pub turned: bool,
    /// What it covers, if it has an end.
    pub window: Option<[[f64; 2]; 2]>,
    /// From the file's u and v to the kernel's, if writers agree on what they are.
    pub chart: Option<DAffine3>,
}

impl From<Surface> for Sheet {
    fn from(surface: Surface) -> Self {
        let window = Some(surface.domain()).filter(|domain| domain.as_flattened().iter().all(|end| end.is_finite()));
        let chart = matches!(surface, Surface::Nurbs(_)).then_some(DAffine3::IDENTITY);
        Self { surface, matrix: DAffine3::IDENTITY, turned: false, window, chart }
    }
}

impl File<'_> {
    pub fn surface(&self, entity: &Entity) -> Result<Sheet> {
        self.nested_surface(entity, 0)
    }

    fn nested_surface(&self, entity: &Entity, depth: usize) -> Result<Sheet> {
        let (p, named) = (&mut self.parameters(entity)?, |cause: String| format!("{entity}: {cause}"));
        let sheet = match entity.kind {
            108 => {
                let (normal, distance) = (p.point()?, p.real()?);
                let origin = Some(normal * distance / normal.length_squared()).filter(|origin| origin.is_finite());
                Surface::Plane(Frame::new(origin.ok_or_else(|| p.fault("a plane has no normal"))?, normal, DVec3::ZERO))
                    .into()
            }
            114 => spline(p).map_err(named)?,
            118 => self.ruled(p, entity)?,
            120 => self.revolved(p, entity)?,
            122 => {
                let (chain, end) = (self.curve(self.next(p, entity)?)?, p.point()?);
                let (curve, range) = rising(&chain).map_err(named)?;
                let stretch = DAffine3::from_translation(DVec3::X * range[0])
                    * DAffine3::from_scale(DVec3::ONE.with_x(range[1] - range[0]));
                let surface =
                    Surface::Extrusion { direction: end - curve.point(range[0]), curve: Arc::new(curve), range };
                Sheet {
                    window: Some([range, [0.0, 1.0]]),
                    chart: (chain.len() == 1).then_some(stretch),
                    ..surface.into()
                }
            }
            128 => b_spline(p).map_err(named)?,
            140 if depth < MAX_OFFSETS => {
                let (side, distance) = (p.point()?, p.real()?);
                offset(self.nested_surface(self.next(p, entity)?, depth + 1)?, side, distance)
            }
            140 => return Err(format!("{entity} is an offset of itself, or of too many other offsets")),
            190 | 192 | 194 | 196 | 198 => self.analytic(p, entity)?.into(),
            _ => return Err(format!("{entity} is not a kind of surface that can be read")),
        };
        Ok(Sheet { matrix: self.matrix(entity)? * sheet.matrix, ..sheet })
    }

    fn analytic(&self, p: &mut Parameters, entity: &Entity) -> Result<Surface> {
        let point = self.next(p, entity)?;
        let origin = self.matrix(point)?.transform_point3(self.parameters_as(point, 116)?.point()?);
        let direction = |p: &mut Parameters, is_there: bool| {
            let Some(own) = (if is_there { self.next_if_any(p, entity)? } else { None }) else {
                return Ok(DVec3::ZERO);
            };
            Ok::<_, String>(self.matrix(own)?.transform_vector3(self.parameters_as(own, 123)?.point()?))
        };
        // A sphere's axis comes after its radius, and only in the form that has parameters.
        let early = direction(p, entity.kind != 196)?;
        let sizes = p.reals(match entity.kind {
            190 => 0,
            192 | 196 => 1,
            _ => 2,
        })?;
        let axis = early + direction(p, entity.kind == 196 && entity.form == 1)?;
        let frame = Frame::new(origin, axis, direction(p, entity.form == 1)?);
        Ok(match (entity.kind, &sizes[..]) {
            (190, _) => Surface::Plane(frame),
            (192, &[radius]) if radius > 0.0 => Surface::Cylinder { frame, radius },
            (194, &[radius, angle]) => Surface::Cone { frame, radius, slope: angle.to_radians().tan() },
            (196, &[radius]) if radius > 0.0 => Surface::Sphere { frame, radius },
            (198, &[major, minor]) if minor > 0.0 => Surface::Torus { frame, major, minor },
            _ => return Err(format!("the radius of {entity} is not positive")),
        })
    }

    /// The file's u runs along the curve, and its v round the axis.
    fn revolved(&self, p: &mut Parameters, entity: &Entity) -> Result<Sheet> {
        let (axis, chain) = (self.curve(self.next(p, entity)?)?, self.curve(self.next(p, entity)?)?);
        let (from, to) = (p.real()?, p.real()?);
        let [(Curve::Line { origin, direction }, _)] = axis[..] else {
            return Err(format!("the axis of {entity} is not a line"));
        };
        let (curve, range) = rising(&chain).map_err(|cause| format!("{entity}: {cause}"))?;
        let frame = Frame::new(origin, direction, curve.point(0.5 * (range[0] + range[1])) - origin);
        let sweep = if from < to && to - from < TAU - 1e-5 { to - from } else { TAU };
        let chart = (chain.len() == 1).then(|| DAffine3::from_mat3(DMat3::from_cols(DVec3::Y, DVec3::X, DVec3::Z)));
        let surface = Surface::Revolution { frame, curve: Arc::new(curve), range };
        Ok(Sheet { turned: true, window: Some([[from, from + sweep], range]), chart, ..surface.into() })
    }

    /// Straight lines join the points of two curves that are the same share of the way along.
    fn ruled(&self, p: &mut Parameters, entity: &Entity) -> Result<Sheet> {
        let mut rails =
            [self.curve(self.next(p, entity)?)?, self.curve(self.next(p, entity)?)?].map(|chain| (chain, false));
        rails[1].1 = p.int()? == 1;
        let is_even = |curve: &Curve| match curve {
            Curve::Ellipse { x, y, .. } => (x.length() - y.length()).abs() <= 1e-9 * x.length(),
            _ => matches!(curve, Curve::Line { .. }),
        };
        if !rails.iter().all(|(chain, _)| matches!(&chain[..], [(curve, _)] if entity.form == 1 || is_even(curve))) {
            return Err(format!("{entity} is ruled between composite curves, or by the length of free curves"));
        }
        let rails = rails.map(|(chain, turned)| {
            (chain[0].0.clone(), if turned { [chain[0].1[1], chain[0].1[0]] } else { chain[0].1 })
        });
        let shares = |(curve, [from, to]): &Stretch| {
            Vec::from_iter(curve.breaks([*from, *to]).iter().map(|t| (t - from) / (to - from)))
        };
        let mut breaks = rails.each_ref().map(shares).concat();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|a, b| *a - *b < 1e-9);
        let mut fits = Vec::new();
        // Each rail adds the breaks that it needs, and then both are fitted over them all.
        for (index, (curve, [from, to])) in rails.iter().cycle().take(4).enumerate() {
            let point = |share: f64| curve.point(from + share * (to - from));
            let miss = 1e-7 * (point(0.0).distance(point(0.5)) + point(0.5).distance(point(1.0))) + 1e-12;
            fits.push(NurbsCurve::fitted(&breaks, point, |a, b| index >= 2 || a.distance(b) <= miss)?);
            breaks = fits[index].knots().breaks();
        }
        let points = fits[2].points().iter().zip(fits[3].points()).flat_map(|(&a, &b)| [a, b]).collect();
        let knots = [fits[2].knots().clone(), Knots::meeting_at(&[0.0, 1.0], 1)?];
        Ok(Surface::from(NurbsSurface::new(knots, points)?).into())
    }
}

/// A chain as one curve whose parameter rises.
fn rising(chain: &[Stretch]) -> Result<Stretch> {
    match whole(chain)? {
        (curve, [from, to]) if from > to => {
            whole(&[(curve.clone(), [from, 0.5 * (from + to)]), (curve, [0.5 * (from + to), to])])
        }
        stretch => Ok(stretch),
    }
}

/// `side` says which way the normal in the middle is meant to point.
fn offset(base: Sheet, side: DVec3, distance: f64) -> Sheet {
    let middle =
        base.window.map_or(DVec2::ZERO, |window| DVec2::from_array(window.map(|[low, high]| 0.5 * (low + high))));
    let agreement = base.matrix.transform_vector3(base.surface.normal(middle)).dot(side.normalize_or_zero());
    let is_against = if base.window.is_some() && agreement.abs() > 0.5 { agreement < 0.0 } else { base.turned };
    let surface =
        Surface::Offset { base: Arc::new(base.surface), distance: if is_against { -distance } else { distance } };
    Sheet { surface, ..base }
}

fn b_spline(p: &mut Parameters) -> Result<Sheet> {
    let (counts, degrees, ()) = ([p.count()? + 1, p.count()? + 1], [p.count()?, p.count()?], p.skip(5)?);
    let mut knots = |axis: usize| Knots::new(degrees[axis], p.reals(counts[axis] + degrees[axis] + 1)?);
    let knots = [knots(0)?, knots(1)?];
    let count = p.fits(counts[0].saturating_mul(counts[1]) as i64)?;
    let stored = weighted_points(p, count)?;
    let points = (0..count).map(|index| stored[index % counts[1] * counts[0] + index / counts[1]]).collect();
    let surface = Surface::from(NurbsSurface::new(knots, points)?);
    let mut window = surface.domain();
    for domain in &mut window {
        *domain = used([p.real_or(0.0)?, p.real_or(0.0)?], *domain);
    }
    Ok(Sheet { window: Some(window), ..surface.into() })
}

/// Bicubic polynomials. A patch of no meaning follows each row.
fn spline(p: &mut Parameters) -> Result<Sheet> {
    let ((), rows, columns) = (p.skip(2)?, p.count()?, p.count()?);
    let (us, vs, _) =
        (p.reals(rows + 1)?, p.reals(columns + 1)?, p.fits(rows.saturating_mul(columns).saturating_mul(48) as i64)?);
    let mut points = vec![DVec3::ZERO.extend(1.0); (3 * rows + 1) * (3 * columns + 1)];
    for row in 0..rows {
        for column in 0..columns {
            let n = p.reals(48)?;
            let along_u = [0, 4, 8, 12].map(|first| {
                bezier(
                    [0, 1, 2, 3].map(|at| DVec3::from_array([0, 16, 32].map(|axis| n[axis + first + at]))),
                    us[row + 1] - us[row],
                )
            });
            for i in 0..4 {
                for (j, point) in
                    bezier(along_u.map(|terms| terms[i]), vs[column + 1] - vs[column]).into_iter().enumerate()
                {
                    points[(3 * row + i) * (3 * columns + 1) + 3 * column + j] = point.extend(1.0);
                }
            }
        }
        p.skip(48)?;
    }
    Ok(Surface::from(NurbsSurface::new([Knots::meeting_at(&us, 3)?, Knots::meeting_at(&vs, 3)?], points)?).into())
}
