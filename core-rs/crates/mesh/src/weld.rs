//! Making vertices that are in one place into one vertex.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use glam::DVec3;
use hashbrown::HashTable;

use crate::Mesh;

/// Builds a mesh from separate triangles, joining corners that are exactly equal.
#[derive(Default)]
pub struct Welder {
    pub mesh: Mesh,
    /// Only indices, so that the table of a large mesh stays in the cache.
    indices: HashTable<u32>,
}

impl Welder {
    pub fn with_room_for(faces: usize) -> Self {
        let mesh = Mesh { vertices: Vec::with_capacity(faces / 2), faces: Vec::with_capacity(faces) };
        Self { mesh, indices: HashTable::with_capacity(faces / 2) }
    }

    /// Adds a triangle, unless two of its corners are one or one is not finite.
    #[inline]
    pub fn add(&mut self, [a, b, c]: [DVec3; 3]) {
        if a != b && b != c && c != a && (a + b + c).is_finite() {
            let face = [self.index(a), self.index(b), self.index(c)];
            self.mesh.faces.push(face);
        }
    }

    #[inline]
    fn index(&mut self, point: DVec3) -> u32 {
        let vertices = &mut self.mesh.vertices;
        let rehash = |&index: &u32| hash(vertices[index as usize]);
        let entry = self.indices.entry(hash(point), |&index| vertices[index as usize] == point, rehash);
        let index = *entry.or_insert(vertices.len() as u32).get();
        vertices.extend((index as usize == vertices.len()).then_some(point));
        index
    }
}

#[inline]
fn hash(point: DVec3) -> u64 {
    // Adding zero makes −0 the same as 0.
    let [x, y, z] = (point + 0.0).to_array().map(f64::to_bits);
    FixedState::default().hash_one((x, y, z))
}
