//! Surfaces.

use std::sync::Arc;

use billet_base::Result;
use billet_brep::{Curve, Surface};
use glam::DVec2;

use crate::curves::{DEEPEST, Stretch};
use crate::space::Space;
use crate::splines::SURFACES;
use crate::value::{Entity, Value};

impl Space {
    /// A surface, and whether the file's normal is the opposite of its own.
    pub fn surface(&self, entity: Entity, depth: u32) -> Result<(Surface, bool)> {
        if depth > DEEPEST {
            return Err(entity.fault("is defined by itself"));
        }
        let (kind, frame) = (entity.kind(&SURFACES), |position: Value| self.frame(position.entity()?));
        let profile = |curve: Value| {
            let stretch = self.curve(curve.entity()?, depth + 1)?;
            let (falls, Stretch { curve, range: [a, b] }) = (!stretch.rises(), stretch);
            Result::Ok((Arc::new(curve), [a.min(b), a.max(b)], falls))
        };
        let surface = match &*kind {
            "PLANE" => Surface::Plane(frame(entity.own::<1>(&kind, 1)?[0])?),
            "CYLINDRICAL_SURFACE" => {
                let [position, radius] = entity.own(&kind, 1)?;
                Surface::Cylinder { frame: frame(position)?, radius: self.radius(radius)? }
            }
            "SPHERICAL_SURFACE" => {
                let [position, radius] = entity.own(&kind, 1)?;
                Surface::Sphere { frame: frame(position)?, radius: self.radius(radius)? }
            }
            "CONICAL_SURFACE" => {
                let [position, radius, angle] = entity.own(&kind, 1)?;
                // Past a right angle, it can only be in degrees, whatever the file says.
                let angle = angle.number()? * self.units.angle;
                let angle = if angle.abs() < std::f64::consts::FRAC_PI_2 { angle } else { angle.to_radians() };
                Surface::Cone { frame: frame(position)?, radius: self.length(radius)?, slope: angle.tan() }
            }
            "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
                let [position, major, minor] = entity.own(&kind, 1)?;
                let (frame, major, minor) = (frame(position)?, self.length(major)?, self.radius(minor)?);
                // SolidWorks and Creo give a negative radius for a torus that is inside out.
                return Ok((Surface::Torus { frame, major: major.abs(), minor }, major < 0.0));
            }
            "SURFACE_OF_REVOLUTION" => {
                let [curve, axis] = entity.own(&kind, 1)?;
                let (curve, range, falls) = profile(curve)?;
                return Ok((Surface::Revolution { frame: frame(axis)?, curve, range }, falls));
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                let [curve, axis] = entity.own(&kind, 1)?;
                let (curve, range, falls) = profile(curve)?;
                return Ok((Surface::Extrusion { curve, range, direction: self.vector(axis)? }, falls));
            }
            "OFFSET_SURFACE" => {
                let [base, distance] = entity.own(&kind, 1)?;
                let ((base, opposite), distance) = (self.surface(base.entity()?, depth + 1)?, self.length(distance)?);
                return Ok((base.offset(if opposite { -distance } else { distance }), opposite));
            }
            "RECTANGULAR_TRIMMED_SURFACE" => {
                let [base, _, _, _, _, u_sense, v_sense] = entity.own(&kind, 1)?;
                let (base, opposite) = self.surface(base.entity()?, depth + 1)?;
                return Ok((base, opposite ^ u_sense.is_false() ^ v_sense.is_false()));
            }
            "CURVE_BOUNDED_SURFACE" => return self.surface(entity.own::<1>(&kind, 1)?[0].entity()?, depth + 1),
            kind if SURFACES.contains(&kind) => self.spline_surface(entity, kind)?.into(),
            _ => return Err(entity.fault("is a kind of surface that is not supported")),
        };
        Ok((surface, false))
    }

    /// What the file's u and v on a surface are multiplied by.
    pub fn parameter_units(&self, surface: &Surface) -> DVec2 {
        let (length, angle) = (self.units.length(), self.units.angle);
        let along = |curve: &Curve| if matches!(curve, Curve::Ellipse { .. }) { angle } else { 1.0 };
        match surface {
            Surface::Plane(_) => DVec2::splat(length),
            Surface::Cylinder { .. } | Surface::Cone { .. } => DVec2::new(angle, length),
            Surface::Sphere { .. } | Surface::Torus { .. } => DVec2::splat(angle),
            Surface::Nurbs(_) => DVec2::ONE,
            Surface::Revolution { curve, .. } => DVec2::new(angle, along(curve)),
            Surface::Extrusion { curve, .. } => DVec2::new(along(curve), 1.0),
            Surface::Offset { base, .. } => self.parameter_units(base),
        }
    }
}
