//! The planes of an arb8.

use glam::{DMat3, DVec3};

use super::Arb8;
use crate::shapes::{Convex, Plane};
use crate::{Bounds, SolidError, TOLERANCE};

/// The first three usable points of a face fix its plane, so their order matters where a face is warped.
const FACES: [[usize; 4]; 6] = [[3, 2, 1, 0], [4, 5, 6, 7], [4, 7, 3, 0], [2, 6, 5, 1], [1, 5, 4, 0], [7, 6, 2, 3]];

pub(super) fn prepare(arb: &Arb8) -> Result<Convex, SolidError> {
    let mut points = arb.points;
    for index in 1..8 {
        let same = points[..index].iter().find(|earlier| earlier.distance(points[index]) < TOLERANCE);
        points[index] = *same.unwrap_or(&points[index]);
    }
    let middle = points.iter().sum::<DVec3>() / 8.0;
    let planes: Vec<Plane> = FACES.iter().filter_map(|face| plane_of(face.map(|i| points[i]), middle)).collect();
    if planes.len() < 4 {
        return Err(SolidError::Invalid(format!("it has {} faces, and needs 4 to 6", planes.len())));
    }
    if planes.iter().all(|plane| plane.offset - plane.normal.dot(middle) < 1e-9) {
        return Err(SolidError::Invalid("its points lie in one plane".into()));
    }
    let mut bounds = Bounds::of_points(points);
    let on_planes = |point: &DVec3| planes.iter().filter(|p| (p.normal.dot(*point) - p.offset).abs() < 1e-4).count();
    if points.iter().any(|point| on_planes(point) < 3) {
        // The planes of warped faces may meet outside the points.
        bounds = bounds.union(Bounds::of_points(corners(&planes)));
    }
    Ok(Convex::new(planes, bounds))
}

fn plane_of([first, rest @ ..]: [DVec3; 4], inside: DVec3) -> Option<Plane> {
    let mut edges = rest.into_iter().filter_map(|point| (point - first).try_normalize());
    let along = edges.next()?;
    let normal = edges.map(|edge| along.cross(edge)).find(|normal| normal.length() > 1e-9)?.normalize();
    let normal = if normal.dot(inside - first) > 0.0 { -normal } else { normal };
    Some(Plane { normal, offset: normal.dot(first) })
}

fn corners(planes: &[Plane]) -> impl Iterator<Item = DVec3> {
    let count = planes.len();
    let triples = (0..count).flat_map(move |i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])));
    triples
        .filter_map(|triple| {
            let [a, b, c] = triple.map(|index| planes[index]);
            let normals = DMat3::from_cols(a.normal, b.normal, c.normal).transpose();
            (normals.determinant().abs() > 1e-9).then(|| normals.inverse() * DVec3::new(a.offset, b.offset, c.offset))
        })
        .filter(|corner| planes.iter().all(|plane| plane.normal.dot(*corner) <= plane.offset + TOLERANCE))
}
