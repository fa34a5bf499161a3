//! Reads surfaces. No trim is read, so a surface may come out with other parameters than it was stored with.

use std::sync::Arc;

use billet_brep::{Curve, Frame, NurbsSurface, Surface};
use glam::{DVec3, DVec4};

use crate::chunk::{Object, Reader};
use crate::curve::{self, frame, knots, points, whole};
use crate::{Result, class};

/// The most control points that the sum of two curves may have.
const MAX_POINTS: usize = 1 << 22;

/// A surface as the kernel has it.
#[derive(Clone)]
pub struct Sheet {
    pub surface: Surface,
    /// Whether the stored surface's normal is the opposite of this one's.
    pub turned: bool,
    /// The part that the stored surface covers.
    pub window: [[f64; 2]; 2],
}

pub fn is_known(class: u128) -> bool {
    [class::NURBS_SURFACE, class::PLANE, class::REVOLUTION, class::SUM].iter().any(|ids| ids.contains(&class))
}

pub fn read(Object { class, mut fields, .. }: Object) -> Result<Sheet> {
    let sheet = if class::NURBS_SURFACE.contains(&class) {
        nurbs(&mut fields)?
    } else if class::PLANE.contains(&class) {
        let (minor, frame, domain) = (fields.minor(1)?, frame(&mut fields)?, [fields.span()?, fields.span()?]);
        let window = if minor > 0 { [fields.span()?, fields.span()?] } else { domain };
        Sheet { surface: Surface::Plane(frame), turned: false, window }
    } else if class::REVOLUTION.contains(&class) {
        revolution(&mut fields)?
    } else if class::SUM.contains(&class) {
        sum(&mut fields)?
    } else {
        return Err(fields.fault(format_args!("the class of surface {class:032X} is not known")));
    };
    fields.verify().map(|()| sheet)
}

pub fn nurbs(fields: &mut Reader) -> Result<Sheet> {
    let (_, dimension, rational) = (fields.minor(1)?, fields.int()?, fields.int()?);
    let (u_order, v_order, _) = (fields.int()?, fields.int()?, fields.bytes(64)?);
    let knots = [knots(fields, u_order)?, knots(fields, v_order)?];
    let surface = NurbsSurface::new(knots, points(fields, dimension, rational)?);
    let surface = Surface::from(surface.map_err(|cause| fields.fault(format_args!("a surface: {cause}")))?);
    Ok(Sheet { window: surface.domain(), surface, turned: false })
}

fn revolution(fields: &mut Reader) -> Result<Sheet> {
    let (layout, from, to, angles) = (fields.byte()?, fields.vector()?, fields.vector()?, fields.span()?);
    fields.bytes(if layout >> 4 == 1 { 48 } else { 64 })?;
    let (turned, _) = (fields.int()? != 0, fields.byte()?);
    let (curve, range) = whole(&curve::read(fields.object()?)?)?;
    if from == to {
        return Err(fields.fault("a surface of revolution has no axis"));
    }
    let frame = Frame::new(from, to - from, curve.point(0.5 * (range[0] + range[1])) - from);
    Ok(Sheet { surface: Surface::Revolution { frame, curve: Arc::new(curve), range }, turned, window: [angles, range] })
}

/// A base point, plus a point of one curve, plus a point of another.
fn sum(fields: &mut Reader) -> Result<Sheet> {
    let (_, base, _) = (fields.minor(1)?, fields.vector()?, fields.bytes(48)?);
    let (first, second) = (whole(&curve::read(fields.object()?)?)?, whole(&curve::read(fields.object()?)?)?);
    for (profile, path, turned) in [(&first, &second, false), (&second, &first, true)] {
        if let Curve::Line { origin, direction } = path.0 {
            let (curve, range) = profile.0.transformed(profile.1, &glam::DAffine3::from_translation(base + origin))?;
            let surface = Surface::Extrusion { curve: Arc::new(curve), range, direction };
            return Ok(Sheet { surface, turned, window: [range, path.1] });
        }
    }
    let (first, second) = (first.0.to_nurbs(first.1)?, second.0.to_nurbs(second.1)?);
    if first.points().len().saturating_mul(second.points().len()) > MAX_POINTS {
        return Err(fields.fault(format_args!("the sum of two curves has more than {MAX_POINTS} control points")));
    }
    let plain = |point: &DVec4| -> DVec3 { point.truncate() / point.w };
    let points = first
        .points()
        .iter()
        .flat_map(|a| second.points().iter().map(move |b| (base + plain(a) + plain(b)).extend(1.0) * (a.w * b.w)));
    let surface = Surface::from(NurbsSurface::new([first.knots().clone(), second.knots().clone()], points.collect())?);
    Ok(Sheet { window: surface.domain(), surface, turned: false })
}
