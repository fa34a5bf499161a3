//! Rhino's extrusions, in which it keeps many boxes, cylinders and prisms.

use std::sync::Arc;

use billet_brep::{Boundary, Coedge, Curve, Face, Frame, Surface};
use glam::{DAffine3, DVec3};

use crate::chunk::Reader;
use crate::curve::{self, Stretch};
use crate::{Result, class};

/// The ends of a profile that are this share of its size apart have met.
const GAP_SHARE: f64 = 1e-6;

/// Twice the area that a profile goes round anticlockwise, roughly, and whether it is closed.
fn survey(profile: &[Stretch]) -> (f64, bool) {
    let mut points = Vec::new();
    for Stretch { curve, range, .. } in profile {
        let breaks = curve.breaks(*range);
        let halves = breaks.windows(2).flat_map(|ends| [ends[0], 0.5 * (ends[0] + ends[1]), ends[1]]);
        points.extend(halves.map(|t| curve.point(t).truncate()));
    }
    let size = points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max);
    let area = points.windows(2).map(|ends| (ends[0] - points[0]).perp_dot(ends[1] - points[0])).sum();
    (area, points[0].distance(points[points.len() - 1]) <= GAP_SHARE * size)
}

pub fn read(mut fields: Reader) -> Result<Boundary> {
    let (mut group, minor) = fields.versioned()?;
    let mut profile = group.object()?;
    let (from, to, used, up) = (group.vector()?, group.vector()?, group.span()?, group.vector()?);
    let (mitred, normals, _) = (group.array::<2>()?, [group.vector()?, group.vector()?], group.bytes(17)?);
    let profiles = match minor >= 1 && group.int()? > 1 && class::POLYCURVE.contains(&profile.class) {
        true => curve::pieces(&mut profile.fields, 0)?,
        false => vec![curve::read(profile)?],
    };
    let capped = if minor >= 2 { group.array::<2>()? } else { [1; 2] };
    if minor == 3 {
        group.chunk()?;
    }
    let along = (to - from).try_normalize().ok_or_else(|| group.fault("an extrusion has no length"))?;
    group.verify()?;
    // A mitre slides each point of the profile along the path, onto a slanted plane.
    let places = [0, 1].map(|end| {
        let slide = if mitred[end] != 0 && normals[end].z > 0.0 { normals[end] / normals[end].z } else { DVec3::Z };
        DAffine3::from_cols(up.cross(along) - along * slide.x, up - along * slide.y, along, from.lerp(to, used[end]))
    });
    let (mut boundary, mut rims) = (Boundary::default(), [Vec::new(), Vec::new()]);
    for (index, profile) in profiles.iter().enumerate() {
        let (area, closed) = survey(profile);
        let first = boundary.faces.len();
        let mut own = add_walls(&mut boundary, profile, closed, &places)?;
        // The first profile is the outline, which should run anticlockwise, and the others are holes.
        if closed && (area > 0.0) != (index == 0) {
            boundary.faces[first..].iter_mut().for_each(Face::turn_over);
            own = own.map(|rim| rim.iter().rev().map(|piece| piece.backwards()).collect());
        }
        rims.iter_mut().zip(own).filter(|_| closed).for_each(|(all, rim)| all.push(rim));
    }
    for (end, loops) in rims.into_iter().enumerate().filter(|(end, loops)| capped[*end] != 0 && !loops.is_empty()) {
        let DAffine3 { matrix3: axes, translation } = places[end];
        let surface = Surface::Plane(Frame::new(translation, axes.x_axis.cross(axes.y_axis), axes.x_axis));
        let mut cap = Face { surface, flipped: false, loops, label: boundary.faces.len() as u64 };
        if end == 0 {
            cap.turn_over();
        }
        boundary.faces.push(cap);
    }
    Ok(boundary)
}

/// Adds a face for each stretch of a profile, and gives the chains of edges at the two ends.
fn add_walls(
    boundary: &mut Boundary,
    profile: &[Stretch],
    closed: bool,
    places: &[DAffine3; 2],
) -> Result<[Vec<Coedge>; 2]> {
    let mut rims = [Vec::<Coedge>::new(), Vec::new()];
    let corners = profile.iter().map(|stretch| stretch.curve.point(stretch.range[0]));
    let last = profile.last().filter(|_| !closed).map(|stretch| stretch.curve.point(stretch.range[1]));
    let upright = |corner: DVec3| {
        let [low, high] = places.map(|place| place.transform_point3(corner));
        boundary.add_loose_edge(Curve::between(low, high), [0.0, 1.0])
    };
    let uprights: Vec<Coedge> = corners.chain(last).map(upright).collect();
    for (index, stretch) in profile.iter().enumerate() {
        let sides = [uprights[index], uprights[(index + 1) % uprights.len()]];
        for end in 0..2 {
            let (curve, range) = stretch.curve.transformed(stretch.range, &places[end])?;
            let rim = boundary.add_loose_edge(curve, range);
            boundary.edges[rim.edge as usize].vertices = sides.map(|side| boundary.ends(side)[end]);
            rims[end].push(rim);
        }
        // The wall is made of the profile as it is, square to the path, so that a mitred cylinder is still one.
        let DAffine3 { matrix3: axes, translation } = places[0];
        let [x, y] = [axes.x_axis, axes.y_axis].map(|axis| axis.reject_from_normalized(axes.z_axis));
        let (curve, range) =
            stretch.curve.transformed(stretch.range, &DAffine3::from_cols(x, y, axes.z_axis, translation))?;
        let surface = Surface::Extrusion { curve: Arc::new(curve), range, direction: axes.z_axis };
        let chain = vec![rims[0][index], sides[1], rims[1][index].backwards(), sides[0].backwards()];
        let mut wall = Face { surface, flipped: false, loops: vec![chain], label: boundary.faces.len() as u64 };
        wall.simplify();
        boundary.faces.push(wall);
    }
    Ok(rims)
}
