//! Writing a whole store, or one shard's part of it.

use std::collections::VecDeque;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use rayon::prelude::*;
use serde::Deserialize;

use super::array::{Array, METADATA, metadata};
use super::chunk::{Packer, Piece, Scratch};
use crate::staged_file::Staging;
use crate::{GridWriter, Header, StagedFile};

/// One of several jobs that write a store together.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Shard {
    /// From 1 to `count`.
    pub index: usize,
    /// How many there are.
    pub count: usize,
}

/// The layers of a slab, and those of its chunks that are still wanted.
struct Slab {
    layers: Range<usize>,
    chunks: Vec<([usize; 3], Piece)>,
}

/// Writes the chunks that a shard owns and that are not there yet. It takes the layers of [`ShardWriter::layers`].
pub struct ShardWriter {
    store: PathBuf,
    array: Array,
    packer: Packer,
    slabs: VecDeque<Slab>,
    /// Layers of the first slab so far.
    filled: usize,
    /// How many of the shard's chunks were to be written, and how many were there already.
    pub counts: [usize; 2],
}

fn make_folder(path: &Path) -> Result<()> {
    billet_files::make_folders(path).map_err(|cause| Error::io("write", path, &cause))
}

/// What a folder holds, apart from the leavings of interrupted writes.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| !billet_files::is_draft(path)).collect()
}

/// Refuses a path that holds anything but an array's own files.
fn require_store_or_nothing(path: &Path) -> Result<()> {
    // The metadata comes before any chunk, so looking for it last is safe while other shards write.
    let found = entries(path);
    let ours = |entry: &PathBuf| entry.ends_with(METADATA) || entry.ends_with("c");
    if path.is_file() || !found.iter().all(ours) || (!found.is_empty() && !path.join(METADATA).exists()) {
        return Err(Error::new("exists", format!("{} is in the way, and is not a Zarr array", path.display())));
    }
    Ok(())
}

impl ShardWriter {
    /// Opens the store at `path`, making it if no other shard has.
    pub fn open(path: &Path, header: &Header, Shard { index, count }: Shard) -> Result<Self> {
        header.layout.check()?;
        if !(1..=count).contains(&index) {
            return Err(Error::invalid(format!("shard {index}/{count} does not exist: shards count from 1")));
        }
        require_store_or_nothing(path)?;
        make_folder(path)?;
        let (text, file) = (metadata(header), path.join(METADATA));
        if !file.exists() {
            StagedFile::starting(&file, &text)?.close()?.commit_if_first()?;
        }
        if fs::read(&file).map_err(|cause| Error::io("read", &file, &cause))? != text.as_bytes() {
            let message = format!(
                "{} belongs to a job with another model or other options; remove it, or use another name",
                path.display()
            );
            return Err(Error::new("exists", message));
        }
        let array = Array::parse(&text)?;
        let mut writer = Self {
            store: path.into(),
            packer: Packer::new(&array),
            array,
            slabs: VecDeque::new(),
            filled: 0,
            counts: [0; 2],
        };
        (index - 1..writer.array.counts()[2]).step_by(count).for_each(|slab| writer.plan(slab));
        Ok(writer)
    }

    fn plan(&mut self, slab: usize) {
        let (array, empty) = (&self.array, self.packer.empty_chunk());
        let all: Vec<[usize; 3]> = array.slab(slab).collect();
        let wanted = all.par_iter().filter(|&&chunk| !array.is_sound(&self.store.join(array.key(chunk)), &empty));
        let chunks: Vec<_> = wanted.map(|&chunk| (chunk, Piece::default())).collect();
        self.counts = [self.counts[0] + chunks.len(), self.counts[1] + all.len() - chunks.len()];
        if !chunks.is_empty() {
            let layers = slab * array.chunk[2]..array.layout.shape[2].min((slab + 1) * array.chunk[2]);
            self.slabs.push_back(Slab { layers, chunks });
        }
    }

    /// The layers that it still needs, in order.
    pub fn layers(&self) -> Vec<Range<usize>> {
        self.slabs.iter().map(|slab| slab.layers.clone()).collect()
    }

    fn store_chunks(&self, chunks: Vec<([usize; 3], Piece)>) -> Result<()> {
        let mut folder = PathBuf::new();
        for (chunk, piece) in chunks {
            let path = self.store.join(self.array.key(chunk));
            if path.parent() != Some(&folder) {
                folder = path.with_file_name("");
                make_folder(&folder)?;
                billet_files::sweep(&folder);
            }
            StagedFile::starting(&path, self.packer.finish(piece, self.filled))?.commit()?;
        }
        Ok(())
    }
}

impl GridWriter for ShardWriter {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let mut slab = self.slabs.pop_front().ok_or_else(|| Error::invalid("the grid has too many layers"))?;
        let add =
            |scratch: &mut Scratch, (chunk, piece): &mut (_, Piece)| self.packer.add(piece, *chunk, layer, scratch);
        slab.chunks.par_iter_mut().with_min_len(4).for_each_init(Scratch::default, add);
        self.filled += 1;
        if self.filled < slab.layers.len() {
            self.slabs.push_front(slab);
        } else {
            self.store_chunks(slab.chunks)?;
            self.filled = 0;
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        Ok(())
    }
}

/// The only shard of a new store, which takes the place of any old one when it is complete.
struct WholeStore(ShardWriter, Staging);

pub fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    require_store_or_nothing(path)?;
    let staging = Staging::folder(path)?;
    Ok(Box::new(WholeStore(ShardWriter::open(staging.temporary(), header, Shard { index: 1, count: 1 })?, staging)))
}

impl GridWriter for WholeStore {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.0.write_layer(layer)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.1.commit()
    }
}
