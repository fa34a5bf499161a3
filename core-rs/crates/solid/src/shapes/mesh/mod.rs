//! Triangle meshes, as solids, surfaces or plates. A face's number is its place in the hierarchy's order.

mod pairing;
mod search;

use std::sync::OnceLock;

use glam::DVec3;
use rayon::prelude::*;

use super::crossings::Crossings;
use crate::bvh::{Bvh, BvhNode, join};
use crate::cover::{Cell, Cover, Facets};
use crate::packet::{Packet, Window};
use crate::{Bounds, Layers, Matrix, Need, Ray, Segment, Shape, TOLERANCE};

/// More triangles than this in a cell are reported as one surface that turns every way.
const MOST_FACETS: usize = 128;

/// From this many triangles on, the time and the memory of a hierarchy count for more than the size of its leaves.
const MANY_FACES: usize = 250_000;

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
    vertices: Vec<DVec3>,
    /// In the order of `bvh.order`, which gives each one's index among the triangles as they were passed in.
    faces: Vec<[u32; 3]>,
    bvh: Bvh,
    bounds: Bounds,
    mode: MeshMode,
    corner_normals: Vec<[DVec3; 3]>,
    sound: OnceLock<bool>,
}

impl Mesh {
    /// Prepares triangles, given as indices of `vertices`, which must exist and be finite. Degenerate ones are never hit.
    pub fn new(vertices: Vec<DVec3>, faces: &[[u32; 3]], mode: MeshMode) -> Self {
        let is_large = faces.len() >= MANY_FACES;
        let box_of = |face: usize| box_around(&corners(&vertices, faces[face]));
        let mut bvh = Bvh::from_fn(faces.len(), box_of, if is_large { 8 } else { 4 });
        let thickest = match &mode {
            MeshMode::Plate { plates, .. } => plates.iter().fold(0.0, |most, plate| plate.thickness.max(most)),
            _ => 0.0,
        };
        let bounds = bvh.bounds().padded(thickest);
        let (pad, face) =
            (|node: &mut BvhNode| node.bounds = node.bounds.padded(TOLERANCE), |&at: &u32| faces[at as usize]);
        let faces = if is_large {
            bvh.nodes.par_iter_mut().for_each(pad);
            bvh.order.par_iter().map(face).collect()
        } else {
            bvh.nodes.iter_mut().for_each(pad);
            bvh.order.iter().map(face).collect()
        };
        Self { vertices, faces, bvh, bounds, mode, corner_normals: Vec::new(), sound: OnceLock::new() }
    }

    /// Takes the same triangles in another mode that has no thickness.
    pub fn with_mode(self, mode: MeshMode) -> Self {
        Self { mode, ..self }
    }

    /// Adds normals for shading, three for each triangle.
    pub fn with_corner_normals(self, corner_normals: Vec<[DVec3; 3]>) -> Self {
        Self { corner_normals, ..self }
    }

    #[inline(always)]
    fn triangle(&self, face: u32) -> [DVec3; 3] {
        corners(&self.vertices, self.faces[face as usize])
    }

    fn area_vector(&self, face: u32) -> DVec3 {
        let [a, b, c] = self.triangle(face);
        (b - a).cross(c - a)
    }

    /// Whether the faces are closed, and look outwards on the whole. Few rays need to know.
    fn is_sound(&self) -> bool {
        let hash = |from: u32, to: u32| {
            let mixed = (u64::from(from) << 32 | u64::from(to)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31)
        };
        *self.sound.get_or_init(|| {
            let edges = self.faces.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
            let cone = |face: u32| self.area_vector(face).dot(self.triangle(face)[0] - self.bounds.center());
            edges.fold(0_u64, |sum, (a, b)| sum.wrapping_add(hash(a, b)).wrapping_sub(hash(b, a))) == 0
                && (0..self.faces.len() as u32).map(cone).sum::<f64>() > 0.0
        })
    }

    fn original_index(&self, face: u32) -> usize {
        self.bvh.order[face as usize] as usize
    }
}

#[inline(always)]
fn corners(vertices: &[DVec3], [a, b, c]: [u32; 3]) -> [DVec3; 3] {
    [vertices[a as usize], vertices[b as usize], vertices[c as usize]]
}

#[inline(always)]
fn box_around(&[a, b, c]: &[DVec3; 3]) -> Bounds {
    let point = |point: DVec3| Bounds { min: point, max: point };
    join(join(point(a), point(b)), point(c))
}

impl Shape for Mesh {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn bounds_under(&self, matrix: &Matrix) -> Bounds {
        if matches!(self.mode, MeshMode::Plate { .. }) {
            return self.bounds.transformed(matrix);
        }
        let found = std::cell::Cell::new(Bounds::EMPTY);
        let unpadded = |bounds: &Bounds| Bounds::of_points([bounds.min + TOLERANCE, bounds.max - TOLERANCE]);
        let may_widen = |bounds: &Bounds| {
            let so_far = found.get().padded(1e-12 * found.get().size().max_element().max(0.0));
            so_far.union(unpadded(bounds).transformed(matrix)) != so_far
        };
        for face in self.bvh.leaves(may_widen).flatten() {
            found.set(join(found.get(), box_around(&self.triangle(face as u32).map(|corner| matrix.point(corner)))));
        }
        found.get()
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let mut window = Window::IDLE;
        window.set(0, 0.0, 0.0);
        Crossings::with(|crossings| {
            search::find(self, &Packet::from_fn(|_| *ray), &window, crossings);
            pairing::segments(self, ray.direction, crossings.of_lane(0), out);
        });
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        Crossings::with(|crossings| {
            let is_done = search::find_in_beam(self, packet, window, out, crossings)
                || (out.need == Need::Window && search::find_along_axis(self, packet, window, crossings));
            if !is_done {
                search::find(self, packet, window, crossings);
            }
            pairing::push_segments(self, packet, window, crossings, out);
        });
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        // How much of a ray a plate takes depends on the ray, so it is never a plane with a plain inside.
        let (margin, turn, clear) = match self.mode {
            MeshMode::Surface => (0.0, 0.0, Cover::Outside),
            MeshMode::Plate { .. } => (self.bounds.max.x - self.bvh.bounds().max.x + TOLERANCE, 0.1, Cover::Outside),
            _ => (0.0, 0.0, Cover::Clear),
        };
        let near = cell.bounds().padded(margin);
        let (cell, first) = (if margin > 0.0 { &Cell::of(near) } else { cell }, facets.list.len());
        let meets = |bounds: &Bounds| near.meets(bounds);
        for face in self.bvh.leaves(meets).flatten() {
            if cell.meets_triangle(self.triangle(face as u32), turn, facets) && !facets.wanted {
                return Cover::Crossed;
            }
            if facets.list.len() - first == MOST_FACETS {
                return facets.add(DVec3::ONE, 0.0, 1.0);
            }
        }
        if facets.list.len() > first { Cover::Crossed } else { clear }
    }

    fn normal(&self, _point: DVec3, face: u32) -> DVec3 {
        self.area_vector(face)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        let flat = self.area_vector(face);
        let Some(normals) = self.corner_normals.get(self.original_index(face)) else { return flat };
        let [a, b, c] = self.triangle(face).map(|corner| corner - point);
        let weights = [b.cross(c), c.cross(a), a.cross(b)].map(|area| area.dot(flat));
        (normals[0] * weights[0] + normals[1] * weights[1] + normals[2] * weights[2]).normalize_or(flat)
    }
}
