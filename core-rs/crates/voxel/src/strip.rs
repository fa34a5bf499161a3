//! The units of work: strips of whole rows, a few layers high, and what is made of each.

use std::ops::Range;

use billet_grid::Mixtures;

use crate::Plan;
use crate::plan::Block;

/// The side of a square strip. It divides the 32 layers of a shard's slab, so a shard cuts up its layers as a whole job
/// does.
pub(crate) const SQUARE: usize = 16;
/// From this many voxels in a layer, writing takes far longer than tracing, and the runs that wait for it take much
/// memory. So strips are then as low as they can be.
pub(crate) const VAST_LAYER: usize = 1 << 24;
/// Square strips are made narrower until there are this many to share among threads.
const ENOUGH: usize = 64;

/// `length` voxels of a layer, from index `start`, all hold `value`, which is the bits of a [`billet_grid::Element`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub start: u64,
    pub length: u32,
    pub value: u32,
}

/// A strip's part of one layer.
#[derive(Clone, Debug, Default)]
pub(crate) struct LayerRuns {
    /// For each field, its runs that are not 0. Where two meet, the later counts.
    pub fields: Vec<Vec<Run>>,
    pub mixtures: Mixtures,
}

/// A strip, and the runs of each of its layers.
pub(crate) struct Strip {
    pub block: Block,
    pub layers: Vec<LayerRuns>,
}

/// The strips of a job, layer after layer.
pub(crate) struct Strips {
    shape: [usize; 3],
    fields: usize,
    /// Rows in a strip.
    width: usize,
    /// The layers of each level of strips.
    levels: Vec<Range<usize>>,
}

impl Strips {
    /// Strips of `width` rows and `height` layers.
    pub fn new(plan: &Plan, layers: &[Range<usize>], width: usize, height: usize) -> Self {
        let levels = layers
            .iter()
            .flat_map(|range| range.clone().step_by(height).map(|first| first..range.end.min(first + height)));
        Self { shape: plan.layout.shape, fields: plan.fields.len(), width, levels: levels.collect() }
    }

    /// Strips that are as high as they are wide, and no less than `least`, which is a power of two.
    pub fn square(plan: &Plan, layers: &[Range<usize>], least: usize) -> Self {
        let ([_, rows, height], mut side) = (plan.layout.shape, SQUARE);
        while side > least && rows.div_ceil(side) * height.div_ceil(side) < ENOUGH {
            side /= 2;
        }
        Self::new(plan, layers, side, side)
    }

    /// How many strips lie side by side, sharing their layers.
    pub fn across(&self) -> usize {
        self.shape[1].div_ceil(self.width)
    }

    pub fn count(&self) -> usize {
        self.across() * self.levels.len()
    }

    /// A strip, with no runs yet.
    pub fn get(&self, index: usize) -> Strip {
        let (row, layers) = (index % self.across() * self.width, &self.levels[index / self.across()]);
        let high = [self.shape[0], self.shape[1].min(row + self.width), layers.end];
        let empty = LayerRuns { fields: vec![Vec::new(); self.fields], ..LayerRuns::default() };
        Strip { block: Block { low: [0, row, layers.start], high }, layers: vec![empty; layers.len()] }
    }
}
