//! Cutting the faces of a file into triangles.

use glam::DVec3;

use crate::{Face, area_vector};

/// Appends the triangles of a polygon, which may be concave.
pub fn triangulate(vertices: &[DVec3], polygon: &[u32], out: &mut Vec<Face>) {
    let fan = (2..polygon.len()).map(|last| [polygon[0], polygon[last - 1], polygon[last]]);
    if polygon.len() > 3 {
        let areas = fan.clone().map(|face| area_vector(face.map(|index| vertices[index as usize])));
        let normal: DVec3 = areas.clone().sum();
        if areas.clone().any(|area| area.dot(normal) < 0.0) {
            let points: Vec<DVec3> = polygon.iter().map(|&index| vertices[index as usize]).collect();
            let faces = billet_solid::polygon::triangulate(&[&points], normal);
            // With fewer triangles, some of the polygon's edges would be gone.
            if faces.len() + 2 == polygon.len() {
                return out.extend(faces.iter().map(|face| face.map(|index| polygon[index as usize])));
            }
        }
    }
    out.extend(fan);
}

/// The triangles of a strip, in which every other one is wound backwards.
pub fn strip(corners: &[u32]) -> impl Iterator<Item = Face> {
    let face = |(at, it): (usize, &[u32])| if at % 2 == 0 { [it[0], it[1], it[2]] } else { [it[1], it[0], it[2]] };
    corners.windows(3).enumerate().map(face)
}
