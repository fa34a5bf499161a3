//! Giving plates their thickness.

use billet_mesh::Mesh;
use billet_solid::TOLERANCE;
use billet_solid::types::{Bot, BotOrientation};
use foldhash::{HashMap, HashSet};
use glam::DVec3;

use crate::offset::offsets;
use crate::tidy::{Sets, shared, sides};

/// Faces whose normals are nearer than this cosine belong to one wall.
const SMOOTH: f64 = 0.7;

/// A closed wall around each smooth patch of faces of one thickness. The faces lie in its middle, or in its front if
/// they are those of a `bot` that marks them as appended.
pub fn thickened(mesh: &Mesh, thicknesses: &[f64], bot: Option<&Bot>) -> Vec<Mesh> {
    let (mut mesh, appended) = (shared(mesh), |face: usize| bot.and_then(|bot| bot.appended.get(face)) == Some(&true));
    match bot.filter(|bot| bot.appended.contains(&true)).map(|bot| bot.orientation) {
        Some(BotOrientation::Clockwise) => mesh.faces.iter_mut().for_each(|face| face.swap(1, 2)),
        Some(BotOrientation::Unoriented) => face_away_from_hollows(&mut mesh),
        _ => {}
    }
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
                if cosine < SMOOTH || thicknesses[other] != thicknesses[face] || appended(other) != appended(face) {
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
        walls.push(wall(&middle, thicknesses[seed], if appended(seed) { -1.0 } else { 0.0 }));
    }
    walls
}

/// Winds the faces of each connected piece alike, with their backs to its hollow side, if it has one.
fn face_away_from_hollows(mesh: &mut Mesh) {
    mesh.faces =
        Bot { vertices: mesh.vertices.clone(), faces: mesh.faces.clone(), ..Bot::default() }.wound_alike().faces;
    let (mut pieces, mut members) = (Sets::new(mesh.vertices.len()), HashMap::<u32, Vec<usize>>::default());
    mesh.faces.iter().flat_map(|&face| sides(face)).for_each(|[a, b]| pieces.join(a, b));
    (0..mesh.faces.len()).for_each(|face| members.entry(pieces.find(mesh.faces[face][0])).or_default().push(face));
    for faces in members.values() {
        let corners = || faces.iter().map(|&face| mesh.corners(mesh.faces[face]));
        let middle = corners().flatten().sum::<DVec3>() / (3 * faces.len()) as f64;
        let cones = corners().map(|[a, b, c]| ((b - a).cross(c - a), a - middle));
        if cones.map(|(area, reach)| area.dot(reach) + TOLERANCE * area.length()).sum::<f64>() < 0.0 {
            faces.iter().for_each(|&face| mesh.faces[face].swap(1, 2));
        }
    }
}

/// `shift` moves the wall forwards, in halves of its thickness.
fn wall(middle: &Mesh, thickness: f64, shift: f64) -> Mesh {
    let (steps, count) = (offsets(middle, 0.2, |_| 0.5 * thickness), middle.vertices.len() as u32);
    let side = |sign: f64| middle.vertices.iter().zip(&steps).map(move |(&point, &step)| point + (sign + shift) * step);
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
