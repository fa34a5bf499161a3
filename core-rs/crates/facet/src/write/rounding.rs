//! Vertices in single precision, no two of which are the same.
//!
//! Many readers join vertices by their position. Two that rounding or touching had made one would leave an edge with
//! four faces, so the later is moved inwards by the least that tells them apart.

use foldhash::HashSet;
use glam::{DVec3, Vec3};

/// The finest step, as a share of the file's unit. Readers commonly join vertices that are within 1e-8.
const STEP: f64 = 1.0 / (1 << 24) as f64;

/// The positions that are taken.
#[derive(Default)]
pub struct Rounding(HashSet<[u32; 3]>);

impl Rounding {
    pub fn round(&mut self, vertices: impl Iterator<Item = DVec3>, faces: &[[u32; 3]]) -> Vec<Vec3> {
        let vertices: Vec<DVec3> = vertices.collect();
        let mut normals = vec![DVec3::ZERO; vertices.len()];
        for face in faces {
            let [a, b, c] = face.map(|corner| vertices[corner as usize]);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            face.iter().for_each(|&corner| normals[corner as usize] += normal);
        }
        let mut place = |(point, normal): (&DVec3, DVec3)| {
            let least = (point.abs().max_element() * f64::from(f32::EPSILON)).max(STEP);
            let (step, mut at) = (normal.normalize_or(DVec3::X) * least, *point);
            loop {
                let rounded = ((at / STEP).round() * STEP).as_vec3() + 0.0;
                if self.0.insert(rounded.to_array().map(f32::to_bits)) {
                    return rounded;
                }
                at -= step;
            }
        };
        vertices.iter().zip(normals).map(&mut place).collect()
    }
}
