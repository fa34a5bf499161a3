//! Giving plates their thickness.

use billet_mesh::Mesh;
use foldhash::{HashMap, HashSet};

use crate::offset::offsets;
use crate::tidy::{Sets, shared};

/// Faces whose normals are nearer than this cosine belong to one wall.
const SMOOTH: f64 = 0.7;

/// A closed wall around each smooth patch of faces of one thickness. The faces lie in its middle.
pub fn thickened(mesh: &Mesh, thicknesses: &[f64]) -> Vec<Mesh> {
    let mut mesh = shared(mesh);
    let normal = |mesh: &Mesh, face: usize| {
        let [a, b, c] = mesh.corners(mesh.faces[face]);
        (b - a).cross(c - a).normalize_or_zero()
    };
    let mut waiting: Vec<bool> =
        (0..mesh.faces.len()).map(|at| thicknesses[at] > 0.0 && normal(&mesh, at).length() > 0.0).collect();
    let mut users = HashMap::<[u32; 2], Vec<usize>>::default();
    for (face, &corners) in mesh.faces.iter().enumerate().filter(|(face, _)| waiting[*face]) {
        sides(corners).into_iter().for_each(|[a, b]| users.entry([a.min(b), a.max(b)]).or_default().push(face));
    }
    // The corners that are one vertex of a wall, each numbered as three times its face plus its place.
    let (mut fans, mut walls, mut patches) =
        (Sets::new(3 * mesh.faces.len()), Vec::new(), vec![usize::MAX; waiting.len()]);
    for seed in 0..waiting.len() {
        if !std::mem::take(&mut waiting[seed]) {
            continue;
        }
        let (mut patch, mut next) = (vec![seed], 0);
        patches[seed] = seed;
        while let Some(&face) = patch.get(next) {
            for [a, b] in sides(mesh.faces[face]) {
                let [first, second] = users[&[a.min(b), a.max(b)]][..] else { continue };
                let other = first + second - face;
                let against = sides(mesh.faces[other]).contains(&[a, b]);
                let cosine = normal(&mesh, face).dot(normal(&mesh, other)) * if against { -1.0 } else { 1.0 };
                if cosine < SMOOTH || thicknesses[other] != thicknesses[face] {
                    continue;
                }
                if std::mem::take(&mut waiting[other]) {
                    mesh.faces[other].swap(1, if against { 2 } else { 1 });
                    patches[other] = seed;
                    patch.push(other);
                } else if against || patches[other] != seed {
                    continue;
                }
                let corner = |face: usize, vertex: u32| {
                    (3 * face + mesh.faces[face].iter().position(|&it| it == vertex).unwrap_or(0)) as u32
                };
                [a, b].into_iter().for_each(|vertex| fans.join(corner(face, vertex), corner(other, vertex)));
            }
            next += 1;
        }
        let (mut numbers, mut middle) = (HashMap::default(), Mesh::default());
        for face in patch {
            let corners = [0, 1, 2].map(|place| {
                *numbers.entry(fans.find((3 * face + place) as u32)).or_insert_with(|| {
                    middle.vertices.push(mesh.vertices[mesh.faces[face][place] as usize]);
                    middle.vertices.len() as u32 - 1
                })
            });
            middle.faces.push(corners);
        }
        walls.push(wall(&middle, thicknesses[seed]));
    }
    walls
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn wall(middle: &Mesh, thickness: f64) -> Mesh {
    let (steps, count) = (offsets(middle, 0.2, |_| 0.5 * thickness), middle.vertices.len() as u32);
    let side = |sign: f64| middle.vertices.iter().zip(&steps).map(move |(&point, &step)| point + sign * step);
    let edges: HashSet<[u32; 2]> = middle.faces.iter().flat_map(|&face| sides(face)).collect();
    let mut faces = Vec::new();
    for &face @ [a, b, c] in &middle.faces {
        faces.extend([face, [a + count, c + count, b + count]]);
        for [from, to] in sides(face).into_iter().filter(|&[from, to]| !edges.contains(&[to, from])) {
            faces.extend([[to, from, from + count], [to, from + count, to + count]]);
        }
    }
    Mesh { vertices: side(1.0).chain(side(-1.0)).collect(), faces }
}
