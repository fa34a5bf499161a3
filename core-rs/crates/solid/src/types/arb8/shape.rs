//! A convex arb8 that is ready for rays.

use glam::{DMat3, DVec2, DVec3};

use super::form::{FACES, first_axes, triples};
use crate::cover::{Cell, Cover, Facets};
use crate::packet::{Packet, Window};
use crate::shapes::{Convex, Plane};
use crate::{Bounds, Layers, Ray, Segment, Shape, TOLERANCE};

/// The points come last, as only textures need them.
#[repr(C)]
pub(super) struct Polyhedron {
    convex: Convex,
    points: [DVec3; 8],
}

pub(super) fn prepare(planes: Vec<Plane>, points: [DVec3; 8], flat: bool) -> Polyhedron {
    // The planes of faces that are not quite flat may meet outside the points.
    let beyond = if flat { Bounds::EMPTY } else { Bounds::of_points(corners(&planes)) };
    Polyhedron { convex: Convex::new(planes, Bounds::of_points(points).union(beyond)), points }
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

fn corners(planes: &[Plane]) -> impl Iterator<Item = DVec3> {
    triples(planes.len())
        .filter_map(|triple| {
            let [a, b, c] = triple.map(|index| planes[index]);
            let normals = DMat3::from_cols(a.normal, b.normal, c.normal).transpose();
            (normals.determinant().abs() > 1e-9).then(|| normals.inverse() * DVec3::new(a.offset, b.offset, c.offset))
        })
        .filter(|corner| planes.iter().all(|plane| plane.normal.dot(*corner) <= plane.offset + TOLERANCE))
}
