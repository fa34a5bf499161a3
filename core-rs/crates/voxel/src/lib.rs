//! Voxelizes a scene.
//!
//! The work is cut into strips of rows (`strip`), which threads sample either with a fixed number of rays along +x
//! (`rays`) or as each voxel's surfaces demand (`auto`). Neither visits empty or uniform voxels one by one: both give
//! each region's share of whole runs of voxels, of which `painter` makes every field and the mixtures. Runs are expanded
//! a layer at a time, in order, only if the grid is wanted (`output`). No voxel's value depends on which thread or shard
//! made it, and totals are summed as integers (`tally`).

mod auto;
mod conservative;
mod lost;
mod output;
mod painter;
mod pass;
mod plan;
mod rays;
mod sdf;
mod strip;
mod tally;

use std::ops::Range;

use billet_format::Result;
use billet_grid::{Field, Layout};
use billet_trace::{Control, Scene, run_units};
use serde::Serialize;
use ts_rs::TS;

pub use conservative::Edges;
pub use lost::LostRegion;
pub use output::SliceSink;
pub use plan::{Detail, Plan};
pub use tally::MaterialTotal;

use crate::auto::{Descent, Guide};
use crate::conservative::Marker;
use crate::output::Output;
use crate::painter::Painter;
use crate::pass::{Pass, WHOLE};
use crate::rays::RowTracer;
use crate::sdf::{Distances, Seeds};
use crate::strip::{SQUARE, Strip, Strips, VAST_LAYER};
use crate::tally::{Materials, Tally, volume};

/// The model is measured in this many boxes along each side of the grid's box.
const MEASURING_BOXES: usize = 7;

/// The totals of a grid.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "VoxelTotals")]
pub struct Summary {
    /// Voxels whose fill reaches the threshold.
    pub filled: u64,
    /// Their volume.
    pub filled_mm3: f64,
    /// The sum of every voxel's fill times its volume, whatever the threshold.
    pub volume_mm3: f64,
    /// The regions that are too thin to show. They are sought only in a whole grid that is not conservative.
    pub lost: Vec<LostRegion>,
    /// What the fields have of each material. A lone solid or fill field from rows of rays does not tell them apart.
    pub in_fields: Vec<MaterialTotal>,
    /// What the mixtures have.
    pub in_mixtures: Vec<MaterialTotal>,
    /// What the model has within the grid's box, measured with other rays, if the plan asks for it.
    pub in_model: Vec<MaterialTotal>,
}

/// Voxelizes some ranges of z `layers` of a grid, handing each layer to `sink`, in order, if there is one. With `edges`,
/// every voxel that the solid touches is marked.
pub fn voxelize(
    scene: &Scene,
    plan: &Plan,
    layers: &[Range<usize>],
    edges: Option<&Edges>,
    control: &Control<'_>,
    sink: Option<SliceSink<'_>>,
) -> Result<Summary> {
    plan.check(scene)?;
    let (passes, materials) = (Pass::all(plan), Materials::new(plan, scene.regions().len()));
    let whole = layers.iter().map(Range::len).sum::<usize>() == plan.layout.shape[2];
    let mut guide = Guide::new(scene, plan);
    if plan.balance || passes.iter().any(|pass| pass.detail == Detail::Auto) {
        guide.study(control)?;
    }
    let slot = plan.fields.iter().position(|&field| field == Field::Sdf).filter(|_| sink.is_some());
    let seeds = slot.map(|_| Seeds::new(&guide, plan, control)).transpose()?;
    let sdf = seeds.as_ref().zip(slot);
    let job = Job { scene, guide: &guide, materials: &materials, passes: &passes, edges, sdf, measuring: false };
    let tallies = job.run(layers, control, sink)?;
    let (first, last) = ((&passes[0], &tallies[0]), (&passes[passes.len() - 1], &tallies[passes.len() - 1]));
    let totals = |(pass, tally): (&Pass<'_>, &Tally)| tally.by_material(pass, &materials);
    Ok(Summary {
        filled: first.1.filled,
        filled_mm3: volume(plan, first.1.solid, WHOLE),
        volume_mm3: volume(plan, first.1.covered, first.0.full()),
        lost: if whole && edges.is_none() && plan.fields != [Field::Sdf] {
            lost::find(&guide, plan, &first.1.shown, control)?
        } else {
            Vec::new()
        },
        in_fields: totals(first),
        in_mixtures: if last.0.mixtures { totals(last) } else { Vec::new() },
        in_model: if plan.balance { job.measure(plan, control)? } else { Vec::new() },
    })
}

#[derive(Clone, Copy)]
struct Job<'a> {
    scene: &'a Scene,
    guide: &'a Guide<'a>,
    materials: &'a Materials,
    passes: &'a [Pass<'a>],
    edges: Option<&'a Edges>,
    /// For the sdf field: its seeds, and its place in the plan.
    sdf: Option<(&'a Seeds, usize)>,
    /// Whether only the materials' totals matter.
    measuring: bool,
}

