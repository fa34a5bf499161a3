//! The straight runs and bends that a pipe's control points stand for.

use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::PipePoint;
use crate::local::{frame_along, require};
use crate::{Polyline, SolidError, TOLERANCE, wire};

/// The outer and inner radius of a tube. An inner radius of 0 is solid.
pub type Radii = [f64; 2];

/// A part of a pipe, in coordinates with unit axes.
#[derive(Clone, Copy, Debug)]
pub enum Stretch {
    /// Up the z axis from the origin.
    Straight { length: f64, start: Radii, end: Radii },
    /// About the z axis, from +x counter-clockwise through less than half a turn.
    Bend { radius: f64, angle: f64, radii: Radii },
}

impl PipePoint {
    fn radii(&self) -> Radii {
        [0.5 * self.outer_diameter, 0.5 * self.inner_diameter.max(0.0)]
    }
}

/// The stretches in order, and where each lies. MGED will not make a pipe whose bends are too tight or overlap, but
/// converters do and BRL-CAD traces them: between overlapping bends, the straight run goes backwards.
pub fn route(points: &[PipePoint]) -> Result<Vec<(Stretch, DAffine3)>, SolidError> {
    let fault = |number: usize, fault: &str| SolidError::Invalid(format!("at point {number}, {fault}"));
    for (number, point) in points.iter().enumerate() {
        if !(point.position.is_finite()
            && (point.outer_diameter + point.inner_diameter + point.bend_radius).is_finite())
        {
            return Err(fault(number, "a value is not finite"));
        }
        if point.radii()[1] > point.radii()[0] {
            return Err(fault(number, "the outer diameter is negative, or less than the inner"));
        }
    }
    let mut points: Vec<&PipePoint> = points.iter().collect();
    points.dedup_by(|next, previous| next.position.distance(previous.position) < TOLERANCE);
    require(points.len() >= 2, "a pipe needs two distinct points")?;

    let mut stretches = Vec::new();
    let mut start = points[0].position;
    for index in 1..points.len() {
        let (previous, point) = (points[index - 1], points[index]);
        let heading = (point.position - previous.position).normalize();
        let onward = points.get(index + 1).map_or(heading, |next| (next.position - point.position).normalize());
        let angle = heading.cross(onward).length().atan2(heading.dot(onward));
        // A pipe that doubles back has no plane to bend in; BRL-CAD takes that as a straight joint too.
        let bends = (1e-9..PI - 1e-6).contains(&angle) && point.bend_radius > 0.0;
        let setback = if bends { point.bend_radius * (0.5 * angle).tan() } else { 0.0 };
        let end = point.position - heading * setback;
        let length = (end - start).dot(heading);
        if length.abs() > 1e-9 {
            let straight = Stretch::Straight { length: length.abs(), start: previous.radii(), end: point.radii() };
            stretches.push((straight, frame_along(start, heading * length)));
        }
        if bends {
            let axis = heading.cross(onward).reject_from_normalized(heading).normalize();
            let outwards = heading.cross(axis);
            let frame = DAffine3::from_cols(outwards, heading, axis, end - outwards * point.bend_radius);
            stretches.push((Stretch::Bend { radius: point.bend_radius, angle, radii: point.radii() }, frame));
        }
        start = point.position + onward * setback;
    }
    Ok(stretches)
}

impl Stretch {
    /// The walls, in the stretch's own coordinates.
    pub fn wireframe(&self) -> Vec<Polyline> {
        let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
        let wall = |side: usize| match *self {
            Self::Straight { length, start, end } if start[side] + end[side] > 0.0 => {
                wire::cone([DVec3::ZERO, x * start[side], y * start[side]], [z * length, x * end[side], y * end[side]])
            }
            Self::Bend { radius, angle, radii } if radii[side] > 0.0 => {
                let rails = [x, z, -x, -z].map(|direction| x * radius + direction * radii[side]);
                let mut lines = rails.map(|rail| wire::arc(z * rail.z, x * rail.x, y * rail.x, angle)).to_vec();
                lines.push(wire::circle(x * radius, y, radii[side]));
                lines
            }
            _ => Vec::new(),
        };
        [wall(0), wall(1)].concat()
    }
}
