//! Where the regions of a scene lie.

use billet_model::AIR;
use billet_solid::{Bounds, Layer};

use crate::scene::Scene;
use crate::tree::Step;

impl Scene {
    /// The index of the region that a traced layer belongs to.
    #[inline]
    pub fn region_of(layer: &Layer) -> u32 {
        layer.owner & !AIR
    }

    /// For each solid that adds to a region rather than cuts it, its number, the region's index and the solid's box.
    pub fn adding_solids(&self) -> Vec<(u32, u32, Bounds)> {
        let (mut boxes, mut pending) = (Vec::new(), vec![(0, self.nodes.len())]);
        while let Some((at, end)) = pending.pop() {
            let Some(node) = self.nodes[..end].get(at) else { continue };
            let after = at + node.size as usize;
            pending.push((after, end));
            match node.step {
                Step::Union => pending.push((at + 1, after)),
                Step::Leaf { shape, owner } => boxes.push((shape, owner & !AIR, node.bounds)),
                Step::Cut { .. } => pending.push((at + 1, at + 1 + self.nodes[at + 1].size as usize)),
            }
        }
        boxes
    }
}
