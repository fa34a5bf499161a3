//! Normals for smooth shading.

use billet_mesh::Mesh;
use glam::DVec3;

/// Faces whose normals are further apart than this cosine, that of 35°, meet at a crease.
const CREASE: f64 = 0.819;

/// A mesh with a vertex for each side of each crease.
#[derive(Default)]
pub struct Shaded {
    /// Which vertex of the mesh each is.
    pub sources: Vec<u32>,
    pub normals: Vec<DVec3>,
    pub faces: Vec<[u32; 3]>,
}

/// The faces at a vertex are gathered around the largest of them, and their normals weighed by their angles there.
pub fn shaded(mesh: &Mesh) -> Shaded {
    let areas = mesh.faces.iter().map(|&face| mesh.corners(face)).map(|[a, b, c]| (b - a).cross(c - a));
    let areas: Vec<(DVec3, f64)> = areas.map(|area| (area.normalize_or(DVec3::Z), area.length())).collect();
    let (mut corners, vertex) =
        (Vec::from_iter(0..3 * areas.len()), |corner: usize| mesh.faces[corner / 3][corner % 3]);
    corners.sort_by(|&a, &b| vertex(a).cmp(&vertex(b)).then_with(|| areas[b / 3].1.total_cmp(&areas[a / 3].1)));
    let (mut out, mut leads) = (Shaded { faces: mesh.faces.clone(), ..Shaded::default() }, Vec::<DVec3>::new());
    for fan in corners.chunk_by(|&a, &b| vertex(a) == vertex(b)) {
        let first = leads.len();
        for &corner in fan {
            let (normal, points) = (areas[corner / 3].0, mesh.corners(mesh.faces[corner / 3]));
            let number = (first..leads.len()).find(|&at| leads[at].dot(normal) > CREASE).unwrap_or_else(|| {
                leads.push(normal);
                out.sources.push(vertex(corner));
                out.normals.push(DVec3::ZERO);
                leads.len() - 1
            });
            let [u, v] = [1, 2].map(|step| points[(corner + step) % 3] - points[corner % 3]);
            out.normals[number] += normal * u.cross(v).length().atan2(u.dot(v));
            out.faces[corner / 3][corner % 3] = number as u32;
        }
    }
    out.normals.iter_mut().zip(leads).for_each(|(normal, lead)| *normal = normal.normalize_or(lead));
    out
}
