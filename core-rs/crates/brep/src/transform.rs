//! Boundaries under affine maps.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use crate::bezier::mapped;
use crate::{Boundary, Chart, Curve, Face, Frame, NurbsSurface, Surface};

/// The factor by which a map changes every length, if there is one.
fn uniform_scale(map: &DAffine3) -> Option<f64> {
    let scale = map.matrix3.determinant().abs().cbrt();
    let unit = map.matrix3 / scale;
    (unit.transpose() * unit).abs_diff_eq(DMat3::IDENTITY, 1e-8).then_some(scale)
}

impl Curve {
    /// A stretch under `map`: a curve, and the range of it.
    pub fn transformed(&self, range: [f64; 2], map: &DAffine3) -> Result<(Self, [f64; 2]), String> {
        let (point, vector) = (|at| map.transform_point3(at), |along| map.transform_vector3(along));
        let keeps_angles = || uniform_scale(map).is_some();
        let curve = match *self {
            Self::Line { origin, direction } => Self::Line { origin: point(origin), direction: vector(direction) },
            Self::Ellipse { center, x, y } => {
                // The two semi-axes must stay square to each other.
                let (x, y) = (vector(x), vector(y));
                let lead = if keeps_angles() { 0.0 } else { 0.5 * (2.0 * x.dot(y)).atan2(x.dot(x) - y.dot(y)) };
                let (sin, cos) = lead.sin_cos();
                let ellipse = Self::Ellipse { center: point(center), x: x * cos + y * sin, y: y * cos - x * sin };
                return Ok((ellipse, range.map(|t| t - lead)));
            }
            Self::Hyperbola { center, x, y } if keeps_angles() => {
                Self::Hyperbola { center: point(center), x: vector(x), y: vector(y) }
            }
            Self::Parabola { apex, x, y } if keeps_angles() => {
                Self::Parabola { apex: point(apex), x: vector(x), y: vector(y) }
            }
            Self::Hyperbola { .. } | Self::Parabola { .. } => {
                let curve = Self::from(self.to_nurbs(range)?.mapped(point)?);
                return Ok((curve.clone(), curve.domain()));
            }
            Self::Nurbs(ref curve) => curve.mapped(point)?.into(),
            Self::OnSurface(_) => self.fitted(range)?.mapped(point)?.into(),
        };
        Ok((curve, range))
    }
}

impl Surface {
    /// The surface under `map`, and whether its normals have changed sides. Unless the map keeps angles, it must be a
    /// plane, an extrusion or a B-spline.
    pub fn transformed(&self, map: &DAffine3) -> Result<(Self, bool), String> {
        let mirrors = map.matrix3.determinant() < 0.0;
        let scale = || uniform_scale(map).ok_or("its matrix stretches or shears it");
        let moved = |frame: &Frame| {
            let axis = map.transform_vector3(frame.x).cross(map.transform_vector3(frame.y));
            Frame::new(map.transform_point3(frame.origin), if mirrors { -axis } else { axis }, map.matrix3 * frame.x)
        };
        let surface = match *self {
            Self::Plane(ref frame) => Self::Plane(moved(frame)),
            Self::Cylinder { ref frame, radius } => Self::Cylinder { frame: moved(frame), radius: radius * scale()? },
            Self::Cone { ref frame, radius, slope } => {
                Self::Cone { frame: moved(frame), radius: radius * scale()?, slope }
            }
            Self::Sphere { ref frame, radius } => Self::Sphere { frame: moved(frame), radius: radius * scale()? },
            Self::Torus { ref frame, major, minor } => {
                Self::Torus { frame: moved(frame), major: major * scale()?, minor: minor * scale()? }
            }
            Self::Revolution { ref frame, ref curve, range } => {
                let (_, (curve, range)) = (scale()?, curve.transformed(range, map)?);
                Self::Revolution { frame: moved(frame), curve: Arc::new(curve), range }
            }
            Self::Nurbs(ref surface) => {
                let points = mapped(surface.points(), |point| map.transform_point3(point));
                return Ok((NurbsSurface::new(surface.knots().clone(), points)?.into(), mirrors));
            }
            Self::Extrusion { ref curve, range, direction } => {
                let ((curve, range), direction) = (curve.transformed(range, map)?, map.matrix3 * direction);
                return Ok((Self::Extrusion { curve: Arc::new(curve), range, direction }, mirrors));
            }
            Self::Offset { ref base, distance } => {
                let (base, turned) = base.transformed(map)?;
                let distance = scale()? * if turned { -distance } else { distance };
                return Ok((Self::Offset { base: Arc::new(base), distance }, turned));
            }
        };
        Ok((surface, false))
    }
}

impl Boundary {
    /// Applies an affine map, which may mirror, stretch and shear. After an error the boundary is of no use.
    pub fn transform(&mut self, map: &DAffine3) -> Result<(), String> {
        if *map == DAffine3::IDENTITY {
            return Ok(());
        } else if !map.is_finite() || map.matrix3.determinant() == 0.0 {
            return Err("its matrix flattens it, or is not finite".into());
        }
        for index in 0..self.faces.len() {
            let face = &self.faces[index];
            let surface = if uniform_scale(map).is_some() { Ok(face.surface.clone()) } else { self.stretchable(face) };
            let moved = surface.and_then(|surface| surface.transformed(map));
            let (surface, turned) = moved.map_err(|cause| format!("face {}: {cause}", face.label))?;
            let face = &mut self.faces[index];
            let flipped = face.flipped ^ turned;
            if map.matrix3.determinant() < 0.0 {
                face.turn_over();
            }
            (face.surface, face.flipped) = (surface, flipped);
        }
        for edge in &mut self.edges {
            (edge.curve, edge.range) = match edge.rough_length() > 1e-9 {
                true => edge.curve.transformed(edge.range, map)?,
                false => (Curve::Line { origin: map.transform_point3(edge.at(0.0)), direction: DVec3::X }, [0.0; 2]),
            };
        }
        self.vertices.iter_mut().for_each(|vertex| *vertex = map.transform_point3(*vertex));
        Ok(())
    }

    /// The surface of a face as one of the kinds that any affine map keeps.
    fn stretchable(&self, face: &Face) -> Result<Surface, String> {
        let Chart { surface, mut domain, .. } = match face.surface {
            Surface::Plane(_) | Surface::Nurbs(_) | Surface::Extrusion { .. } => return Ok(face.surface.clone()),
            _ => Chart::of(self, face)?,
        };
        if let Surface::Cylinder { frame, .. } | Surface::Cone { frame, .. } = surface {
            let edges = face.coedges().map(|coedge| &self.edges[coedge.edge as usize]);
            let points = edges.flat_map(|edge| edge.breaks().into_iter().map(|t| edge.curve.point(t)));
            let heights = points.map(|point| (point - frame.origin).dot(frame.z));
            let [low, high] = heights.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)]);
            let margin = high - low + surface.point(glam::dvec2(0.0, low)).distance(frame.origin + frame.z * low);
            // A face may reach the apex with no edge there.
            let end = |apex: f64, padded: f64| if (apex - padded).abs() < 1e4 * margin { apex } else { padded };
            domain[1] = [end(domain[1][0], low - margin), end(domain[1][1], high + margin)];
        }
        surface.to_nurbs(domain).map(Surface::from)
    }
}
