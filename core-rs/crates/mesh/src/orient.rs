//! Winding neighbouring faces alike.

use crate::{Mesh, edges};

/// One face's use of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeUse {
    /// The lower vertex first.
    pub ends: [u32; 2],
    pub face: u32,
    /// Whether the face runs from the lower vertex to the higher.
    pub rising: bool,
}

/// All uses, with those of one edge together.
pub fn edge_uses(mesh: &Mesh) -> Vec<EdgeUse> {
    let of_face = |(&corners, face): (&[u32; 3], u32)| {
        edges(corners).map(|[a, b]| EdgeUse { ends: [a.min(b), a.max(b)], face, rising: a < b })
    };
    let mut uses: Vec<EdgeUse> = mesh.faces.iter().zip(0..).flat_map(of_face).collect();
    uses.sort_unstable();
    uses
}

/// Turns over the faces that disagree with most of their patch, and returns how many.
pub fn orient(mesh: &mut Mesh) -> usize {
    // For each face, its neighbours across edges that only two faces share, and whether they disagree with it.
    let mut neighbours = vec![[None; 3]; mesh.faces.len()];
    for uses in edge_uses(mesh).chunk_by(|a, b| a.ends == b.ends) {
        if let [a, b] = uses {
            for (here, there) in [(a, b), (b, a)] {
                let slots = &mut neighbours[here.face as usize];
                slots.rotate_right(1);
                slots[0] = Some((there.face, a.rising == b.rising));
            }
        }
    }
    let (mut against_first, mut turned) = (vec![None; mesh.faces.len()], 0);
    for first in 0..mesh.faces.len() {
        if against_first[first].is_some() {
            continue;
        }
        against_first[first] = Some(false);
        let (mut patch, mut next) = (vec![(first, false)], 0);
        while let Some(&(face, against)) = patch.get(next) {
            for &(neighbour, disagrees) in neighbours[face].iter().flatten() {
                if against_first[neighbour as usize].is_none() {
                    against_first[neighbour as usize] = Some(against != disagrees);
                    patch.push((neighbour as usize, against != disagrees));
                }
            }
            next += 1;
        }
        let minority = 2 * patch.iter().filter(|face| face.1).count() <= patch.len();
        for (face, _) in patch.into_iter().filter(|face| face.1 == minority) {
            mesh.faces[face].swap(1, 2);
            turned += 1;
        }
    }
    turned
}
