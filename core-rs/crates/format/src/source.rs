//! What a reader is given: a file, the user's options, and the job's progress and cancelling.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use billet_base::Control;
use bytes::Bytes;
use serde::Deserialize;
use ts_rs::TS;

use crate::store::read_steadily;
use crate::{Error, Result};

/// How to read a file of another program.
#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct ReadOptions {
    /// The millimetres in one of its units, whatever the file says.
    pub units: Option<f64>,
    /// Goes on, with a warning, without what the reader cannot turn into a solid.
    pub skip_unsupported: bool,
}

/// A file that is being read.
#[derive(Clone)]
pub struct Source<'a> {
    /// All that it holds.
    pub bytes: Bytes,
    /// Where it is, unless it came from memory.
    pub path: Option<&'a Path>,
    /// What the user asked for.
    pub options: ReadOptions,
    /// Where a reader reports progress, and learns that it is to stop.
    pub control: Control<'a>,
    /// What [`Source::named_file`] has read, which the database then holds as its inputs.
    pub(crate) named: Arc<Mutex<Vec<PathBuf>>>,
}

impl<'a> Source<'a> {
    /// The file at `path`.
    pub fn open(path: &'a Path, options: ReadOptions, control: Control<'a>) -> Result<Self> {
        Ok(Self { bytes: read_steadily(path)?.into(), path: Some(path), options, control, named: Arc::default() })
    }

    /// Bytes from memory, with no options, which nobody watches being read.
    pub fn of(bytes: Bytes) -> Self {
        Self {
            bytes,
            path: None,
            options: ReadOptions::default(),
            control: Control::unwatched(None),
            named: Arc::default(),
        }
    }

    /// The file's name without its folder and extension.
    pub fn stem(&self) -> Cow<'a, str> {
        self.path.and_then(Path::file_stem).map_or("model".into(), |stem| stem.to_string_lossy())
    }

    /// Finds and reads a file that this one names. Only this file's folder and those below it are searched, so that a
    /// model from a stranger cannot draw in other files. A path from the author's machine counts by its last part.
    pub fn named_file(&self, name: &str) -> Result<(PathBuf, Bytes)> {
        let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let is_plain = |part: &&str| *part != ".." && !part.contains(':');
        let tails = [&parts[..], &parts[parts.len().saturating_sub(1)..]];
        let found = self.path.and_then(Path::parent).and_then(|folder| {
            let below = tails.iter().filter(|tail| tail.iter().all(is_plain));
            below.map(|tail| folder.join(tail.join("/"))).find(|path| path.is_file())
        });
        let path = found.ok_or_else(|| Error::new("not-found", format!("it names {name}, which is not beside it")))?;
        self.named.lock().unwrap_or_else(PoisonError::into_inner).push(path.clone());
        read_steadily(&path).map(|bytes| (path, bytes.into()))
    }
}
