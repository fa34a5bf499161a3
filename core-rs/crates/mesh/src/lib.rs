//! Triangle meshes from other programs. The readers ([`stl`], [`obj`], [`ply`]) give the parts of a file as they are;
//! [`solidify`] mends them into closed, outward-facing solids, and says what it did. Coordinates have no unit here.

mod holes;
pub mod obj;
mod orient;
pub mod ply;
mod shells;
mod solidify;
pub mod stl;
mod text;
mod weld;

use glam::DVec3;

pub use solidify::{Body, solidify};

/// Why a file cannot be read; it names the line where there is one.
pub type Result<T> = std::result::Result<T, String>;

/// Triangles that share vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// The vertices, all finite.
    pub vertices: Vec<DVec3>,
    /// Indices into `vertices`, counter-clockwise from outside.
    pub faces: Vec<[u32; 3]>,
}

/// A named piece of a file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    /// It may be empty.
    pub name: String,
    /// Its triangles.
    pub mesh: Mesh,
}

impl Mesh {
    /// The corners of a face.
    #[inline]
    pub fn corners(&self, face: [u32; 3]) -> [DVec3; 3] {
        face.map(|index| self.vertices[index as usize])
    }

    /// Winds all faces counter-clockwise from outside, as far as a mesh in this state has an outside.
    pub fn face_outwards(&mut self) {
        *self = self.extract(&self.faces);
        orient::orient(self);
        self.faces = shells::assemble(self, &shells::shells(self)).0.concat();
    }

    /// Adds the triangles of a polygon, which may be concave.
    fn add_polygon(&mut self, polygon: &[u32]) {
        let fan = (2..polygon.len()).map(|last| [polygon[0], polygon[last - 1], polygon[last]]);
        if polygon.len() > 3 {
            let areas = fan.clone().map(|face| area_vector(self.corners(face)));
            let normal: DVec3 = areas.clone().sum();
            if areas.clone().any(|area| area.dot(normal) < 0.0) {
                let points: Vec<DVec3> = polygon.iter().map(|&index| self.vertices[index as usize]).collect();
                let faces = billet_solid::polygon::triangulate(&[&points], normal);
                // With fewer triangles, some of the polygon's edges would be gone.
                if faces.len() + 2 == polygon.len() {
                    return self.faces.extend(faces.iter().map(|face| face.map(|index| polygon[index as usize])));
                }
            }
        }
        self.faces.extend(fan);
    }

    /// Adds another mesh, sharing no vertices with it.
    fn append(&mut self, other: &Self) {
        let first = self.vertices.len() as u32;
        self.faces.extend(other.faces.iter().map(|face| face.map(|index| first + index)));
        self.vertices.extend(&other.vertices);
    }

    /// The mesh of some of the faces, with only the vertices that they use.
    fn extract(&self, faces: &[[u32; 3]]) -> Self {
        let mut welder = weld::Welder::with_room_for(faces.len());
        faces.iter().for_each(|&face| welder.add(self.corners(face)));
        welder.mesh
    }
}

/// The normal of a triangle, twice as long as its area.
#[inline]
fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

/// The directed edges of a face.
#[inline]
fn edges([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
