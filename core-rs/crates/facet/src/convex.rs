//! Convex meshes: making them, telling them, and cutting them down to the part that a boolean needs.

use billet_mesh::Mesh;
use billet_solid::Bounds;
use foldhash::HashMap;
use glam::DVec3;
use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;

use crate::tidy::{is_closed, sides};
use crate::union::exported;

/// A mesh with fewer faces is not worth cutting.
const FEW_FACES: usize = 100;

/// The convex hull of some points. It has no faces if they lie in a plane.
pub fn hull(points: &[DVec3]) -> Mesh {
    let points: Vec<Vec3> = points.iter().map(|point| Vec3::new(point.x, point.y, point.z)).collect();
    crate::tidy::tidy(exported(&Manifold::hull(&points)), 1e-9)
}

/// Whether a mesh is one convex shell with enough faces for [`trimmed`] to pay.
pub fn is_worth_trimming(mesh: &Mesh) -> bool {
    if mesh.faces.len() < FEW_FACES || mesh.faces.len() + 4 != 2 * mesh.vertices.len() || !is_closed(mesh) {
        return false;
    }
    let opposite = |&face @ [a, b, c]: &[u32; 3]| sides(face).into_iter().zip([c, a, b]);
    let tips: HashMap<[u32; 2], u32> = mesh.faces.iter().flat_map(opposite).collect();
    let middle = mesh.vertices.iter().sum::<DVec3>() / mesh.vertices.len() as f64;
    let slack = 1e-9 * Bounds::of_points(mesh.vertices.iter().copied()).size().length();
    mesh.faces.iter().all(|&face| {
        let [a, b, c] = mesh.corners(face);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let is_below = |[from, to]: [u32; 2]| normal.dot(mesh.vertices[tips[&[to, from]] as usize] - a) < slack;
        normal.dot(middle - a) < 0.0 && sides(face).into_iter().all(is_below)
    })
}

/// A convex mesh without most of what lies well outside `window`.
pub fn trimmed(mesh: &Mesh, window: Bounds, gap: f64) -> Mesh {
    let (margin, mut kept) = (0.01 * window.size().length() + 1000.0 * gap, None::<Mesh>);
    for outward in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let (mesh, edge) = (kept.as_ref().unwrap_or(mesh), outward.dot(window.min).max(outward.dot(window.max)));
        let heights: Vec<f64> = mesh.vertices.iter().map(|&point| outward.dot(point) - edge - margin).collect();
        if heights.iter().all(|&height| height >= 0.0) {
            return Mesh::default();
        }
        if mesh.faces.len() >= FEW_FACES && 10 * heights.iter().filter(|&&it| it > margin).count() > heights.len() {
            // The plane passes as far from any vertex as it can, so that it makes no slivers.
            let mut near = Vec::from_iter(heights.iter().copied().filter(|it| (0.0..margin).contains(it)));
            near.extend([0.0, margin]);
            near.sort_unstable_by(f64::total_cmp);
            let widest = near.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            kept = Some(below(mesh, &heights, widest.map_or(0.0, |pair| pair[0].midpoint(pair[1]))));
        }
    }
    kept.unwrap_or_else(|| mesh.clone())
}

/// The part of a convex mesh whose vertices' `heights` are under `level`, with a lid.
fn below(mesh: &Mesh, heights: &[f64], level: f64) -> Mesh {
    let (mut out, mut crossings, mut rim) = (Mesh::default(), HashMap::default(), Vec::new());
    let mut add = |point: DVec3| {
        out.vertices.push(point);
        out.vertices.len() as u32 - 1
    };
    let kept = |(&point, &height): (&DVec3, &f64)| (height < level).then(|| add(point));
    let numbers: Vec<Option<u32>> = mesh.vertices.iter().zip(heights).map(kept).collect();
    let mut crossing = |inner: usize, outer: usize| {
        let share = (level - heights[inner]) / (heights[outer] - heights[inner]);
        *crossings.entry([inner, outer]).or_insert_with(|| add(mesh.vertices[inner].lerp(mesh.vertices[outer], share)))
    };
    for face in mesh.faces.iter().map(|face| face.map(|corner| corner as usize)) {
        for [a, b, c] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|turn| turn.map(|at| face[at])) {
            match [a, b, c].map(|corner| numbers[corner]) {
                [Some(p), Some(q), Some(r)] => out.faces.push([p, q, r]),
                [Some(p), Some(q), None] => {
                    let [r, s] = [crossing(b, c), crossing(a, c)];
                    out.faces.extend([[p, q, r], [p, r, s]]);
                    rim.push([s, r]);
                }
                [Some(p), None, None] => {
                    let [q, r] = [crossing(a, b), crossing(a, c)];
                    out.faces.push([p, q, r]);
                    rim.push([r, q]);
                }
                _ => continue,
            }
            break;
        }
    }
    let middle = rim.iter().map(|side| out.vertices[side[0] as usize]).sum::<DVec3>() / rim.len() as f64;
    out.faces.extend(rim.into_iter().map(|[from, to]| [from, to, out.vertices.len() as u32]));
    out.vertices.push(middle);
    out
}
