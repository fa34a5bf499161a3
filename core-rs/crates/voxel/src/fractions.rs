//! The share of each label in each voxel, as a sparse table.

use billet_format::Result;
use billet_grid::Fraction;
use billet_solid::Layer;
use billet_solid::packet::LANES;
use billet_trace::{Control, Scene, run_units};

use crate::Plan;
use crate::row::{Rows, Run, Span};
use crate::shares::Shares;
use crate::strip::{BlockTracer, Strips, Totals, block_side};

/// Strips that are traced between writes.
const BATCH: usize = 256;

/// Makes the value of each span a number, from 1, in a table of what the span holds.
struct Tabled<'a> {
    shares: Shares<'a>,
    /// Labels and the units that they cover. Those of value n run from `ends[n - 1]` to `ends[n]`.
    parts: Vec<(u32, u64)>,
    ends: Vec<usize>,
}

impl Rows for Tabled<'_> {
    fn add(&mut self, layers: &mut [Layer], rows: &[usize; LANES]) {
        self.shares.add(layers, rows);
    }

    fn drain(&mut self, row: usize, mut report: impl FnMut(Span)) {
        self.shares.drain_shares(row, |span, shares| {
            self.parts.extend(shares.iter().filter(|share| share.covered > 0).map(|share| (share.key, share.covered)));
            self.ends.push(self.parts.len());
            report(Span { value: self.ends.len() as u32 - 1, ..span });
        });
    }
}

/// Hands `sink` each label's share of each voxel that it is in, ordered by z, y, x and label. The plan's field must be
/// one with labels.
pub fn fractions(
    scene: &Scene,
    plan: &Plan,
    control: &Control<'_>,
    mut sink: impl FnMut(Fraction) -> Result<()>,
) -> Result<()> {
    plan.check(scene)?;
    let ([nx, _, nz], full) = (plan.layout.shape, plan.full() as f64);
    let strips = Strips::new(plan, std::slice::from_ref(&(0..nz)));
    let batch = BATCH.next_multiple_of(strips.across());
    for first in (0..strips.count()).step_by(batch) {
        let start = || (BlockTracer::new(scene, plan, true), Vec::new());
        let threads = run_units(control, batch.min(strips.count() - first), start, |(tracer, done), index| {
            let mut table =
                Tabled { shares: Shares::new(plan, block_side(plan).pow(2)), parts: Vec::new(), ends: vec![0] };
            let runs = tracer.trace(&strips.get(first + index), &mut table, &mut Totals::default(), control)?;
            done.push((first + index, runs, table.parts, table.ends));
            Ok(())
        })?;
        let mut done: Vec<_> = threads.into_iter().flat_map(|(_, done)| done).collect();
        done.sort_by_key(|strip| strip.0);
        for beside in done.chunks(strips.across()) {
            for (layer, z) in strips.get(beside[0].0).layers.enumerate() {
                for (_, runs, parts, ends) in beside {
                    for &Run { start, length, value } in &runs[layer] {
                        let parts = &parts[ends[value as usize - 1]..ends[value as usize]];
                        for index in start as usize..start as usize + length as usize {
                            let voxel = [index % nx, index / nx, z].map(|index| index as u32);
                            let row = |&(material, covered): &(u32, u64)| Fraction {
                                voxel,
                                material,
                                fraction: (covered as f64 / full) as f32,
                            };
                            parts.iter().map(row).try_for_each(&mut sink)?;
                        }
                    }
                }
            }
        }
    }
    Ok(())
}
