//! The measures of a scene, by region. The caller sums them up.

use billet_abi::{Call, Entry, Result, calls};
use billet_analysis::{Fineness, Moments, Tolerances, moments, moments_at, overlaps, presented_areas};
use serde::Deserialize;
use ts_rs::TS;

use crate::scene::scene;

pub const CALLS: &[Entry] = calls![
    ("analysis.moments", weigh),
    ("analysis.overlaps", |pass: Pass, call| overlaps(
        &*scene(pass.scene)?,
        pass.fineness,
        &call.control(pass.threads)
    )),
    ("analysis.areas", areas),
];

#[derive(Deserialize, TS)]
struct Pass {
    scene: u64,
    fineness: Fineness,
    threads: Option<usize>,
}

fn areas((pass, direction): (Pass, [f64; 3]), call: &mut Call) -> Result<Vec<[f64; 3]>> {
    presented_areas(&*scene(pass.scene)?, direction.into(), pass.fineness, &call.control(pass.threads))
}

/// With a `spacing` there is one pass. Otherwise the rays get closer until the errors are within the tolerances.
#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
struct Weighing {
    scene: u64,
    /// By region, in any unit.
    densities: Vec<f64>,
    spacing: Option<f64>,
    tolerance: f64,
    region_tolerance: f64,
    threads: Option<usize>,
}

fn weigh(request: Weighing, call: &mut Call) -> Result<Moments> {
    let (scene, control) = (scene(request.scene)?, call.control(request.threads));
    let tolerances = Tolerances { total: request.tolerance, region: request.region_tolerance };
    match request.spacing {
        Some(spacing) => moments_at(&scene, spacing, &request.densities, &control),
        None => moments(&scene, tolerances, &request.densities, &control),
    }
}
