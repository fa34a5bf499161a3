//! Cutting flat polygons into triangles.

use glam::{DVec2, DVec3};

/// Triangles that cover the first of `loops` less the others, counter-clockwise about `normal`. The loops may be
/// concave and wound either way. Indices count through the points of all loops in order.
pub fn triangulate(loops: &[&[DVec3]], normal: DVec3) -> Vec<[u32; 3]> {
    let (u, v) = crate::wire::across(normal);
    let points: Vec<DVec2> = loops.iter().copied().flatten().map(|p| DVec2::new(p.dot(u), p.dot(v))).collect();
    if !points.iter().all(|point| point.is_finite()) {
        return Vec::new();
    }
    let hole_starts: Vec<u32> =
        (1..loops.len()).map(|hole| loops[..hole].iter().map(|points| points.len() as u32).sum()).collect();
    let mut indices: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(points.iter().map(DVec2::to_array), &hole_starts, &mut indices);
    let mut triangles = indices.as_chunks::<3>().0.to_vec();
    // All are wound alike, and the sum is safer to judge that by than a sliver.
    let area = |[a, b, c]: [DVec2; 3]| (b - a).perp_dot(c - a);
    if triangles.iter().map(|corners| area(corners.map(|index| points[index as usize]))).sum::<f64>() < 0.0 {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
    }
    triangles
}

/// Whether `point` is inside `outline`, seen along `normal`.
pub fn encloses(outline: &[DVec3], point: DVec3, normal: DVec3) -> bool {
    let (u, v) = crate::wire::across(normal);
    let flat = || outline.iter().map(|&corner| DVec2::new((corner - point).dot(u), (corner - point).dot(v)));
    let crosses = |&(a, b): &(DVec2, DVec2)| (a.y > 0.0) != (b.y > 0.0) && (a.perp_dot(b) > 0.0) == (b.y > 0.0);
    flat().zip(flat().cycle().skip(1)).filter(crosses).count() % 2 == 1
}
