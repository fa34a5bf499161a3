//! Writing one shard's part of one array.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use rayon::prelude::*;

use super::Shard;
use super::array::{Array, METADATA, metadata};
use super::chunk::{Packer, Piece, Scratch};
use crate::{Header, StagedFile};

/// The layers of a slab, and those of its chunks that are still wanted.
struct Slab {
    layers: Range<usize>,
    chunks: Vec<([usize; 3], Piece)>,
}

/// Writes the chunks that a shard owns and that are not there yet.
pub struct ArrayWriter {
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

/// Makes the folder of an array or group with the metadata `text`, unless another shard of the same job has.
pub fn claim(path: &Path, text: &str) -> Result<()> {
    make_folder(path)?;
    let file = path.join(METADATA);
    if !file.exists() {
        StagedFile::starting(&file, text)?.close()?.commit_if_first()?;
    }
    if std::fs::read(&file).map_err(|cause| Error::io("read", &file, &cause))? != text.as_bytes() {
        let message = format!(
            "{} belongs to a job with another model or other options; remove it, or use another name",
            path.display()
        );
        return Err(Error::new("exists", message));
    }
    Ok(())
}

impl ArrayWriter {
    /// Opens the array at `path`, making it if no other shard has.
    pub fn open(path: &Path, header: &Header, Shard { index, count }: Shard) -> Result<Self> {
        let text = metadata(header);
        let array = Array::parse(&serde_json::from_str(&text).map_err(Error::format)?)?;
        claim(path, &text)?;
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
    pub fn layers(&self) -> impl Iterator<Item = usize> {
        self.slabs.iter().flat_map(|slab| slab.layers.clone())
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

    /// Takes layer `z`, if it needs it.
    pub fn write(&mut self, z: usize, layer: &[u8]) -> Result<()> {
        let Some(mut slab) = self.slabs.pop_front_if(|slab| slab.layers.contains(&z)) else { return Ok(()) };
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
}
