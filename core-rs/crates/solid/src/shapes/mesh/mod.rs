//! Triangle meshes, as solids, surfaces or plates. A face's number is its place in the hierarchy's order.

mod crossing;
mod pairing;

use glam::DVec3;

use crate::bvh::Bvh;
use crate::packet::{Packet, Window};
use crate::{Bounds, Layers, Ray, Segment, Shape, TOLERANCE};

/// The thickness of one face of a plate mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plate {
    /// In millimetres.
    pub thickness: f64,
    /// Whether the thickness starts at the face and runs along the ray, instead of being centred on the face.
    pub appended: bool,
}

/// What a mesh's triangles stand for.
#[derive(Clone, Debug, PartialEq)]
pub enum MeshMode {
    /// No volume: each crossing is a segment of length zero.
    Surface,
    /// A closed solid whose winding means nothing: crossings are paired in order.
    Unoriented,
    /// A closed solid whose triangles run counter-clockwise seen from outside.
    Oriented,
    /// Thin walls.
    Plate {
        /// One for each triangle.
        plates: Vec<Plate>,
        /// Whether a slanted ray travels further through a wall.
        oblique: bool,
    },
}

/// A mesh that is ready for rays. It is watertight: a ray through an edge or a vertex crosses exactly one triangle.
#[derive(Clone, Debug)]
pub struct Mesh {
    /// In the order of `bvh.order`, which gives each one's index among the triangles as they were passed in.
    triangles: Vec<[DVec3; 3]>,
    bvh: Bvh,
    bounds: Bounds,
    mode: MeshMode,
    corner_normals: Vec<[DVec3; 3]>,
}

impl Mesh {
    /// Prepares `triangles`, whose coordinates must be finite. Degenerate ones are never hit.
    pub fn new(triangles: &[[DVec3; 3]], mode: MeshMode) -> Self {
        let bvh = Bvh::new(triangles.iter().map(|&corners| Bounds::of_points(corners).padded(TOLERANCE)), 4);
        let thickest = match &mode {
            MeshMode::Plate { plates, .. } => plates.iter().fold(0.0, |most, plate| plate.thickness.max(most)),
            _ => 0.0,
        };
        let bounds = Bounds::of_points(triangles.as_flattened().iter().copied()).padded(thickest);
        let triangles = bvh.order.iter().map(|&index| triangles[index as usize]).collect();
        Self { triangles, bvh, bounds, mode, corner_normals: Vec::new() }
    }

    /// Adds normals for shading, three for each triangle.
    pub fn with_corner_normals(self, corner_normals: Vec<[DVec3; 3]>) -> Self {
        Self { corner_normals, ..self }
    }

    fn area_vector(&self, face: u32) -> DVec3 {
        let [a, b, c] = self.triangles[face as usize];
        (b - a).cross(c - a)
    }

    fn original_index(&self, face: u32) -> usize {
        self.bvh.order[face as usize] as usize
    }
}

impl Shape for Mesh {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let mut window = Window::IDLE;
        window.set(0, 0.0, 0.0);
        crossing::with_crossings(self, &Packet::from_fn(|_| *ray), &window, |crossings| {
            pairing::segments(self, ray.direction, &mut crossings[0], out);
        });
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        crossing::with_crossings(self, packet, window, |crossings| {
            let crossed = crate::packet::lanes_where(|lane| !crossings[lane].is_empty());
            out.push_each(window, crossed, |lane, segments| {
                pairing::segments(self, packet.ray(lane).direction, &mut crossings[lane], segments);
            });
        });
    }

    fn normal(&self, _point: DVec3, face: u32) -> DVec3 {
        self.area_vector(face)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        let flat = self.area_vector(face);
        let Some(normals) = self.corner_normals.get(self.original_index(face)) else { return flat };
        let [a, b, c] = self.triangles[face as usize].map(|corner| corner - point);
        let weights = [b.cross(c), c.cross(a), a.cross(b)].map(|area| area.dot(flat));
        (normals[0] * weights[0] + normals[1] * weights[1] + normals[2] * weights[2]).normalize_or(flat)
    }
}
