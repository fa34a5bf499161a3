//! Voxelizing scenes, and saving grids.

use std::path::PathBuf;

use billet_abi::{Call, Failure, Handler, Reply};
use billet_format::Result;
use billet_grid::{GridWriter, Header, LegendEntry};
use billet_voxel::{LayerSink, Plan};
use serde::Deserialize;

use crate::database::failure;
use crate::scene::{control, scene};

pub const CALLS: &[(&str, Handler)] = &[("voxel.run", run), ("voxel.save", save)];

/// Writes the grid to each of `outputs`, and to the one buffer if there is one.
fn run(mut call: Call) -> std::result::Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        scene: u64,
        plan: Plan,
        legend: Vec<LegendEntry>,
        outputs: Vec<PathBuf>,
        threads: Option<usize>,
    }
    let Request { scene: handle, plan, legend, outputs, threads } = call.request()?;
    let (scene, header) = (scene(handle)?, Header { layout: plan.layout, field: plan.field, legend });
    let create = |path: &PathBuf| billet_grid::create(path, &header).map_err(failure);
    let mut writers = outputs.iter().map(create).collect::<std::result::Result<Vec<_>, _>>()?;
    let wanted = !writers.is_empty() || !call.buffers.is_empty();
    let mut memory = call.buffers.pop().unwrap_or_default().chunks_exact_mut(header.layer_bytes().max(1));
    let mut sink = |layer: &[u8]| {
        memory.next().into_iter().for_each(|place| place.copy_from_slice(layer));
        writers.iter_mut().try_for_each(|writer| writer.write_layer(layer))
    };
    let sink = wanted.then_some::<LayerSink>(&mut sink);
    let summary = billet_voxel::voxelize(&scene, &plan, 0..plan.layout.shape[2], &control(call.job, threads), sink);
    let summary = summary.map_err(failure)?;
    writers.into_iter().try_for_each(GridWriter::finish).map_err(failure)?;
    Reply::of(&summary)
}

fn save(mut call: Call) -> std::result::Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        header: Header,
        path: PathBuf,
    }
    let Request { header, path } = call.request()?;
    let ([data], control) = (call.take_buffers()?, control(call.job, None));
    let write = || -> Result<()> {
        let mut writer = billet_grid::create(&path, &header)?;
        for layer in data.chunks_exact(header.layer_bytes()) {
            control.check()?;
            writer.write_layer(layer)?;
        }
        writer.finish()
    };
    Reply::of(&write().map_err(failure)?)
}
