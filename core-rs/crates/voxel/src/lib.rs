//! Voxelizes a scene with rays along +x: `detail` × `detail` through each row of voxels, at (k + ½) / `detail`.
//!
//! The work is cut into strips of rows, which threads trace in packets of 4 × 4 rays (`strip`). A row never visits its
//! empty or uniform voxels: the ends of the rays' segments are turned straight into runs of equal value (`coverage`
//! for the total fill, `shares` for each region's part). Runs are expanded a layer at a time, in order, only if the
//! grid is wanted (`output`). Lengths are summed as integers, so no result depends on the number of threads.

mod conservative;
mod coverage;
mod fractions;
mod lost;
mod output;
mod plan;
mod row;
mod shares;
mod strip;
mod watch;

use std::ops::Range;

use billet_format::Result;
use billet_trace::{Control, Scene, run_units};
use serde::Serialize;

pub use conservative::Edges;
pub use fractions::fractions;
pub use lost::LostRegion;
pub use output::LayerSink;
pub use plan::Plan;

use crate::conservative::Marker;
use crate::output::Output;
use crate::strip::{StripTracer, Strips};

/// The totals of a grid.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    /// Voxels whose fill reaches the threshold.
    pub filled: u64,
    /// The sum of every voxel's fill times its volume, whatever the threshold.
    pub volume_mm3: f64,
    /// The regions that are too thin to show. They are sought only in a whole grid that is not conservative.
    pub lost: Vec<LostRegion>,
}

/// Voxelizes some ranges of z `layers` of a grid, handing each layer to `sink`, in order, if there is one. With `edges`,
/// every voxel that the solid touches is marked.
pub fn voxelize(
    scene: &Scene,
    plan: &Plan,
    layers: &[Range<usize>],
    edges: Option<&Edges>,
    control: &Control<'_>,
    sink: Option<LayerSink<'_>>,
) -> Result<Summary> {
    plan.check(scene)?;
    let strips = if edges.is_some() { Strips::tall(plan, layers) } else { Strips::new(plan, layers) };
    let backlog = 4 * control.thread_count()?;
    let output = sink.map(|sink| Output::new(plan, &strips, backlog, sink));
    let start = || {
        (
            StripTracer::new(scene, plan, output.is_some() || edges.is_some()),
            edges.map(|edges| Marker::new(scene, plan, edges)),
        )
    };
    let threads = run_units(control, strips.count(), start, |(tracer, marker), index| {
        let mut trace = || {
            let (strip, filled) = (strips.get(index), tracer.totals.filled);
            let mut runs = tracer.trace(&strip, control)?;
            if let Some(marker) = marker {
                tracer.totals.filled = filled + marker.complete(&strip, &mut runs, control)?;
            }
            Ok(runs)
        };
        match &output {
            Some(output) => output.deliver(index, control, trace),
            None => trace().map(drop),
        }
    })?;
    let tracers = || threads.iter().map(|(tracer, _)| tracer);
    let whole = edges.is_none() && layers.iter().map(Range::len).sum::<usize>() == plan.layout.shape[2];
    let shown: Vec<bool> =
        (0..scene.regions().len()).map(|region| !whole || tracers().any(|tracer| tracer.shown()[region])).collect();
    let covered: u128 = tracers().map(|tracer| tracer.totals.covered).sum();
    Ok(Summary {
        filled: tracers().map(|tracer| tracer.totals.filled).sum(),
        volume_mm3: covered as f64 / plan.full() as f64 * plan.layout.size.element_product(),
        lost: lost::find(scene, plan, &shown, control)?,
    })
}
