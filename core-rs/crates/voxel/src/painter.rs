//! Turns each region's share of some voxels into the values of the fields, the mixtures and the totals.

use billet_grid::{Field, MixedRun, Part};

use crate::pass::{Pass, WHOLE};
use crate::plan::Block;
use crate::strip::{LayerRuns, Run, Strip};
use crate::tally::{Materials, Tally};

/// A region, and the units of a voxel that it covers.
pub(crate) type Share = (u32, u64);

/// What one material has of the voxel at hand: its units, and the same weighted by `los` and by density.
#[derive(Clone, Copy, Default)]
struct Portion {
    material: u32,
    covered: u64,
    solid: f64,
    mass: f64,
}

/// One thread's state for one pass.
pub(crate) struct Painter<'a> {
    pub pass: &'a Pass<'a>,
    pub tally: Tally,
    /// Whether runs are wanted, and not just totals.
    pub keep: bool,
    materials: &'a Materials,
    least_solid: u64,
    by_material: bool,
    /// In rising order of material.
    portions: Vec<Portion>,
}

impl<'a> Painter<'a> {
    pub fn new(pass: &'a Pass<'a>, materials: &'a Materials, keep: bool) -> Self {
        let (tally, least_solid) = (Tally::new(pass, materials), pass.least_solid());
        let by_material = (pass.mixtures && keep) || pass.fields.contains(&Field::Material);
        Self { pass, tally, keep, materials, least_solid, by_material, portions: Vec::new() }
    }

    /// Takes voxels that all hold `shares`, which are in rising order of region and are not 0.
    pub fn paint(&mut self, strip: &mut Strip, block: Block, shares: &[Share]) {
        let (plan, full, mut covered) = (self.pass.plan, self.pass.full() as f64, 0);
        for &(region, units) in shares {
            covered += units;
            self.tally.by_region[region as usize] += plan.weigh(block, units);
        }
        let solid = covered >= self.least_solid;
        self.tally.covered += plan.weigh(block, covered);
        if solid {
            self.count_solid(block);
        }
        if self.by_material {
            self.gather(shares);
        }
        // A region shows where every field has it.
        let (mut region_shown, mut material_shown, mut shows) = (None, None, true);
        for (slot, &field) in self.pass.fields.iter().enumerate() {
            let value = match field {
                Field::Fill => ((covered as f64 * (1.0 / full)) as f32).to_bits(),
                Field::Density => {
                    let mass = shares.iter().map(|&(region, units)| units as f64 * self.density(region));
                    ((mass.fold(0.0, |sum, part| sum + part) / full) as f32).to_bits()
                }
                Field::Sdf => 0,
                _ if !solid => {
                    shows = false;
                    0
                }
                Field::Solid => 1,
                Field::Region => {
                    let most = shares.iter().rev().max_by_key(|it| (self.materials.rank_of_region(it.0), it.1));
                    self.label(field, block, *region_shown.insert(most.map_or(0, |share| share.0)), 1)
                }
                Field::Material => {
                    let ranks = &self.materials.ranks;
                    let most = self.portions.iter().rev().max_by_key(|it| (ranks[it.material as usize], it.covered));
                    self.label(field, block, *material_shown.insert(most.map_or(0, |it| it.material)), 1)
                }
            };
            if self.keep && value != 0 {
                self.rows(strip, block, |layer, start, length| layer.fields[slot].push(Run { start, length, value }));
            }
        }
        for &(region, _) in shares.iter().filter(|_| shows) {
            self.tally.shown[region as usize] |= region_shown.is_none_or(|shown| shown == region)
                && material_shown.is_none_or(|shown| shown == self.materials.of_region[region as usize]);
        }
        if self.pass.mixtures && self.keep {
            self.mix(strip, block);
        }
    }

    pub fn count_solid(&mut self, block: Block) {
        self.tally.filled += block.counts().iter().product::<usize>() as u64;
        self.tally.solid += self.pass.plan.weigh(block, WHOLE);
    }

