//! Where the regions of a scene lie.

use billet_model::AIR;
use billet_solid::{Bounds, Layer};

use crate::scene::Scene;
use crate::term::{Form, Term};
use crate::tree::Step;

/// Set in the number of a box that is a shape's.
const OF_SHAPE: u32 = 1 << 31;

/// The box of each region. That of a region of one solid is the solid's, and takes no room.
pub(crate) struct RegionBoxes {
    numbers: Vec<u32>,
    boxes: Vec<Bounds>,
}

impl RegionBoxes {
    pub fn empty(regions: usize) -> Self {
        Self { numbers: vec![0; regions], boxes: vec![Bounds::EMPTY] }
    }

    /// Records the box of a region, all of which is `term`.
    pub fn set(&mut self, region: u32, term: &Term) {
        self.numbers[region as usize] = match term.form {
            Form::Leaf { shape, .. } => OF_SHAPE | shape,
            _ => {
                self.boxes.push(term.bounds);
                self.boxes.len() as u32 - 1
            }
        };
    }
}

impl Scene {
    /// A box around a region, before any boolean above it.
    pub fn region_bounds(&self, region: usize) -> Bounds {
        let number = self.region_boxes.numbers[region];
        let index = (number & !OF_SHAPE) as usize;
        if number & OF_SHAPE == 0 { self.region_boxes.boxes[index] } else { self.shapes[index].bounds() }
    }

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
