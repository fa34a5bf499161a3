//! Triangle meshes from other programs. The readers ([`stl`], [`obj`], [`ply`]) give the parts of a file as they are;
//! [`solidify`] mends them into closed, outward-facing solids, and says what it did. Coordinates have no unit here.
//! [`dxf`] gives the same of a drawing's layers. [`threemf`] and [`gltf`] give an assembly in millimetres, of meshes for [`Mesh::into_solids`].

pub mod dxf;
mod faults;
pub mod gltf;
pub mod marching;
pub mod obj;
pub mod ply;
mod polygon;
mod products;
mod repair;
pub mod stl;
mod text;
pub mod threemf;
mod weld;

use glam::DVec3;

pub use faults::Faults;
pub use repair::{Body, solidify};
pub use text::decode;

/// Why a file cannot be read; it names the line where there is one.
pub type Result<T> = std::result::Result<T, String>;

/// Three indices of vertices.
type Face = [u32; 3];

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

/// What a file holds.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// Its parts.
    pub parts: Vec<Part>,
    /// What was wrong with the way in which it was written.
    pub faults: Faults,
}

impl Contents {
    /// It is an error if faults have cost every face.
    fn new(parts: Vec<Part>, mut faults: Faults) -> Result<Self> {
        match faults.first_loss.take().filter(|_| parts.iter().all(|part| part.mesh.faces.is_empty())) {
            Some(loss) => Err(loss),
            None => Ok(Self { parts, faults }),
        }
    }
}

impl Mesh {
    /// The corners of a face.
    #[inline]
    pub fn corners(&self, face: [u32; 3]) -> [DVec3; 3] {
        face.map(|index| self.vertices[index as usize])
    }

    fn area(&self, faces: &[Face]) -> f64 {
        faces.iter().map(|&face| area_vector(self.corners(face)).length() / 2.0).sum()
    }

    /// Adds the triangles of a polygon, which may be concave.
    fn add_polygon(&mut self, corners: &[u32]) {
        polygon::triangulate(&self.vertices, corners, &mut self.faces);
    }

    /// Adds another mesh, sharing no vertices with it.
    pub fn append(&mut self, other: &Self) {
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
