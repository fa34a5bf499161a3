//! How close the rays must be over each solid for the totals to be right.
//!
//! A wire or a bead may be next to nothing in any voxel, and yet all there is of its material. So each solid is first
//! measured roughly, and is promised hits in proportion to its share of its material's volume, and of its region's. That
//! depends on the whole grid and never on a shard.

use std::collections::HashMap;

use billet_format::Result;
use billet_solid::Bounds;
use billet_trace::{Control, Pruner, Scene, run_units};

use super::probe::Probe;
use super::survey::Surveys;
use crate::{Plan, quiet};

/// The hits that each material is promised, and each region; and the most for all of either together.
const FOR_MATERIAL: (f64, f64) = (65_536.0, 4e6);
const FOR_REGION: (f64, f64) = (4096.0, 1e6);
/// When a model is only measured, a material's rays stand for this many times the area.
const COARSER: f64 = 2.0;
/// No more rays than this are spent on a hit, so that a sliver between two like surfaces costs little.
const MOST_MISSES: f64 = 256.0;
const SOLIDS_IN_UNIT: usize = 64;

pub(crate) struct Guide<'a> {
    pub scene: &'a Scene,
    /// The grid's box.
    pub extent: Bounds,
    surveys: Surveys,
    /// For each solid, the area for each ray that its material asks, and that its region does.
    areas: Vec<[f64; 2]>,
}

/// A solid that adds to a region, once it is cut.
struct Measure {
    shape: u32,
    region: u32,
    volume: f64,
    outline: f64,
}

impl<'a> Guide<'a> {
    pub fn new(scene: &'a Scene, plan: &Plan) -> Self {
        Self { scene, extent: plan.extent(), surveys: Surveys::new(plan), areas: Vec::new() }
    }

    pub fn pruner(&self) -> Pruner<'_> {
        Pruner::new(self.scene, &self.surveys)
    }

    /// The area for each ray over a solid. It has no limit until the scene has been studied.
    #[inline]
    pub fn area_for_ray(&self, shape: u32, measuring: bool) -> f64 {
        let Some(&[material, region]) = self.areas.get(shape as usize) else { return f64::INFINITY };
        if measuring { COARSER * material } else { material.min(region) }
    }

    pub fn study(&mut self, control: &Control<'_>) -> Result<()> {
        let (measures, regions) = (self.measure(control)?, self.scene.regions());
        let material = |region: u32| {
            let properties = &regions[region as usize].properties;
            (properties.material_id, properties.material_name.as_deref())
        };
        let (mut of_material, mut of_region) = (HashMap::new(), HashMap::new());
        for measure in &measures {
            *of_material.entry(material(measure.region)).or_insert(0.0) += measure.volume;
            *of_region.entry(measure.region).or_insert(0.0) += measure.volume;
        }
        let promised = |(each, all): (f64, f64), count: usize| each.min(all / count as f64);
        let hits = [promised(FOR_MATERIAL, of_material.len()), promised(FOR_REGION, of_region.len())];
        self.areas = vec![[f64::INFINITY; 2]; self.scene.solid_count()];
        for Measure { shape, region, volume, outline } in measures {
            let totals = [of_material[&material(region)], of_region[&region]];
            self.areas[shape as usize] = [0, 1].map(|by| outline / (hits[by] * volume / totals[by]));
        }
        Ok(())
    }

    /// The solids that have volume in the grid's box, in rising order.
    fn measure(&self, control: &Control<'_>) -> Result<Vec<Measure>> {
        let solids = self.scene.adding_solids();
        let units: Vec<_> = solids.chunks(SOLIDS_IN_UNIT).collect();
        let start = || (self.pruner(), Probe::default(), Vec::new());
        let threads = run_units(&quiet(control), units.len(), start, |(pruner, probe, measures), unit| {
            for &(shape, region, bounds) in units[unit] {
                control.check()?;
                let bounds = bounds.intersection(self.extent);
                if bounds.size().min_element() > 0.0 {
                    pruner.release((0, 0));
                    let contents = pruner.open(bounds, &|other, _| other == shape);
                    probe.search(pruner, contents, bounds);
                    let volume: f64 = probe.chords.iter().map(|chord| chord.volume).sum();
                    let outline =
                        probe.chords.iter().map(|chord| chord.area).sum::<f64>().max(probe.searched / MOST_MISSES);
                    measures.extend((volume > 0.0).then_some(Measure { shape, region, volume, outline }));
                }
            }
            Ok(())
        })?;
        let mut measures: Vec<Measure> = threads.into_iter().flat_map(|(.., measures)| measures).collect();
        measures.sort_by(|a, b| a.shape.cmp(&b.shape).then(a.volume.total_cmp(&b.volume)));
        Ok(measures)
    }
}
