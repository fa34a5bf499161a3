//! Joining loose edges that run side by side. The reach starts small and grows, so each edge finds its own partner
//! before it could reach the other side of a thin wall.

use std::hash::BuildHasher;

use billet_solid::Bounds;
use billet_solid::bvh::Bvh;
use foldhash::quality::FixedState;
use foldhash::{HashMap, HashMapExt};
use glam::DVec3;
use rayon::prelude::*;

use super::rim::{Rim, foot};
use crate::faults::{Fault, Faults};
use crate::{Face, Mesh, edges};

/// A rim of more edges starts at the reach that its cracks need, as each round takes long.
const LONG_RIM: usize = 300_000;
/// The most neighbours that are tried for one vertex, which bounds the time when the reach spans many.
const MOST_NEIGHBOURS: usize = 256;

/// The reaches to try.
pub struct Reaches {
    pub first: f64,
    pub growth: f64,
    /// Up to here a patch may be joined to itself. Further, its two edges may be the sides of a thin wall.
    pub own: f64,
    pub last: f64,
    /// How far a vertex may be from an edge that it splits, as a share of the edge's length.
    pub slope: f64,
}

/// What was done.
#[derive(Default)]
pub struct Stitches {
    pub welded: usize,
    pub split: usize,
    /// The greatest reach that joined anything.
    pub reach: f64,
}

impl Stitches {
    pub fn report(&self, faults: &mut Faults) {
        faults.add(Fault::Crack, self.welded);
        faults.add(Fault::Junction, self.split);
    }
}

/// Welds loose vertices, and splits loose edges at the loose vertices that lie on them.
pub fn stitch(mesh: &mut Mesh, Reaches { first, growth, own, mut last, slope }: Reaches) -> Stitches {
    let (mut rim, mut reach, mut done, mut joining) = (Rim::of(mesh), first, Stitches::default(), false);
    if rim.edges.len() > LONG_RIM {
        match rim.narrow_crack(mesh, last) {
            Some(width) => reach = reach.max(16.0 * width).min(last),
            None => (reach, last) = (own.max(first), own.max(first)),
        }
    }
    while !rim.edges.is_empty() && reach.is_normal() && (reach <= own || joining || rim.patches > 1) {
        // Patches that have just met may be joined along the rest of their seam.
        let (patches, before) = (rim.patches, done.welded + done.split);
        for (welding, count) in [(true, &mut done.welded), (false, &mut done.split)] {
            let own_patch = reach <= own || joining || rim.patches < patches;
            let changes =
                if welding { weld(mesh, &rim, reach, own_patch) } else { split(mesh, &rim, reach, slope, own_patch) };
            if changes > 0 {
                drop_collapsed(mesh);
                (rim, *count) = (Rim::of(mesh), *count + changes);
            }
        }
        done.reach = if done.welded + done.split > before { reach } else { done.reach };
        if reach >= last {
            break;
        }
        (joining, reach) = (rim.patches < patches, last.min(reach * growth));
    }
    done
}

/// Welds all vertices and splits all edges, loose or not. Where bodies that were meshed face by face touch, two faces
/// of different bodies may share an edge by chance, and would pass for neighbours.
pub fn conform(mesh: &mut Mesh, reach: f64) -> Stitches {
    let welded = weld(mesh, &Rim::whole(mesh), reach, true);
    drop_collapsed(mesh);
    let split = split(mesh, &Rim::whole(mesh), reach, 1.0, true);
    drop_collapsed(mesh);
    Stitches { welded, split, reach }
}

fn drop_collapsed(mesh: &mut Mesh) {
    mesh.faces.retain(|&[a, b, c]| a != b && b != c && c != a);
}

/// Replaces each loose vertex by the nearest earlier one within `reach`, and returns how many there were.
fn weld(mesh: &mut Mesh, rim: &Rim, reach: f64, own_patch: bool) -> usize {
    let cell = |point: DVec3| (point / (8.0 * reach)).floor().as_i64vec3();
    let key = |x: i64, y: i64, z: i64| FixedState::default().hash_one((x, y, z));
    // The vertices that stay, as a list for each cell: the latest, and the one before each.
    let (mut latest, mut earlier) = (HashMap::<u64, u32>::new(), vec![None; mesh.vertices.len()]);
    let (mut replacement, mut welded) = (Vec::from_iter(0..mesh.vertices.len() as u32), 0);
    for &vertex in &rim.vertices {
        let point = mesh.vertices[vertex as usize];
        let (low, high, mut nearest) = (cell(point - reach), cell(point + reach), (reach * reach, vertex));
        // Where the reach is lost in rounding, the cells may be further apart than neighbours.
        let span = |axis: usize| (low[axis]..=high[axis]).take(2);
        for (x, y) in span(0).flat_map(|x| span(1).map(move |y| (x, y))) {
            for z in span(2) {
                let list = std::iter::successors(latest.get(&key(x, y, z)).copied(), |&it| earlier[it as usize]);
                for other in list.take(MOST_NEIGHBOURS).filter(|&it| own_patch || rim.is_apart(it, rim.patch(vertex))) {
                    let distance = point.distance_squared(mesh.vertices[other as usize]);
                    nearest = if distance <= nearest.0 { (distance, other) } else { nearest };
                }
            }
        }
        if nearest.1 == vertex {
            let home = cell(point);
            earlier[vertex as usize] = latest.insert(key(home.x, home.y, home.z), vertex);
        } else {
            (replacement[vertex as usize], welded) = (nearest.1, welded + 1);
        }
    }
    mesh.faces.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = replacement[*vertex as usize]);
    welded
}

