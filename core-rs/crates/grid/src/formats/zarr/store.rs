//! A store: one array, or a group with an array for each field. One job may write it whole, or shards a part each.

use std::ops::Range;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use serde::Deserialize;
use serde_json::{Value, json};
use ts_rs::TS;

use super::array::{METADATA, members, read_metadata};
use super::writer::{ArrayWriter, claim};
use crate::Header;
use crate::formats::{Created, GridWriter};
use crate::staged_file::Staging;

/// One of several jobs that write a store together.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
pub struct Shard {
    /// From 1 to `count`.
    pub index: usize,
    /// How many there are.
    pub count: usize,
}

pub(super) const ONLY_SHARD: Shard = Shard { index: 1, count: 1 };

/// Writes the chunks that a shard owns and that are not there yet. It takes the layers of [`Store::layers`].
pub(crate) struct Store {
    arrays: Vec<ArrayWriter>,
    /// The layers that are still to come, highest first.
    coming: Vec<usize>,
    turn: usize,
}

/// The text of a group's `zarr.json`.
pub(super) fn group_metadata(attributes: &Value) -> String {
    format!("{:#}\n", json!({"zarr_format": 3, "node_type": "group", "attributes": attributes}))
}

/// What a folder holds, apart from the leavings of interrupted writes.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| !billet_files::is_draft(path)).collect()
}

/// Refuses a path that holds anything but an array's own files, or those of a group from Billet.
pub(super) fn require_store_or_nothing(path: &Path) -> Result<()> {
    // The metadata comes before all else, so reading it last is safe while other shards write.
    let found = entries(path);
    let metadata = read_metadata(path).unwrap_or_default();
    let arrays = if metadata["attributes"]["fields"].is_array() { members(&metadata) } else { vec!["c".into()] };
    let ours = |entry: &PathBuf| entry.ends_with(METADATA) || arrays.iter().any(|name| entry.ends_with(name));
    if path.is_file() || !found.iter().all(ours) || (!found.is_empty() && !path.join(METADATA).exists()) {
        return Err(Error::new("exists", format!("{} is in the way, and is not a Zarr array", path.display())));
    }
    Ok(())
}

impl Store {
    /// Opens the store at `path`, making it if no other shard has.
    pub fn open(path: &Path, headers: &[Header], shard @ Shard { index, count }: Shard) -> Result<Self> {
        if !(1..=count).contains(&index) {
            return Err(Error::invalid(format!("shard {index}/{count} does not exist: shards count from 1")));
        }
        require_store_or_nothing(path)?;
        let arrays = if let [header] = headers {
            vec![ArrayWriter::open(path, header, shard)?]
        } else {
            let fields: Vec<&str> = headers.iter().map(|header| header.field.name()).collect();
            claim(path, &group_metadata(&json!({"fields": fields})))?;
            let open = |header: &Header| ArrayWriter::open(&path.join(header.field.name()), header, shard);
            headers.iter().map(open).collect::<Result<_>>()?
        };
        let mut coming: Vec<usize> = arrays.iter().flat_map(ArrayWriter::layers).collect();
        coming.sort_by(|a, b| b.cmp(a));
        coming.dedup();
        Ok(Self { arrays, coming, turn: 0 })
    }

    /// The layers that it still needs, in order.
    pub fn layers(&self) -> Vec<Range<usize>> {
        let rising: Vec<usize> = self.coming.iter().rev().copied().collect();
        rising.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
    }

    /// How many of the shard's chunks were to be written, and how many were there already.
    pub fn counts(&self) -> [usize; 2] {
        [0, 1].map(|which| self.arrays.iter().map(|array| array.counts[which]).sum())
    }
}

impl GridWriter for Store {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let &z = self.coming.last().ok_or_else(|| Error::invalid("the grid has too many layers"))?;
        self.arrays[self.turn].write(z, layer)?;
        self.turn = (self.turn + 1) % self.arrays.len();
        self.coming.truncate(self.coming.len() - usize::from(self.turn == 0));
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        Ok(Vec::new())
    }
}

/// The only shard of a new store, which takes the place of any old one when it is complete.
struct WholeStore(Store, Staging);

pub fn create(path: &Path, headers: &[Header]) -> Created {
    require_store_or_nothing(path)?;
    let staging = Staging::folder(path)?;
    Ok(Box::new(WholeStore(Store::open(staging.temporary(), headers, ONLY_SHARD)?, staging)))
}

impl GridWriter for WholeStore {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.0.write_layer(layer)
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        Ok(vec![self.1])
    }
}
