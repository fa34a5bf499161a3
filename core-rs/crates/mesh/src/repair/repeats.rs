//! Faces that are there more than once. Where two bodies touch, both copies must go; on a surface that was stored
//! twice, one must stay. Whichever leaves fewer loose edges is right.

use foldhash::{HashMap, HashMapExt};
use glam::DVec3;

use super::topology::{Edges, Sets, edge_hash, grouped};
use crate::faults::{Fault, Faults};
use crate::{Face, Mesh, area_vector};

/// Two faces of an edge may be the two sides of one polygon if the cosine between them is less than this.
const FOLDED: f64 = -0.8;
/// How many patches with one border are compared with each other.
const MOST_ALIKE: usize = 8;

/// How often something was stored: as it is wound here, and the other way.
type Copies = [u32; 2];

/// Faces with the same number of copies, joined by edges that no others have.
#[derive(Clone, Default)]
struct Patch {
    copies: Copies,
    faces: usize,
    area: f64,
    moment: DVec3,
    /// Sums of hashes: of the border's edges, and of them with their directions.
    border: u64,
    course: u64,
    kept: bool,
}

impl Patch {
    fn count(&self) -> u32 {
        self.copies[0] + self.copies[1]
    }

    /// Whether another with the same border is the same surface, perhaps cut into other triangles.
    fn coincides(&self, other: &Self, tolerance: f64) -> bool {
        let close = || (self.moment / self.area).distance(other.moment / other.area) <= tolerance;
        // The two ways of cutting a twisted quadrilateral are not close.
        (self.faces == 2 && other.faces == 2) || close()
    }
}

/// Which patches meet along each edge of their borders. A patch is listed for each face that it has there.
struct Borders {
    edges_of: Vec<Vec<usize>>,
    /// How many faces of kept patches each edge has.
    valence: Vec<u32>,
}

impl Borders {
    fn set(&mut self, patches: &mut [Patch], index: usize, kept: bool) {
        if std::mem::replace(&mut patches[index].kept, kept) != kept {
            for &edge in &self.edges_of[index] {
                self.valence[edge] = self.valence[edge].wrapping_add_signed(if kept { 1 } else { -1 });
            }
        }
    }

    /// How many more loose edges there would be on the kept patches if `added` were kept too.
    fn cost(&self, added: &[usize]) -> isize {
        let mut edges: Vec<usize> = added.iter().flat_map(|&patch| &self.edges_of[patch]).copied().collect();
        edges.sort_unstable();
        let odd = edges.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1).map(|same| self.valence[same[0]]);
        odd.filter(|&valence| valence > 0).map(|valence| if valence % 2 == 0 { 1 } else { -1 }).sum()
    }
}

/// Leaves out repeats and inner walls, and marks the vertices of what was stored with both its sides.
pub fn drop_repeats(mesh: &mut Mesh, tolerance: f64, two_sided: &mut [bool], faults: &mut Faults) {
    let copies = distinct(mesh);
    let edges = Edges::of(mesh);
    let normal = |face: usize| area_vector(mesh.corners(mesh.faces[face])).normalize_or_zero();
    let (mut sets, mut border_edges) = (Sets::new(copies.len()), Vec::new());
    for (ends, uses) in edges.iter() {
        let count = |face: usize| copies[face][0] + copies[face][1];
        let sign = |same: bool| if same { -1.0 } else { 1.0 };
        match uses {
            [a, b]
                if count(a.face()) == count(b.face())
                    && sign(a.rising() == b.rising()) * normal(a.face()).dot(normal(b.face())) > FOLDED =>
            {
                sets.join(a.face(), b.face());
            }
            _ => border_edges.push((ends, uses)),
        }
    }
    if copies.iter().all(|&copies| copies == [1, 0]) && border_edges.iter().all(|(_, uses)| uses.len() == 1) {
        return;
    }
    let (patch_of, count) = sets.numbered();
    let mut patches = vec![Patch::default(); count];
    let mut borders = Borders { edges_of: vec![Vec::new(); count], valence: vec![0; border_edges.len()] };
    for (edge, &(ends, uses)) in border_edges.iter().enumerate() {
        for it in uses {
            let (patch, hash) = (&mut patches[patch_of[it.face()]], edge_hash(ends));
            patch.border = patch.border.wrapping_add(hash);
            patch.course = patch.course.wrapping_add(if it.rising() { hash } else { hash.wrapping_neg() });
            borders.edges_of[patch_of[it.face()]].push(edge);
        }
    }
    for ((&face, &patch), &copies) in mesh.faces.iter().zip(&patch_of).zip(&copies) {
        let (patch, area) = (&mut patches[patch], mesh.area(&[face]));
        (patch.copies, patch.faces, patch.area) = (copies, patch.faces + 1, patch.area + area);
        patch.moment += mesh.corners(face).into_iter().sum::<DVec3>() * (area / 3.0);
    }
    merge_coincident(&mut patches, tolerance);
    choose(&mut patches, &mut borders);
    for patch in &patches {
        // A wall between bodies that are wound alike is no fault.
        let is_sound = !patch.kept && patch.copies == [1, 1];
        let dropped = if is_sound { 0 } else { (patch.count() as usize - usize::from(patch.kept)) * patch.faces };
        faults.add(if patch.count() == 1 { Fault::Wall } else { Fault::Repeated }, dropped);
    }
    let mut fates = patch_of.iter().map(|&patch| &patches[patch]);
    mesh.faces.retain(|face| {
        fates.next().filter(|patch| patch.kept).is_some_and(|patch| {
            face.iter().for_each(|&vertex| two_sided[vertex as usize] |= patch.copies[1] > 0);
            true
        })
    });
}

