//! Making vertices that are in one place into one vertex.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt};
use glam::{DVec3, I64Vec3};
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

    /// Adds a triangle, unless two of its corners are one.
    #[inline]
    pub fn add(&mut self, [a, b, c]: [DVec3; 3]) {
        if a != b && b != c && c != a {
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

/// Moves each of `loose` vertices onto an earlier one within `reach`, and returns how many moved.
pub fn snap(mesh: &mut Mesh, loose: &[u32], reach: f64) -> usize {
    let (mut cells, mut moved) = (HashMap::<I64Vec3, Vec<DVec3>>::new(), 0);
    for &index in loose {
        let point = &mut mesh.vertices[index as usize];
        let cell = (*point / reach).floor().as_i64vec3();
        let around = (0..27).filter_map(|i| cells.get(&cell.wrapping_add(I64Vec3::new(i % 3, i / 3 % 3, i / 9) - 1)));
        let near = around.flatten().filter(|other| other.distance(*point) <= reach);
        match near.min_by(|a, b| a.distance(*point).total_cmp(&b.distance(*point))) {
            Some(&other) => (*point, moved) = (other, moved + 1),
            None => cells.entry(cell).or_default().push(*point),
        }
    }
    *mesh = mesh.extract(&mesh.faces);
    moved
}
