//! Zarr version 3: a folder with one array of shape (z, y, x), in gzipped chunks, or a group of such arrays.
//!
//! A slab is the chunks that share their layers; shards take slabs in turn. Every chunk is written, empty or not, and
//! appears whole or not at all. So the chunks themselves record how far a job has come, and shards need no coordinator.

mod array;
mod chunk;
mod pyramid;
mod store;
mod writer;

use std::path::Path;

use billet_format::{Error, Result};
use glam::DVec3;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use self::array::{Array, METADATA, members, read_metadata};
pub(super) use self::pyramid::create_pyramid;
pub use self::store::Shard;
pub(crate) use self::store::{Store, create};
use super::pick;
use crate::samples::Stored;
use crate::{Field, Layout};

/// What a store holds.
#[derive(Debug, Serialize, TS)]
pub struct StoreReport {
    /// How many chunks it should have.
    pub chunks: usize,
    /// The keys of those that are absent.
    pub missing: Vec<String>,
    /// The keys of those that fail their checksum or have the wrong length.
    pub damaged: Vec<String>,
}

/// The names of a store's arrays; that of a lone array is empty.
fn arrays(store: &Path, metadata: &Value) -> Vec<String> {
    if metadata["node_type"] != "group" {
        return vec![String::new()];
    }
    let mut names = members(metadata);
    if names.is_empty() {
        let found = std::fs::read_dir(store).into_iter().flatten().flatten();
        let is_grid =
            |node: &Path| read_metadata(node).is_ok_and(|it| it["shape"].as_array().is_some_and(|it| it.len() == 3));
        names.extend(
            found.filter(|entry| is_grid(&entry.path())).filter_map(|entry| entry.file_name().into_string().ok()),
        );
        names.sort();
    }
    names
}

/// Reads every chunk of a store. `tick` is given the number of slabs, once for each, and may stop the check.
pub fn check_store(path: &Path, tick: impl Fn(usize) -> Result<()>) -> Result<StoreReport> {
    let open = |name: String| Ok((Array::parse(&read_metadata(&path.join(&name))?)?, name));
    let all = read_metadata(path).and_then(|it| arrays(path, &it).into_iter().map(open).collect::<Result<Vec<_>>>());
    let all = all.map_err(|error| error.about(path.display()))?;
    if all.is_empty() {
        return Err(Error::format(format!("{}: its {METADATA} is that of a group with no grid", path.display())));
    }
    let mut report = StoreReport { chunks: 0, missing: Vec::new(), damaged: Vec::new() };
    let slabs = all.iter().map(|(array, _)| array.counts()[2]).sum();
    for (array, name) in &all {
        let (empty, folder) = (chunk::Packer::new(array).empty_chunk(), if name.is_empty() { "" } else { "/" });
        report.chunks += array.counts().iter().product::<usize>();
        for slab in 0..array.counts()[2] {
            tick(slabs)?;
            let keys: Vec<String> =
                array.slab(slab).map(|chunk| format!("{name}{folder}{}", array.key(chunk))).collect();
            for key in keys.into_par_iter().filter(|key| !array.is_sound(&path.join(key), &empty)).collect::<Vec<_>>() {
                if path.join(&key).exists() { report.damaged.push(key) } else { report.missing.push(key) }
            }
        }
    }
    Ok(report)
}

/// Where OME's metadata puts the finest level of a pyramid.
fn ome_layout(multiscale: &Value, shape: [usize; 3]) -> Result<Layout> {
    let (mut size, mut middle) = (DVec3::ONE, DVec3::ZERO);
    let vector = |value: &Value| <[f64; 3]>::deserialize(value).ok().map(|[z, y, x]| DVec3::new(x, y, z));
    let owners = [&multiscale["datasets"][0], multiscale];
    for step in owners.iter().filter_map(|owner| owner["coordinateTransformations"].as_array()).flatten() {
        let scale = vector(&step["scale"]).unwrap_or(DVec3::ONE);
        (size, middle) = (size * scale, middle * scale + vector(&step["translation"]).unwrap_or_default());
    }
    let millimetres = |axis: &Value| match (axis["type"].as_str(), axis["unit"].as_str().unwrap_or("millimeter")) {
        (Some("space"), "nanometer") => Ok(1e-6),
        (Some("space"), "micrometer") => Ok(1e-3),
        (Some("space"), "millimeter") => Ok(1.0),
        (Some("space"), "centimeter") => Ok(10.0),
        (Some("space"), "meter") => Ok(1e3),
        _ => Err(Error::new("unsupported", format!("its axis {axis} is not a length in a metric unit"))),
    };
    let axes = &multiscale["axes"];
    let unit = DVec3::new(millimetres(&axes[2])?, millimetres(&axes[1])?, millimetres(&axes[0])?);
    Ok(Layout { origin: (middle - 0.5 * size) * unit, size: size * unit, shape })
}

pub(super) fn read(path: &Path, wanted: Option<Field>) -> Result<Stored> {
    let metadata = read_metadata(path)?;
    let (mut names, multiscale) = (arrays(path, &metadata), &metadata["attributes"]["ome"]["multiscales"][0]);
    names.truncate(if multiscale.is_null() { usize::MAX } else { 1 });
    let name = &names[pick(&names.iter().map(String::as_str).collect::<Vec<_>>(), wanted)?];
    let array = Array::parse(&read_metadata(&path.join(name))?)?;
    let stored = Stored::new(array.sample, read_values(&path.join(name), &array)?, array.layout.shape).named(name);
    Ok(match array.header {
        Some(header) => stored.described(header),
        None if multiscale.is_null() => stored,
        None => stored.at(ome_layout(multiscale, array.layout.shape)?),
    })
}

fn read_values(path: &Path, array: &Array) -> Result<Vec<u8>> {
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
    Ok(values)
}
