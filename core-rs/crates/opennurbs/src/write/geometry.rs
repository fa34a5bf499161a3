//! Writes curves and surfaces as objects.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use billet_brep::{Curve, Frame, Knots, NurbsCurve, Surface};
use glam::{DVec3, DVec4};

use super::trims::Window;
use crate::chunk::Writer;
use crate::{Result, class};

const LAYOUT_1_0: &[u8] = &[0x10];

pub fn is_circle(curve: &Curve) -> bool {
    matches!(curve, Curve::Ellipse { x, y, .. } if (x.length() - y.length()).abs() <= 1e-12 * x.length())
}

/// Whether a rising range of a curve can be stored with its own parameter.
pub fn is_storable(curve: &Curve, [from, to]: [f64; 2]) -> bool {
    match curve {
        Curve::Nurbs(_) => curve.domain()[0] <= from && to <= curve.domain()[1],
        _ => is_circle(curve) || matches!(curve, Curve::Line { .. }),
    }
}

/// An angle, made exact if it is all but a whole turn.
fn sweep([from, to]: [f64; 2]) -> f64 {
    if to - from > TAU - 1e-9 { TAU } else { to - from }
}

fn frame(out: &mut Writer, Frame { origin, x, y, z }: Frame) -> &mut Writer {
    out.vectors([origin, x, y, z, z]).numbers([-z.dot(origin)])
}

fn is_rational(points: &[DVec4]) -> bool {
    points.iter().any(|point| point.w != 1.0)
}

fn knots_and_points(out: &mut Writer, knots: &[Knots], points: &[DVec4], dimension: usize) {
    let rational = is_rational(points);
    out.raw(LAYOUT_1_0).sizes([dimension, rational.into()]).sizes(knots.iter().map(|knots| knots.degree() + 1));
    out.sizes(knots.iter().map(Knots::count)).ints([0; 2]).empty_box();
    knots.iter().for_each(|knots| _ = out.list(&knots.values()[1..knots.values().len() - 1]));
    out.sizes([points.len()]);
    points.iter().for_each(|point| {
        _ = out.numbers(point.to_array().into_iter().take(dimension).chain(rational.then_some(point.w)))
    });
}

fn line(out: &mut Writer, ends: [DVec3; 2], domain: [f64; 2], dimension: usize) {
    out.object(class::LINE[0], |out| _ = out.raw(LAYOUT_1_0).vectors(ends).numbers(domain).sizes([dimension]));
}

/// Writes a curve in parameter space.
pub fn path(out: &mut Writer, path: &NurbsCurve) {
    match *path.points() {
        [a, b] => line(out, [a, b].map(|end| end.truncate() / end.w), path.knots().domain(), 2),
        _ => nurbs(out, path, 2),
    }
}

fn nurbs(out: &mut Writer, curve: &NurbsCurve, dimension: usize) {
    let knots = std::slice::from_ref(curve.knots());
    out.object(class::NURBS_CURVE[0], |out| knots_and_points(out, knots, curve.points(), dimension));
}

/// Writes a curve in space, which [`is_storable`]. A B-spline is written whole.
pub fn curve(out: &mut Writer, curve: &Curve, range: [f64; 2]) {
    match *curve {
        Curve::Nurbs(ref curve) => nurbs(out, curve, 3),
        Curve::Ellipse { center, x, y } => {
            let own = Frame::new(center, x.cross(y), curve.point(range[0]) - center);
            out.object(class::ARC[0], |out| {
                frame(out.raw(LAYOUT_1_0), own).numbers([x.length()]);
                out.vectors([0.0, FRAC_PI_2, PI].map(|angle| curve.point(range[0] + angle)));
                out.numbers([0.0, sweep(range)]).numbers(range).ints([3]);
            });
        }
        _ => line(out, range.map(|t| curve.point(t)), range, 3),
    }
}

/// Writes a surface, with the parameters that it has over `window`.
pub fn surface(out: &mut Writer, surface: &Surface, window: Window) -> Result<()> {
    match *surface {
        Surface::Plane(own) => out.object(class::PLANE[0], |out| {
            frame(out.raw(&[0x11]), own).numbers([window; 2].as_flattened().as_flattened().iter().copied());
        }),
        Surface::Nurbs(ref own) => {
            out.object(class::NURBS_SURFACE[0], |out| knots_and_points(out, own.knots(), own.points(), 3))
        }
        Surface::Extrusion { curve: ref profile, direction, .. } => out.object(class::SUM[0], |out| {
            curve(out.raw(LAYOUT_1_0).vectors([DVec3::ZERO]).empty_box(), profile, window[0]);
            line(out, window[1].map(|v| direction * v), window[1], 3);
        }),
        _ => {
            let Frame { origin, z, .. } = surface.axis().ok_or("its surface cannot be stored")?;
            let (profile, range) = surface.iso(0, window[0][0], window[1])?;
            out.object(class::REVOLUTION[0], |out| {
                out.raw(&[0x20]).vectors([origin, origin + z]).numbers([0.0, sweep(window[0])]).numbers(window[0]);
                curve(out.empty_box().ints([0]).raw(&[1]), &profile, range);
            })
        }
    };
    Ok(())
}
