//! Saving, loading and checking grids.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use billet_abi::{Call, Entry, Partial, Result, calls};
use billet_grid::{Field, Header, Mixtures, Outputs, Slice, StoreReport, WriterOptions};
use serde::Serialize;
use ts_rs::TS;

pub const CALLS: &[Entry] = calls![("voxel.save", save), ("voxel.load", load), ("voxel.check", check)];

/// Takes the values, and answers with warnings.
fn save((header, path, writing): (Header, PathBuf, Partial<WriterOptions>), call: &mut Call) -> Result<Vec<String>> {
    let ([data], control) = (call.take_buffers()?, call.control(None));
    let (headers, mixtures) = (std::slice::from_ref(&header), &Mixtures::default());
    // A grid has one value in each voxel, and does not know what else is there.
    let writing = WriterOptions { mixtures: Some(false), los: false, ..writing.0 };
    let mut outputs = Outputs::create(&[path], None, None, headers, &[], &writing)?;
    for layer in data.chunks_exact(header.layer_bytes()) {
        control.check()?;
        outputs.write(&Slice { fields: &[layer], mixtures })?;
    }
    outputs.finish().map(|report| report.warnings)
}

/// A grid that has been read, apart from its values.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Loaded {
    #[serde(flatten)]
    header: Header,
    filled: u64,
    volume_mm3: f64,
    warnings: Vec<String>,
}

fn load((path, field): (PathBuf, Option<Field>), call: &mut Call) -> Result<Loaded> {
    let grid = billet_grid::read(&path, field)?;
    let (filled, volume_mm3) = grid.totals();
    call.returned.push(grid.values);
    Ok(Loaded { header: grid.header, filled, volume_mm3, warnings: grid.warnings })
}

fn check(path: PathBuf, call: &mut Call) -> Result<StoreReport> {
    let control = call.control(None);
    billet_grid::check_store(&path, |slabs| {
        control.total.store(slabs as u64, Relaxed);
        control.advance(1)
    })
}
