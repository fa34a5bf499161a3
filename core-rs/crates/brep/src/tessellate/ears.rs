//! Taking the small folds and twists out of a loop, which no finer chords could part.

use glam::DVec3;

use super::face::Corner;

const MOST_PASSES: usize = 8;

/// Takes out each corner on `edges` whose triangle with its neighbours is under `width` wide, and gives the triangles.
/// A loop's first corner is also its last, and stays.
pub(super) fn clip(corners: &mut Vec<Corner>, edges: &[u32], vertices: &[DVec3], width: f64) -> Vec<[Corner; 3]> {
    let mut ears = Vec::new();
    for _ in 0..MOST_PASSES {
        let (all, mut is_after_ear) = (std::mem::take(corners), false);
        for (at, &corner) in all.iter().enumerate() {
            let ear = corners.last().zip(all.get(at + 1)).map(|(&before, &after)| [before, corner, after]);
            let is_thin = |ear: &[Corner; 3]| {
                let [a, b, c] = ear.map(|corner| vertices[corner.vertex as usize]);
                // Where one edge ends and the next starts, a vertex comes twice, and its second corner goes.
                ear[1].vertex != ear[2].vertex
                    && (b - a).cross(c - a).length() <= width * a.distance(b).max(b.distance(c)).max(c.distance(a))
            };
            let ear = ear.filter(|ear| !is_after_ear && all.len() > 4 && edges.contains(&corner.edge) && is_thin(ear));
            is_after_ear = ear.is_some();
            match ear {
                Some(ear) => ears.push(ear),
                None => corners.push(corner),
            }
        }
    }
    ears
}
