//! The loose edges of a mesh.

use billet_solid::Bounds;
use billet_solid::bvh::Bvh;
use glam::DVec3;

use super::topology::{Edges, imbalance};
use crate::Mesh;

/// The patch of a vertex that is not on the rim, and of one that is on the rims of several.
const NONE: u32 = u32::MAX;
const SEVERAL: u32 = u32::MAX - 1;
/// How many vertices are tried to find how wide the cracks are.
const SAMPLES: usize = 256;

/// The edges that have a face without a partner.
pub struct Rim {
    /// The ends of each, the lower first, and its patch.
    pub edges: Vec<([u32; 2], u32)>,
    pub vertices: Vec<u32>,
    patch_of: Vec<u32>,
    /// How many patches have loose edges.
    pub patches: usize,
}

impl Rim {
    pub fn of(mesh: &Mesh) -> Self {
        let table = Edges::of(mesh);
        let unbalanced: Vec<_> = table.iter().filter(|(_, uses)| imbalance(uses) != 0).collect();
        let any_loose = unbalanced.iter().any(|(_, uses)| uses.len() % 2 == 1);
        let (patch_of_face, count) = if any_loose { table.patches(mesh.faces.len()) } else { Default::default() };
        let (mut edges, mut patch_of, mut open) = (Vec::new(), vec![NONE; mesh.vertices.len()], vec![false; count]);
        for &(ends, uses) in unbalanced.iter().filter(|(_, uses)| uses.len() % 2 == 1) {
            let patch = patch_of_face[uses[0].face()] as u32;
            open[patch as usize] = true;
            edges.push((ends, patch));
            for end in ends {
                let known = &mut patch_of[end as usize];
                *known = if *known == NONE || *known == patch { patch } else { SEVERAL };
            }
        }
        // Two faces that run the same way along the rim belong to bodies that touch, and both lack a partner.
        for &(ends, uses) in unbalanced.iter().filter(|(_, uses)| uses.len() % 2 == 0) {
            if ends.iter().all(|&end| patch_of[end as usize] != NONE) {
                edges.push((ends, patch_of_face[uses[0].face()] as u32));
            }
        }
        let vertices = marked(&patch_of);
        Self { edges, vertices, patch_of, patches: open.into_iter().filter(|&open| open).count() }
    }

    /// Every edge, loose or not.
    pub fn whole(mesh: &Mesh) -> Self {
        let edges: Vec<_> = Edges::of(mesh).iter().map(|(ends, _)| (ends, SEVERAL)).collect();
        let mut patch_of = vec![NONE; mesh.vertices.len()];
        mesh.faces.as_flattened().iter().for_each(|&vertex| patch_of[vertex as usize] = SEVERAL);
        Self { edges, vertices: marked(&patch_of), patch_of, patches: 1 }
    }

    /// The patch of a vertex, for [`Rim::is_apart`].
    pub fn patch(&self, vertex: u32) -> u32 {
        self.patch_of[vertex as usize]
    }

    /// Whether `vertex` is on some other patch than `patch`.
    pub fn is_apart(&self, vertex: u32, patch: u32) -> bool {
        self.patch(vertex) != patch || patch == SEVERAL
    }

    /// The width that a quarter of the cracks are within, if it is less than `limit`.
    pub fn narrow_crack(&self, mesh: &Mesh, limit: f64) -> Option<f64> {
        let samples: Vec<u32> = self.vertices.iter().step_by(self.vertices.len().div_ceil(SAMPLES)).copied().collect();
        let point = |vertex: u32| mesh.vertices[vertex as usize];
        let bvh = Bvh::new(samples.iter().map(|&vertex| Bounds::around(point(vertex), DVec3::splat(limit))), 1);
        let mut widths = vec![f64::INFINITY; samples.len()];
        for &(ends, _) in &self.edges {
            let [a, b] = ends.map(point);
            let (low, high) = (a.min(b), a.max(b));
            for leaf in bvh.leaves(|bounds| bounds.min.cmple(high).all() && low.cmple(bounds.max).all()).flatten() {
                let sample = bvh.order[leaf] as usize;
                if !ends.contains(&samples[sample]) {
                    widths[sample] = widths[sample].min(foot(point(samples[sample]), [a, b]).1);
                }
            }
        }
        widths.sort_by(f64::total_cmp);
        Some(widths[widths.len() / 4]).filter(|&width| width < limit)
    }
}

fn marked(patch_of: &[u32]) -> Vec<u32> {
    (0..patch_of.len() as u32).filter(|&vertex| patch_of[vertex as usize] != NONE).collect()
}

/// How far along an edge, from 0 to 1, it comes nearest to `point`, and how near.
pub fn foot(point: DVec3, [a, b]: [DVec3; 2]) -> (f64, f64) {
    let length = a.distance_squared(b);
    let along = if length > 0.0 { ((point - a).dot(b - a) / length).clamp(0.0, 1.0) } else { 0.0 };
    (along, point.distance(a + (b - a) * along))
}
