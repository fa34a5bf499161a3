//! Zarr version 3: a folder with one array of shape (z, y, x), in gzipped chunks.
//!
//! A slab is the chunks that share their layers; shards take slabs in turn. Every chunk is written, empty or not, and
//! appears whole or not at all. So the chunks themselves record how far a job has come, and shards need no coordinator.

mod array;
mod chunk;
mod writer;

use std::path::Path;

use billet_format::{Error, Result};
use rayon::prelude::*;
use serde::Serialize;

use self::array::Array;
pub(super) use self::writer::create;
pub use self::writer::{Shard, ShardWriter};
use crate::Grid;

/// What a store holds.
#[derive(Debug, Serialize)]
pub struct StoreReport {
    /// How many chunks it should have.
    pub chunks: usize,
    /// The keys of those that are absent.
    pub missing: Vec<String>,
    /// The keys of those that fail their checksum or have the wrong length.
    pub damaged: Vec<String>,
}

/// Reads every chunk of a store. `tick` is given the number of slabs, once for each, and may stop the check.
pub fn check_store(path: &Path, tick: impl Fn(usize) -> Result<()>) -> Result<StoreReport> {
    let array = Array::open(path).map_err(|error| error.about(path.display()))?;
    let (counts, empty) = (array.counts(), chunk::Packer::new(&array).empty_chunk());
    let mut report = StoreReport { chunks: counts.iter().product(), missing: Vec::new(), damaged: Vec::new() };
    for slab in 0..counts[2] {
        tick(counts[2])?;
        let keys: Vec<String> = array.slab(slab).map(|chunk| array.key(chunk)).collect();
        for key in keys.into_par_iter().filter(|key| !array.is_sound(&path.join(key), &empty)).collect::<Vec<_>>() {
            if path.join(&key).exists() { report.damaged.push(key) } else { report.missing.push(key) }
        }
    }
    Ok(report)
}

pub(super) fn read(path: &Path) -> Result<Grid> {
    let array = Array::open(path)?;
    let ([nx, ny, nz], [cx, cy, cz], width) = (array.layout.shape, array.chunk, array.sample.bytes);
    let mut values = vec![0; array.sample.length(array.layout.shape)?];
    for [i, j, k] in (0..array.counts()[2]).flat_map(|slab| array.slab(slab)) {
        let key = array.key([i, j, k]);
        let stored = match std::fs::read(path.join(&key)) {
            Ok(stored) => stored,
            // Other writers leave out the chunks that are empty.
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound && array.header.is_none() => continue,
            Err(_) => {
                return Err(Error::format(format!("chunk {key} is missing; the job that writes it has not finished")));
            }
        };
        let chunk = array.unpack(&stored).ok_or_else(|| Error::format(format!("chunk {key} is damaged")))?;
        let length = cx.min(nx - i * cx) * width;
        for (row, bytes) in chunk.chunks(cx * width).enumerate() {
            let (y, z) = (j * cy + row % cy, k * cz + row / cy);
            if y < ny && z < nz {
                values[((z * ny + y) * nx + i * cx) * width..][..length].copy_from_slice(&bytes[..length]);
            }
        }
    }
    let mut grid = array.sample.grid(values, array.layout, array.header.as_ref().map(|header| header.field))?;
    grid.header.legend = array.header.map(|header| header.legend).unwrap_or_default();
    Ok(grid)
}
