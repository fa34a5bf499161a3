//! Winding neighbouring faces alike.

use rayon::slice::ParallelSliceMut;

use super::topology::{Edges, Sets, Use};
use crate::Mesh;

/// Turns over the faces that disagree with most of their patch, and returns how many. Longer edges are believed first,
/// and a disagreement along one that is shorter than `least` is put down to stitching.
pub fn orient(mesh: &mut Mesh, least: f64) -> usize {
    let link = |([a, b], uses): ([u32; 2], &[Use])| {
        let &[one, other] = uses else { return None };
        let length = mesh.vertices[a as usize].distance(mesh.vertices[b as usize]);
        let disagree = one.rising() == other.rising();
        (!disagree || length >= least).then_some((length as f32, one.face() as u32, other.face() as u32, disagree))
    };
    let mut links: Vec<_> = Edges::of(mesh).iter().filter_map(link).collect();
    if links.iter().all(|link| !link.3) {
        return 0;
    }
    links.par_sort_by(|a, b| b.0.total_cmp(&a.0));
    // Member 2n is the front of face n, and 2n + 1 is its back. Each set is one side of a patch.
    let mut sides = Sets::new(2 * mesh.faces.len());
    for (_, one, other, disagree) in links {
        let (one, other) = (2 * one as usize, 2 * other as usize + usize::from(disagree));
        if sides.root(one) != sides.root(other ^ 1) {
            sides.join(one, other);
            sides.join(one ^ 1, other ^ 1);
        }
    }
    let (side_of, count) = sides.numbered();
    let (mut fronts, mut turned) = (vec![0_u32; count], 0);
    side_of.iter().step_by(2).for_each(|&side| fronts[side] += 1);
    for (face, &[front, back]) in mesh.faces.iter_mut().zip(side_of.as_chunks().0) {
        // In a tie, the first face stays.
        if (fronts[front], back) < (fronts[back], front) {
            face.swap(1, 2);
            turned += 1;
        }
    }
    turned
}