enum Sampler<'a> {
    Rays(Box<RowTracer<'a>>),
    Auto(Box<Descent<'a>>),
}

/// One thread's state.
struct Worker<'a> {
    passes: Vec<(Sampler<'a>, Painter<'a>)>,
    /// Whether the runs are to be written. The marker needs the ordinary ones in any case.
    keep: bool,
    marker: Option<Marker<'a>>,
    distances: Option<Distances<'a>>,
}

impl<'a> Job<'a> {
    /// Makes the layers, and gives the totals of each pass.
    fn run(&self, layers: &[Range<usize>], control: &Control<'_>, sink: Option<SliceSink<'_>>) -> Result<Vec<Tally>> {
        let strips = self.strips(layers, sink.is_some());
        let backlog = 4 * control.thread_count()?;
        let output = sink.map(|sink| Output::new(self.passes[0].plan, &strips, backlog, sink));
        let start = || self.worker(output.is_some());
        let workers = run_units(control, strips.count(), start, |worker, index| {
            let mut make = || worker.make(strips.get(index), control);
            match &output {
                Some(output) => output.deliver(index, control, make),
                None => make().map(drop),
            }
        })?;
        let tallies = workers.into_iter().map(|worker| worker.passes.into_iter().map(|(_, painter)| painter.tally));
        let merge = |all: Vec<Tally>, more: Vec<Tally>| all.into_iter().zip(more).map(|(a, b)| a.merged(b)).collect();
        Ok(tallies.map(Vec::from_iter).reduce(merge).unwrap_or_default())
    }

    fn strips(&self, layers: &[Range<usize>], is_written: bool) -> Strips {
        let plan = self.passes[0].plan;
        let block = self.passes.iter().map(|pass| rays::block_side(pass.detail)).max().unwrap_or(1);
        match self.edges {
            Some(_) => Strips::new(plan, layers, SQUARE, SQUARE),
            None if self.sdf.is_some() => Strips::square(plan, layers, 4),
            None if self.passes.iter().any(|pass| pass.detail == Detail::Auto) => Strips::square(plan, layers, block),
            None => {
                let [width, height] = rays::strip_rows(self.passes.iter().map(|pass| pass.detail));
                let is_low = is_written && plan.layout.layer_length() >= VAST_LAYER;
                Strips::new(plan, layers, width, if is_low { block } else { height })
            }
        }
    }

    fn worker(&self, keep: bool) -> Worker<'a> {
        let state = |pass: &'a Pass<'a>| {
            let sampler = match pass.detail {
                Detail::Auto => Sampler::Auto(Box::new(Descent::new(self.guide, pass.plan, self.measuring))),
                Detail::Rays(rays) => Sampler::Rays(Box::new(RowTracer::new(self.scene, pass, rays))),
            };
            (sampler, Painter::new(pass, self.materials, keep))
        };
        let marker = self.edges.map(|edges| Marker::new(self.scene, self.passes[0].plan, self.materials, edges));
        let distances = self.sdf.map(|(seeds, slot)| Distances::new(self.guide, self.passes[0].plan, seeds, slot));
        Worker { passes: self.passes.iter().map(state).collect(), keep, marker, distances }
    }

    /// What the model has in the box of `plan`.
    fn measure(&self, plan: &Plan, control: &Control<'_>) -> Result<Vec<MaterialTotal>> {
        let (extent, shape) = (plan.extent(), [MEASURING_BOXES; 3]);
        let layout = Layout { origin: extent.min, size: extent.size() / MEASURING_BOXES as f64, shape };
        let plan = Plan { layout, edges: None, fields: vec![Field::Fill], ..plan.clone() };
        let passes = [Pass { plan: &plan, detail: Detail::Auto, fields: &[], mixtures: false }];
        let job = Job { passes: &passes, edges: None, sdf: None, measuring: true, ..*self };
        let tallies = job.run(std::slice::from_ref(&(0..MEASURING_BOXES)), &quiet(control), None)?;
        Ok(tallies[0].by_material(&passes[0], self.materials))
    }
}

impl Worker<'_> {
    fn make(&mut self, mut strip: Strip, control: &Control<'_>) -> Result<Strip> {
        let before = (self.passes[0].1.tally.filled, self.passes[0].1.tally.solid);
        self.passes[0].1.keep = self.keep || self.marker.is_some();
        for (sampler, painter) in &mut self.passes {
            match sampler {
                Sampler::Rays(tracer) => tracer.trace(&mut strip, painter, control)?,
                Sampler::Auto(descent) => descent.trace(&mut strip, painter, control)?,
            }
        }
        if let Some(marker) = &mut self.marker {
            // The marker counts the solid voxels afresh.
            let painter = &mut self.passes[0].1;
            (painter.tally.filled, painter.tally.solid) = before;
            painter.keep = self.keep;
            marker.complete(&mut strip, painter, control)?;
        }
        self.distances.iter_mut().try_for_each(|distances| distances.trace(&mut strip, control))?;
        Ok(strip)
    }
}

/// The same control, for a short step that should not move the progress bar.
fn quiet<'a>(control: &Control<'a>) -> Control<'a> {
    Control { cancelled: control.cancelled, ..Control::unwatched(control.threads) }
}
