//! Winding numbers: how many times a surface wraps a point, counting an inward face as negative.

use std::cell::{Cell, OnceCell};

use billet_solid::Bounds;
use billet_solid::bvh::Bvh;
use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::{Face, Mesh, area_vector};

/// So many points are quicker to try against every face than a hierarchy is to build.
const FEW_POINTS: usize = 32;

/// The generalized winding number: the solid angle of the faces, in whole spheres. It is a whole number if they are
/// closed, and passes smoothly through ½ across a hole.
pub fn generalized(mesh: &Mesh, faces: &[Face], point: DVec3) -> f64 {
    let half_angle = |&face: &Face| {
        let [a, b, c] = mesh.corners(face).map(|corner| (corner - point).normalize_or_zero());
        a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    faces.iter().map(half_angle).sum::<f64>() / std::f64::consts::TAU
}

/// The winding number of closed faces, counted along a ray.
pub struct Winding<'a> {
    mesh: &'a Mesh,
    faces: &'a [Face],
    asked: Cell<usize>,
    bvh: OnceCell<Bvh>,
}

impl<'a> Winding<'a> {
    pub fn new(mesh: &'a Mesh, faces: &'a [Face]) -> Self {
        Self { mesh, faces, asked: Cell::new(0), bvh: OnceCell::new() }
    }

    pub fn at(&self, point: DVec3) -> i32 {
        let (mesh, faces) = (self.mesh, self.faces);
        if self.asked.replace(self.asked.get() + 1) < FEW_POINTS {
            return faces.iter().map(|&face| crossing(mesh.corners(face), point)).sum();
        }
        let build = || Bvh::from_fn(faces.len(), |face| Bounds::of_points(mesh.corners(faces[face])), 4);
        let bvh = self.bvh.get_or_init(build);
        let ahead = |bounds: &Bounds| point.cmple(bounds.max).all() && point.yz().cmpge(bounds.min.yz()).all();
        bvh.leaves(ahead).flatten().map(|leaf| crossing(mesh.corners(faces[bvh.order[leaf] as usize]), point)).sum()
    }
}

/// 1 if the ray along +x from `point` leaves through the triangle, −1 if it enters, and 0 if it misses.
#[inline]
fn crossing(corners: [DVec3; 3], point: DVec3) -> i32 {
    let [a, b, c] = corners.map(|corner| corner - point);
    if (a.y > 0.0 && b.y > 0.0 && c.y > 0.0) || (a.y < 0.0 && b.y < 0.0 && c.y < 0.0) {
        return 0;
    }
    // Ties are broken alike for both faces of an edge.
    let side =
        |p: DVec2, q: DVec2| [p.perp_dot(q), p.y - q.y, q.x - p.x].into_iter().find(|&term| term != 0.0) > Some(0.0);
    let leaves = side(a.yz(), b.yz());
    let within = leaves == side(b.yz(), c.yz()) && leaves == side(c.yz(), a.yz());
    let normal = area_vector([a, b, c]);
    match within && normal.dot(a) * normal.x > 0.0 {
        true if leaves => 1,
        true => -1,
        false => 0,
    }
}

/// A point of a face that is unlikely to be in line with any edge, and the face's unit normal.
pub fn spot(mesh: &Mesh, face: Face) -> (DVec3, DVec3) {
    let [a, b, c] = mesh.corners(face);
    (a + (b - a) * 0.298_735_417 + (c - a) * 0.367_879_441, area_vector([a, b, c]).normalize_or_zero())
}

/// `count` spots, spread over the faces by area; none if they have no area.
pub fn spots(mesh: &Mesh, faces: &[Face], count: usize) -> Vec<(DVec3, DVec3)> {
    let (step, mut so_far, mut found) = (mesh.area(faces) / count as f64, 0.0, Vec::new());
    for &face in faces {
        so_far += mesh.area(&[face]);
        while found.len() < count && so_far > step * (found.len() as f64 + 0.5) {
            found.push(spot(mesh, face));
        }
    }
    found
}
