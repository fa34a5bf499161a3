//! One pass of each of the measures of a scene. The caller refines and sums up.

use billet_abi::{Call, Failure, Handler, Reply};
use billet_analysis::Fineness;
use billet_trace::{Control, Scene};
use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::database::failure;
use crate::scene::{control, scene};

pub const CALLS: &[(&str, Handler)] = &[
    ("analysis.moments", |call| {
        measure(call, |scene, pass, control| billet_analysis::moments(scene, pass.fineness, control))
    }),
    ("analysis.overlaps", |call| {
        measure(call, |scene, pass, control| billet_analysis::overlaps(scene, pass.fineness, control))
    }),
    ("analysis.areas", |call| {
        measure(call, |scene, pass, control| {
            billet_analysis::presented_areas(scene, pass.direction, pass.fineness, control)
        })
    }),
];

#[derive(Deserialize)]
struct Pass {
    scene: u64,
    fineness: Fineness,
    #[serde(default)]
    direction: DVec3,
    threads: Option<usize>,
}

fn measure<T: Serialize>(
    call: Call,
    run: fn(&Scene, &Pass, &Control) -> billet_format::Result<T>,
) -> Result<Reply, Failure> {
    let pass: Pass = call.request()?;
    Reply::of(&run(&*scene(pass.scene)?, &pass, &control(call.job, pass.threads)).map_err(failure)?)
}
