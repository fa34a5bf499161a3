//! One pass of each of the measures of a scene. The caller refines and sums up.

use billet_abi::{Call, Entry, Result, calls};
use billet_analysis::{Fineness, moments, overlaps, presented_areas};
use serde::Deserialize;
use ts_rs::TS;

use crate::scene::scene;

pub const CALLS: &[Entry] = calls![
    ("analysis.moments", |pass: Pass, call| moments(&*scene(pass.scene)?, pass.fineness, &call.control(pass.threads))),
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
