//! Samples each voxel as its surfaces demand, so that its shares are right however a part lies and however thin it is.
//!
//! A strip is halved, and the model's expression pruned for each half, until a box is empty, full or one voxel. `voxel`
//! goes on cutting that at faces that lie square to the axes and at the boxes of small solids. A piece that only parallel
//! planes cross has a closed form (`flat`). Any other gets a lattice of rays along the axis that meets its surfaces most
//! squarely (`lattice`), closer where a part is small (`guide`). How many rays a piece gets never depends on what they
//! find, and each lattice is shifted at random, so the errors have no bias and cancel in the totals.

pub(crate) mod flat;
mod guide;
pub(crate) mod lattice;
mod lengths;
pub(crate) mod probe;
mod survey;
mod voxel;

use billet_format::Result;
use billet_trace::{Contents, Control};

pub(crate) use self::guide::Guide;
use self::voxel::Integrator;
use crate::Plan;
use crate::painter::Painter;
use crate::pass::WHOLE;
use crate::plan::Block;
use crate::strip::Strip;

/// One thread's state.
pub(crate) struct Descent<'a> {
    plan: &'a Plan,
    integrator: Integrator<'a>,
}

impl<'a> Descent<'a> {
    /// When `measuring`, only the materials' totals need be right.
    pub fn new(guide: &'a Guide<'a>, plan: &'a Plan, measuring: bool) -> Self {
        Self { plan, integrator: Integrator::new(guide, measuring) }
    }

    pub fn trace(&mut self, strip: &mut Strip, painter: &mut Painter<'_>, control: &Control<'_>) -> Result<()> {
        let pruner = &mut self.integrator.pruner;
        pruner.release((0, 0));
        let bounds = self.plan.bounds(strip.block);
        let contents = match pruner.open(bounds, &|_, _| true) {
            Contents::Mixed(all) if strip.block.halves(1).is_none() => pruner.prune(all, bounds, true),
            contents => contents,
        };
        self.descend(contents, strip.block, strip, painter, control)?;
        strip.layers.iter_mut().for_each(|layer| layer.mixtures.runs.sort_unstable_by_key(|run| run.start));
        Ok(())
    }

    fn descend(
        &mut self,
        contents: Contents,
        block: Block,
        strip: &mut Strip,
        painter: &mut Painter<'_>,
        control: &Control<'_>,
    ) -> Result<()> {
        match (contents, block.halves(1)) {
            (Contents::Empty, _) => {}
            (Contents::Full(region), _) => painter.paint(strip, block, &[(region, WHOLE)]),
            (Contents::Mixed(expression), None) => {
                let shares = self.integrator.shares(expression, self.plan.bounds(block), control)?;
                if !shares.is_empty() {
                    painter.paint(strip, block, shares);
                }
            }
            (Contents::Mixed(expression), Some(halves)) => {
                let mark = self.integrator.pruner.mark();
                for half in halves {
                    let contents =
                        self.integrator.pruner.prune(expression, self.plan.bounds(half), half.counts() == [1; 3]);
                    self.descend(contents, half, strip, painter, control)?;
                    self.integrator.pruner.release(mark);
                }
            }
        }
        Ok(())
    }
}