/// Keeps the first of the faces that have the same corners, and returns the copies of each.
fn distinct(mesh: &mut Mesh) -> Vec<Copies> {
    let ordered = |mut face: Face| {
        face.sort_unstable();
        face
    };
    let rises = |[a, b, c]: Face| u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2;
    let mut sorted: Vec<(Face, u32)> = mesh.faces.iter().map(|&face| ordered(face)).zip(0..).collect();
    rayon::slice::ParallelSliceMut::par_sort_unstable(&mut sorted[..]);
    let mut copies = vec![[0; 2]; sorted.len()];
    for same in sorted.chunk_by(|a, b| a.0 == b.0) {
        let first = same[0].1 as usize;
        let is_reversed = |copy: u32| rises(mesh.faces[copy as usize]) != rises(mesh.faces[first]);
        same.iter().for_each(|&(_, copy)| copies[first][usize::from(is_reversed(copy))] += 1);
    }
    let mut each = copies.iter();
    mesh.faces.retain(|_| each.next() != Some(&[0; 2]));
    copies.retain(|&copies| copies != [0; 2]);
    copies
}

/// Gives the copies of each patch to the first that coincides with it.
fn merge_coincident(patches: &mut [Patch], tolerance: f64) {
    let mut known = HashMap::<u64, Vec<usize>>::new();
    for index in 0..patches.len() {
        if patches[index].border == 0 {
            continue;
        }
        let alike = known.entry(patches[index].border).or_default();
        match alike.iter().find(|&&first| patches[first].coincides(&patches[index], tolerance)) {
            Some(&first) => {
                let mut copies = std::mem::take(&mut patches[index].copies);
                copies.rotate_left(usize::from(patches[index].course != patches[first].course));
                patches[first].copies = [0, 1].map(|way| patches[first].copies[way] + copies[way]);
            }
            None => alike.extend((alike.len() < MOST_ALIKE).then_some(index)),
        }
    }
}

/// Decides which patches to keep a copy of.
fn choose(patches: &mut [Patch], borders: &mut Borders) {
    // Copies cancel in pairs, unless the surface needs them; then those that are left cancel in fours, and so on.
    let levels = (0..patches.len()).filter(|&index| patches[index].count() > 0);
    let levels = grouped(32, levels.map(|index| (patches[index].count().trailing_zeros() as usize, index)));
    levels[0].iter().for_each(|&index| borders.set(patches, index, true));
    for level in levels[1..].iter().filter(|level| !level.is_empty()) {
        let (mut sets, mut first_at) = (Sets::new(level.len()), vec![usize::MAX; borders.valence.len()]);
        for (member, &patch) in level.iter().enumerate() {
            for &edge in &borders.edges_of[patch] {
                first_at[edge] = first_at[edge].min(member);
                sets.join(first_at[edge], member);
            }
        }
        let (cluster_of, clusters) = sets.numbered();
        for cluster in grouped(clusters, cluster_of.into_iter().zip(level.iter().copied())) {
            let kept = borders.cost(&cluster) <= 0;
            for &index in &cluster {
                // A repeat that happens to lie beside a wall is needed all the same.
                let is_needed = kept || borders.cost(&[index]) == -(borders.edges_of[index].len() as isize);
                borders.set(patches, index, is_needed);
            }
        }
    }
    // Of three patches around one border, the smallest is the wall between the other two.
    let is_wall = |borders: &Borders, index: usize| {
        let mut valences = borders.edges_of[index].iter().map(|&edge| borders.valence[edge]);
        valences.len() > 0 && valences.all(|valence| valence >= 3 && valence % 2 == 1)
    };
    let mut walls: Vec<usize> = (0..patches.len()).filter(|&it| patches[it].kept && is_wall(borders, it)).collect();
    walls.sort_by(|&a, &b| patches[a].area.total_cmp(&patches[b].area));
    for index in walls {
        let kept = !is_wall(borders, index);
        borders.set(patches, index, kept);
    }
}
