//! The straight runs and bends that a pipe's control points stand for.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::PipePoint;
use crate::local::{frame_along, require};
use crate::measure::Lump;
use crate::{Bounds, Polyline, SolidError, TOLERANCE, wire};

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

/// The area of the wall's cross-section.
pub fn annulus([outer, inner]: Radii) -> f64 {
    PI * (outer * outer - inner * inner)
}

impl PipePoint {
    pub(super) fn radii(&self) -> Radii {
        [0.5 * self.outer_diameter, 0.5 * self.inner_diameter.max(0.0)]
    }
}

/// The stretches in order, and where each lies. MGED will not make a pipe whose bends are too tight or overlap, but
/// converters do and BRL-CAD traces them: between overlapping bends, the straight run goes backwards.
pub fn route(points: &[PipePoint], warnings: &mut Vec<String>) -> Result<Vec<(Stretch, DAffine3)>, SolidError> {
    let fault = |number: usize, fault: &str| SolidError::Invalid(format!("at point {number}, {fault}"));
    let mut points: Vec<(&PipePoint, usize)> = points.iter().zip(0..).collect();
    if let Some(&(_, number)) = points.iter().find(|(point, _)| point.radii()[1] > point.radii()[0]) {
        return Err(fault(number, "the outer diameter is negative, or less than the inner"));
    }
    points.dedup_by(|next, previous| next.0.position.distance(previous.0.position) < TOLERANCE);
    require(points.len() >= 2, "a pipe needs two distinct points")?;

    let mut stretches = Vec::new();
    let (mut start, mut overlap) = (points[0].0.position, None);
    for index in 1..points.len() {
        let (previous, (point, number)) = (points[index - 1].0, points[index]);
        let heading = (point.position - previous.position).normalize();
        let onward = points.get(index + 1).map_or(heading, |next| (next.0.position - point.position).normalize());
        let angle = heading.cross(onward).length().atan2(heading.dot(onward));
        if angle > PI - 1e-6 {
            return Err(fault(number, "it doubles back on itself"));
        }
        let bends = angle >= 1e-9 && point.bend_radius > 0.0;
        let setback = if bends { point.bend_radius * (0.5 * angle).tan() } else { 0.0 };
        let end = point.position - heading * setback;
        let length = (end - start).dot(heading);
        overlap = overlap.or((-length > TOLERANCE.max(1e-3 * point.outer_diameter)).then_some(number));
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
    let phrase = |number| format!("its bends do not fit before point {number}, so the run between them goes backwards");
    warnings.extend(overlap.map(phrase));
    Ok(stretches)
}

/// BRL-CAD's box. It holds a square of twice the diameter at each end of a run, and a ball around each bend.
pub fn view_box(route: &[(Stretch, DAffine3)]) -> Bounds {
    let widest = |(stretch, _): &(Stretch, DAffine3)| match stretch {
        Stretch::Straight { start, end, .. } => start[0].max(end[0]),
        Stretch::Bend { radii, .. } => radii[0],
    };
    let boxes = route.iter().enumerate().map(|(index, &(stretch, frame))| match stretch {
        Stretch::Straight { length, start, end } => {
            let (u, v) = wire::across_as_brlcad(frame.z_axis);
            let square = |z: f64, radius: f64| {
                Bounds::around(frame.translation + frame.z_axis * z, 2.0 * radius * (u.abs() + v.abs()))
            };
            square(0.0, start[0]).union(square(length, end[0]))
        }
        Stretch::Bend { radius, angle, .. } => {
            let tube = route.iter().take(index + 2).skip(index.saturating_sub(1)).map(widest).fold(0.0, f64::max);
            let middle = (DVec2::X + DVec2::from_angle(angle)).extend(0.0) * 0.5 * radius;
            Bounds::around(
                frame.transform_point3(middle),
                DVec3::splat(tube.hypot((radius + tube) * (0.5 * angle).sin())),
            )
        }
    });
    boxes.fold(Bounds::EMPTY, Bounds::union)
}

impl Stretch {
    /// The outside and the bore, with no ends in their areas.
    pub fn lumps(self, frame: DAffine3) -> [Lump; 2] {
        [(0, 1.0), (1, -1.0)].map(|(side, sign)| {
            let Lump { volume, area, centroid } = match self {
                Self::Straight { length, start, end } => {
                    Lump::frustum(DVec3::ZERO, DVec3::Z * length, start[side], end[side])
                }
                Self::Bend { radius, angle, radii } => {
                    // The outer side of a bend holds more, which draws its centroid outward.
                    let (tube, half) = (radii[side], 0.5 * angle);
                    let out = DVec2::from_angle(half) * (radius + tube * tube / (4.0 * radius)) * half.sin() / half;
                    let area = TAU * tube * radius * angle;
                    Lump { volume: 0.5 * tube * area, area, centroid: out.extend(0.0) }
                }
            };
            Lump { volume: sign * volume, area, centroid: frame.transform_point3(centroid) }
        })
    }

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
