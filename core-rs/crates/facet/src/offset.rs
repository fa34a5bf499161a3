//! Moving the faces of a mesh along their normals.

use billet_mesh::Mesh;
use glam::{DMat3, DVec3};

/// How little two faces of a solid may differ in direction and still each be moved by the full distance.
pub const DAMPING: f64 = 1e-3;

/// The step for each vertex that comes nearest to moving each face outwards by its `distance`. `damping` holds back a
/// vertex whose faces are nearly parallel, which could otherwise slide far.
pub fn offsets(mesh: &Mesh, damping: f64, distance: impl Fn(usize) -> f64) -> Vec<DVec3> {
    let mut sums = vec![(DMat3::ZERO, DVec3::ZERO); mesh.vertices.len()];
    for (index, &face) in mesh.faces.iter().enumerate() {
        let [a, b, c] = mesh.corners(face);
        let (area, longest) = ((b - a).cross(c - a), (b - a).length_squared().max((c - a).length_squared()));
        // The normal of a sliver is only rounding.
        if area.length_squared() > 1e-22 * longest * a.length_squared().max(longest) {
            let normal = area.normalize();
            let (square, wish) =
                (DMat3::from_cols(normal * normal.x, normal * normal.y, normal * normal.z), normal * distance(index));
            for corner in face {
                let sum = &mut sums[corner as usize];
                *sum = (sum.0 + square, sum.1 + wish);
            }
        }
    }
    let solve = |(square, wish): (DMat3, DVec3)| {
        if wish == DVec3::ZERO {
            return wish;
        }
        let inverse = (square + DMat3::IDENTITY * damping).inverse();
        (0..4).fold(DVec3::ZERO, |step, _| inverse * (wish + step * damping))
    };
    sums.into_iter().map(solve).collect()
}
