//! Saving, loading and checking grids.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use billet_abi::{Call, Failure, Handler, Reply};
use billet_format::Result;
use billet_grid::{Field, Header, Mixtures, Outputs, Slice, WriterOptions};
use serde::Deserialize;
use serde_json::json;

use crate::database::failure;
use crate::scene::control;

pub const CALLS: &[(&str, Handler)] = &[("voxel.save", save), ("voxel.load", load), ("voxel.check", check)];

fn save(mut call: Call) -> std::result::Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        header: Header,
        path: PathBuf,
        writing: WriterOptions,
    }
    let Request { header, path, writing } = call.request()?;
    let ([data], control) = (call.take_buffers()?, control(call.job, None));
    let write = || -> Result<Vec<String>> {
        let (headers, mixtures) = (std::slice::from_ref(&header), &Mixtures::default());
        // A grid has one value in each voxel, and does not know what else is there.
        let writing = WriterOptions { mixtures: Some(false), los: false, ..writing };
        let mut outputs = Outputs::create(&[path], None, None, headers, &[], &writing)?;
        for layer in data.chunks_exact(header.layer_bytes()) {
            control.check()?;
            outputs.write(&Slice { fields: &[layer], mixtures })?;
        }
        outputs.finish().map(|report| report.warnings)
    };
    Reply::of(&write().map_err(failure)?)
}

fn load(call: Call) -> std::result::Result<Reply, Failure> {
    let (path, field): (PathBuf, Option<Field>) = call.request()?;
    let grid = billet_grid::read(&path, field).map_err(failure)?;
    let mut summary = json!(grid.header);
    let (filled, volume) = grid.totals();
    (summary["filled"], summary["volumeMm3"]) = (filled.into(), volume.into());
    summary["warnings"] = grid.warnings.into();
    Reply::with_buffers(&summary, vec![grid.values])
}

fn check(call: Call) -> std::result::Result<Reply, Failure> {
    let control = control(call.job, None);
    let tick = |slabs: usize| {
        control.total.store(slabs as u64, Relaxed);
        control.done.fetch_add(1, Relaxed);
        control.check()
    };
    Reply::of(&billet_grid::check_store(&call.request::<PathBuf>()?, tick).map_err(failure)?)
}
