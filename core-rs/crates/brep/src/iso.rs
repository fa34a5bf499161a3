//! The curves of a surface along which u or v is constant, and faces that they bound.

use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use crate::bezier::blossom;
use crate::{Boundary, Curve, Face, Frame, NurbsCurve, Surface};

impl Surface {
    /// The frame about whose z it turns with u, if it does.
    pub fn axis(&self) -> Option<Frame> {
        match *self {
            Self::Cylinder { frame, .. }
            | Self::Cone { frame, .. }
            | Self::Sphere { frame, .. }
            | Self::Torus { frame, .. }
            | Self::Revolution { frame, .. } => Some(frame),
            _ => None,
        }
    }

    /// The curve along which u (`axis` 0) or v has `value`, with the range of it that the other's `range` becomes.
    pub fn iso(&self, axis: usize, value: f64, range: [f64; 2]) -> Result<(Curve, [f64; 2]), String> {
        let place = |t: f64| if axis == 0 { DVec2::new(value, t) } else { DVec2::new(t, value) };
        let start = || self.evaluate(place(0.0));
        let slope = || if axis == 0 { start().dv } else { start().du };
        let curve = match (self, axis) {
            (Self::Plane(_), _) | (Self::Cylinder { .. } | Self::Cone { .. } | Self::Extrusion { .. }, 0) => {
                Curve::Line { origin: start().point, direction: slope() }
            }
            (Self::Revolution { frame, curve, .. }, 0) => {
                let turn = DAffine3::from_axis_angle(frame.z, value) * DAffine3::from_translation(-frame.origin);
                return curve.transformed(range, &(DAffine3::from_translation(frame.origin) * turn));
            }
            (Self::Extrusion { curve, direction, .. }, _) => {
                return curve.transformed(range, &DAffine3::from_translation(direction * value));
            }
            (Self::Nurbs(surface), _) => {
                let (knots, row) = (surface.knots(), surface.knots()[1].count());
                let [across, along] = if axis == 0 { [row, 1] } else { [1, row] };
                let point = |index: usize| {
                    blossom(&knots[axis], value, |other| surface.points()[other * across + index * along], |_| value)
                };
                NurbsCurve::new(knots[1 - axis].clone(), (0..knots[1 - axis].count()).map(point).collect())?.into()
            }
            (Self::Offset { .. }, _) => {
                let line = Curve::between(place(0.0).extend(0.0), place(1.0).extend(0.0));
                Curve::OnSurface(Arc::new((self.clone(), line)))
            }
            _ => {
                let center: DVec3 = 0.5 * (start().point + self.point(place(PI)));
                Curve::Ellipse { center, x: start().point - center, y: slope() }
            }
        };
        Ok((curve, range))
    }
}

impl Boundary {
    /// Adds the part of a surface over a finite `window` of u and v as a face with loose edges. Sewing closes its
    /// seams.
    pub fn add_window(&mut self, surface: Surface, window: [[f64; 2]; 2], label: u64) -> Result<&mut Face, String> {
        let mut sides = Vec::new();
        for (axis, end) in [(1, 0), (0, 1), (1, 1), (0, 0)] {
            let (curve, range) = surface.iso(axis, window[axis][end], window[1 - axis])?;
            let mut side = self.add_loose_edge(curve, range);
            side.reversed = axis == end;
            sides.extend((self.edges[side.edge as usize].rough_length() > 1e-7).then_some(side));
        }
        self.faces.push(Face { surface, flipped: false, loops: vec![sides], label });
        Ok(self.faces.last_mut().expect("a face has just been added"))
    }
}
