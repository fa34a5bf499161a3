//! The planes of an arb8.

use glam::{DMat3, DVec2, DVec3};

use super::Arb8;
use crate::cover::{Cell, Cover, Facets};
use crate::packet::{Packet, Window};
use crate::shapes::{Convex, Plane};
use crate::{Bounds, Layers, Ray, Segment, Shape, SolidError, TOLERANCE};

/// The first three usable points of a face fix its plane, so their order matters where a face is warped.
const FACES: [[usize; 4]; 6] = [[3, 2, 1, 0], [4, 5, 6, 7], [4, 7, 3, 0], [2, 6, 5, 1], [1, 5, 4, 0], [7, 6, 2, 3]];

/// The points come last, as only textures need them.
#[repr(C)]
pub(super) struct Polyhedron {
    convex: Convex,
    points: [DVec3; 8],
}

pub(super) fn prepare(arb: &Arb8) -> Result<Polyhedron, SolidError> {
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
    Ok(Polyhedron { convex: Convex::new(planes, bounds), points })
}

impl Shape for Polyhedron {
    fn bounds(&self) -> Bounds {
        self.convex.bounds()
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        self.convex.intersect(ray, out);
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        self.convex.intersect_packet(packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.convex.cover(cell, facets)
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.convex.normal(point, face)
    }

    /// As in BRL-CAD, a texture spans each face, with its top along the face's first edge.
    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        let faces = FACES.iter().map(|face| face.map(|index| self.points[index]));
        let mut faces = faces.filter_map(|corners| Some((corners, first_axes(corners)?)));
        let Some((corners, (along, normal))) = faces.nth(face as usize) else { return DVec2::ZERO };
        let flat = |point: DVec3| DVec2::new(along.dot(point), along.cross(normal).dot(point));
        let [a, b, c, d] = corners.map(flat);
        let (low, high) = (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
        (flat(point) - low) / (high - low)
    }
}

/// The direction of a face's first edge, and its unit normal by the right-hand rule; none if it has no area.
fn first_axes([first, rest @ ..]: [DVec3; 4]) -> Option<(DVec3, DVec3)> {
    let mut edges = rest.into_iter().filter_map(|point| (point - first).try_normalize());
    let along = edges.next()?;
    Some((along, edges.map(|edge| along.cross(edge)).find(|normal| normal.length() > 1e-9)?.normalize()))
}

fn plane_of(corners: [DVec3; 4], inside: DVec3) -> Option<Plane> {
    let (first, (_, normal)) = (corners[0], first_axes(corners)?);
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
