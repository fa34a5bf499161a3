//! Marching tetrahedra: a closed surface between the points of a lattice that are inside and those that are not.

use glam::IVec3;

/// Reports the triangles in the cell whose lowest corner is `low`, counter-clockwise from outside. Each vertex is given
/// as the edge that it lies on, from its inner end to its outer.
pub fn cell(low: IVec3, inside: impl Fn(IVec3) -> bool, mut report: impl FnMut([[IVec3; 2]; 3])) {
    let first = inside(low);
    if (1..8).all(|bits| inside(low + IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2)) == first) {
        return;
    }
    for [i, j] in [[0, 1], [1, 2], [2, 0], [1, 0], [2, 1], [0, 2]] {
        let mut corners = [low, low + IVec3::AXES[i], low + IVec3::AXES[i] + IVec3::AXES[j], low + 1];
        corners.sort_by_key(|&corner| !inside(corner));
        let [a, b, c, d] = corners;
        let edges: &[_] = match corners.iter().filter(|&&corner| inside(corner)).count() {
            1 => &[[a, b], [a, c], [a, d]],
            2 => &[[a, c], [a, d], [b, d], [b, c]],
            3 => &[[a, d], [b, d], [c, d]],
            _ => continue,
        };
        let mirrored = (b - a).dot((c - a).cross(d - a)) < 0;
        for pair in edges[1..].windows(2) {
            report(if mirrored { [edges[0], pair[1], pair[0]] } else { [edges[0], pair[0], pair[1]] });
        }
    }
}