/// Splits loose edges at the loose vertices within `reach` of them, and returns how many splits there were.
fn split(mesh: &mut Mesh, rim: &Rim, reach: f64, slope: f64, own_patch: bool) -> usize {
    let ends = |edge: usize| rim.edges[edge].0.map(|end| mesh.vertices[end as usize]);
    let bvh = Bvh::from_fn(rim.edges.len(), |edge| Bounds::of_points(ends(edge)).padded(reach), 4);
    let on_edges = |&vertex: &u32| {
        let point = mesh.vertices[vertex as usize];
        let near = bvh.leaves(|bounds| bounds.min.cmple(point).all() && point.cmple(bounds.max).all());
        let near = near.take(MOST_NEIGHBOURS).flatten().map(|leaf| bvh.order[leaf] as usize);
        let mut found: Vec<(f64, [u32; 2], f64, u32)> = near
            .filter(|&edge| {
                !rim.edges[edge].0.contains(&vertex) && (own_patch || rim.is_apart(vertex, rim.edges[edge].1))
            })
            .map(|edge| (edge, foot(point, ends(edge))))
            .filter(|&(_, (along, distance))| distance <= reach && along > 0.0 && along < 1.0)
            .filter(|&(edge, (_, distance))| distance <= slope * ends(edge)[0].distance(ends(edge)[1]))
            .map(|(edge, (along, distance))| (distance, rim.edges[edge].0, along, vertex))
            .collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Where bodies touch, several edges run along one line. Edges that meet are two sides of a corner instead.
        let nearest = found.first().map(|found| found.1);
        found.retain(|it| {
            nearest.is_some_and(|edge| edge == it.1 || (own_patch && runs_along(mesh, edge, it.1, reach)))
        });
        found.truncate(8);
        found
    };
    let mut found: Vec<_> = rim.vertices.par_iter().flat_map_iter(on_edges).collect();
    found.sort_by(|a, b| a.2.total_cmp(&b.2));
    let mut splits = HashMap::<[u32; 2], Vec<u32>>::new();
    found.iter().for_each(|&(_, edge, _, vertex)| splits.entry(edge).or_default().push(vertex));
    if !splits.is_empty() {
        let mut faces = Vec::with_capacity(mesh.faces.len() + found.len());
        mesh.faces.iter().for_each(|&face| split_face(face, &splits, &mut faces));
        mesh.faces = faces;
    }
    found.len()
}

/// Whether two edges are parallel, to within `reach` over the length of the shorter.
fn runs_along(mesh: &Mesh, first: [u32; 2], second: [u32; 2], reach: f64) -> bool {
    let [a, b] = [first, second].map(|[from, to]| mesh.vertices[to as usize] - mesh.vertices[from as usize]);
    a.cross(b).length() <= reach * a.length().max(b.length()) && a.length().min(b.length()) > 8.0 * reach
}

/// Appends a face, cut at the vertices that `splits` has for its edges.
fn split_face(face: Face, splits: &HashMap<[u32; 2], Vec<u32>>, out: &mut Vec<Face>) {
    let first = out.len();
    out.push(face);
    for [a, b] in edges(face) {
        let Some(between) = splits.get(&[a.min(b), a.max(b)]) else { continue };
        let has_edge = |at: usize| Some((at, edges(out[at]).iter().position(|&edge| edge == [a, b])?));
        let Some((at, side)) = (first..out.len()).find_map(has_edge) else { continue };
        let apex = out.swap_remove(at)[(side + 2) % 3];
        let mut path = [&[a.min(b)], &between[..], &[a.max(b)]].concat();
        if a > b {
            path.reverse();
        }
        out.extend(path.windows(2).map(|step| [step[0], step[1], apex]));
    }
}
