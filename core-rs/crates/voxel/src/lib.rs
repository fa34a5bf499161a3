//! Voxelizes a scene with rays along +x: `detail` × `detail` through each row of voxels, at (k + ½) / `detail`.
//!
//! The work is cut into strips of rows, which threads trace in packets of 4 × 4 rays (`strip`). A row never visits its
//! empty or uniform voxels: the ends of the rays' segments are turned straight into runs of equal value (`coverage`
//! for the total fill, `shares` for each region's part). Runs are expanded a layer at a time, in order, only if the
//! grid is wanted (`output`). Lengths are summed as integers, so no result depends on the number of threads.

mod coverage;
mod output;
mod plan;
mod row;
mod shares;
mod strip;

use std::ops::Range;

use billet_format::Result;
use billet_trace::{Control, Scene, run_units};
use serde::Serialize;

pub use output::LayerSink;
pub use plan::Plan;

use crate::output::Output;
use crate::strip::{StripTracer, Strips};

/// The totals of a grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    /// Voxels whose fill reaches the threshold.
    pub filled: u64,
    /// The sum of every voxel's fill times its volume, whatever the threshold.
    pub volume_mm3: f64,
}

/// Voxelizes the z `layers` of a grid, handing each to `sink`, lowest first, if there is one.
pub fn voxelize(
    scene: &Scene,
    plan: &Plan,
    layers: Range<usize>,
    control: &Control<'_>,
    sink: Option<LayerSink<'_>>,
) -> Result<Summary> {
    plan.check(scene)?;
    let strips = Strips::new(plan, layers);
    let backlog = 4 * control.thread_count()?;
    let output = sink.map(|sink| Output::new(plan, &strips, backlog, sink));
    let start = || StripTracer::new(scene, plan, output.is_some());
    let tracers = run_units(control, strips.count(), start, |tracer, index| match &output {
        Some(output) => output.deliver(index, control, || tracer.trace(&strips.get(index), control)),
        None => tracer.trace(&strips.get(index), control).map(drop),
    })?;
    let covered: u128 = tracers.iter().map(|tracer| tracer.totals.covered).sum();
    Ok(Summary {
        filled: tracers.iter().map(|tracer| tracer.totals.filled).sum(),
        volume_mm3: covered as f64 / plan.full() as f64 * plan.layout.size.element_product(),
    })
}
