//! Finding holes, and capping them. A mesh is closed when each edge is crossed as often one way as the other; then
//! every ray leaves as often as it enters, so a fill can have no streaks.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use crate::orient::edge_uses;
use crate::{Mesh, edges};

/// Whether the edges all cancel. Summing their hashes takes a fraction of the time of matching them up.
pub fn is_closed(mesh: &Mesh) -> bool {
    let hash = |from: u32, to: u32| FixedState::default().hash_one(u64::from(from) << 32 | u64::from(to));
    let all = mesh.faces.iter().flat_map(|&face| edges(face));
    all.fold(0_u64, |sum, [a, b]| sum.wrapping_add(hash(a, b)).wrapping_sub(hash(b, a))) == 0
}

/// The vertices of the edges that only one face has.
pub fn rim_vertices(mesh: &Mesh) -> Vec<u32> {
    let uses = edge_uses(mesh);
    let mut rim: Vec<u32> =
        uses.chunk_by(|a, b| a.ends == b.ends).filter(|uses| uses.len() == 1).flat_map(|uses| uses[0].ends).collect();
    rim.sort_unstable();
    rim.dedup();
    rim
}

/// Closes every hole, and returns how many there were.
pub fn cap(mesh: &mut Mesh) -> usize {
    // The edges that the caps must have. As many lead into each vertex as out of it, so they form loops.
    let mut onward = BTreeMap::<u32, Vec<u32>>::new();
    for uses in edge_uses(mesh).chunk_by(|a, b| a.ends == b.ends) {
        let ([low, high], rising) = (uses[0].ends, uses.iter().filter(|edge| edge.rising).count());
        let (from, to) = if 2 * rising > uses.len() { (high, low) } else { (low, high) };
        (0..(2 * rising).abs_diff(uses.len())).for_each(|_| onward.entry(from).or_default().push(to));
    }
    let mut holes = 0;
    for start in onward.keys().copied().collect::<Vec<_>>() {
        let (mut path, mut places) = (vec![start], BTreeMap::from([(start, 0)]));
        while let Some(next) = path.last().and_then(|last| onward.get_mut(last)?.pop()) {
            let place = *places.entry(next).or_insert(path.len());
            if place == path.len() {
                path.push(next);
                continue;
            }
            mesh.add_polygon(&path[place..]);
            path.drain(place + 1..).for_each(|vertex| _ = places.remove(&vertex));
            holes += 1;
        }
    }
    holes
}