    /// Gives a row of voxels to `region`, where `former` has the value that each field had there. What has as high a
    /// priority stays.
    pub fn mark(&mut self, strip: &mut Strip, block: Block, region: u32, former: impl Fn(&[Run], usize) -> u32) {
        let (materials, layer) = (self.materials, block.low[2] - strip.block.low[2]);
        for (slot, &field) in self.pass.fields.iter().enumerate() {
            let former = former(&strip.layers[layer].fields[slot], slot);
            let (old, new) = match field {
                Field::Region => (former.checked_sub(1).map(|old| (old, materials.rank_of_region(old))), region),
                Field::Material => {
                    let old = materials.ids.binary_search(&former).ok().filter(|_| former != 0);
                    (old.map(|old| (old as u32, materials.ranks[old])), materials.of_region[region as usize])
                }
                Field::Solid if former == 0 => (None, 0),
                _ => continue,
            };
            match old {
                Some((_, rank)) if rank >= materials.rank_of_region(region) => continue,
                Some((old, _)) => drop(self.label(field, block, old, -1)),
                None => {}
            }
            let value = self.label(field, block, new, 1);
            self.rows(strip, block, |layer, start, length| layer.fields[slot].push(Run { start, length, value }));
        }
    }

    /// Counts `block`, `times` times, for the region or the material at `place`, and gives that one's value.
    fn label(&mut self, field: Field, block: Block, place: u32, times: i128) -> u32 {
        let (voxels, value) = match field {
            Field::Region => (&mut self.tally.region_field, place + 1),
            Field::Material => (&mut self.tally.material_field, self.materials.ids[place as usize]),
            _ => return 1,
        };
        voxels[place as usize] += times * self.pass.plan.weigh(block, WHOLE);
        value
    }

    fn density(&self, region: u32) -> f64 {
        self.pass.plan.densities.get(region as usize).copied().unwrap_or(0.0)
    }

    fn gather(&mut self, shares: &[Share]) {
        self.portions.clear();
        for &(region, units) in shares {
            let (material, density) = (self.materials.of_region[region as usize], self.density(region));
            let at = self.portions.binary_search_by_key(&material, |it| it.material).unwrap_or_else(|at| {
                self.portions.insert(at, Portion { material, ..Portion::default() });
                at
            });
            let portion = &mut self.portions[at];
            portion.covered += units;
            portion.solid += units as f64 * self.pass.plan.los.get(region as usize).unwrap_or(&1.0);
            portion.mass += units as f64 * density;
        }
    }

    fn mix(&self, strip: &mut Strip, block: Block) {
        let share = |units: f64| (units / self.pass.full() as f64) as f32;
        let parts = self.portions.iter().map(|it| Part {
            material: self.materials.ids[it.material as usize],
            fraction: share(it.covered as f64),
            solid: share(it.solid),
            density: share(it.mass),
        });
        self.rows(strip, block, |layer, start, length| match layer.mixtures.runs.last_mut() {
            Some(MixedRun { start: first, length: before, parts: last })
                if *first + u64::from(*before) == start
                    && !start.is_multiple_of(self.pass.plan.layout.shape[0] as u64)
                    && parts.clone().eq(layer.mixtures.parts[last.start as usize..].iter().copied()) =>
            {
                *before += length;
            }
            _ => layer.mixtures.push(start, length, parts.clone()),
        });
    }

    /// Calls `add` for each row of `block`, with its layer, the index of its first voxel there, and its length.
    #[inline]
    fn rows(&self, strip: &mut Strip, block: Block, mut add: impl FnMut(&mut LayerRuns, u64, u32)) {
        let (row, length) = (self.pass.plan.layout.shape[0], block.counts()[0] as u32);
        for z in block.low[2]..block.high[2] {
            let layer = &mut strip.layers[z - strip.block.low[2]];
            (block.low[1]..block.high[1]).for_each(|y| add(layer, (y * row + block.low[0]) as u64, length));
        }
    }
}
