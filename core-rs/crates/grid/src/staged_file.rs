//! Output that appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use billet_files::Draft;
use billet_format::{Error, Result};

/// A [`Draft`] of a file or a folder, with errors that name it.
pub(crate) struct Staging {
    path: PathBuf,
    draft: Draft,
}

impl Staging {
    /// Starts the folder that will be `path`.
    pub fn folder(path: &Path) -> Result<Self> {
        Ok(Self { draft: Draft::folder(path).map_err(|cause| Error::io("write", path, &cause))?, path: path.into() })
    }

    /// Where it is until it is committed.
    pub fn temporary(&self) -> &Path {
        self.draft.temporary()
    }

    pub fn error(&self, cause: &io::Error) -> Error {
        Error::io("write", &self.path, cause)
    }

    /// Gives it its name. A folder in the way is removed once the new one is in place.
    pub fn commit(self) -> Result<()> {
        self.draft.commit().map_err(|cause| Error::io("write", &self.path, &cause))
    }

    /// Gives several their names, in order, or none if any would replace what it must not.
    pub fn commit_all(all: Vec<Self>) -> Result<()> {
        let drafts = all.into_iter().map(|staging| staging.draft).collect();
        Draft::commit_all(drafts).map_err(|(path, cause)| Error::io("write", &path, &cause))
    }

    /// Gives a file its name, unless another has taken that first.
    pub fn commit_if_first(self) -> Result<()> {
        match self.draft.commit_new() {
            Err(cause) if cause.kind() != io::ErrorKind::AlreadyExists => Err(Error::io("write", &self.path, &cause)),
            _ => Ok(()),
        }
    }
}

/// A file that is written under a temporary name beside its own. Dropping it uncommitted removes it, and leaves any
/// earlier file as it was.
pub struct StagedFile {
    file: BufWriter<File>,
    staging: Staging,
}

impl StagedFile {
    /// Starts the file that will be `path`.
    pub fn create(path: &Path) -> Result<Self> {
        let (draft, file) = Draft::file(path).map_err(|cause| Error::io("write", path, &cause))?;
        Ok(Self { staging: Staging { path: path.into(), draft }, file: BufWriter::with_capacity(1 << 16, file) })
    }

    /// Starts the file with its first bytes.
    pub fn starting(path: &Path, bytes: impl AsRef<[u8]>) -> Result<Self> {
        let mut file = Self::create(path)?;
        file.append(bytes.as_ref()).map(|()| file)
    }

    /// The error for a failed write.
    pub fn error(&self, cause: &io::Error) -> Error {
        self.staging.error(cause)
    }

    /// Adds `bytes` at the end.
    #[inline]
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|cause| self.error(&cause))
    }

    /// The same, leaving holes for long runs of zeros. Most of a grid is often empty, and a hole takes no time or space.
    pub(crate) fn append_sparsely(&mut self, bytes: &[u8]) -> Result<()> {
        static ZEROS: [u8; 1 << 14] = [0; _];
        // The last byte is always written, as a hole at the end would not lengthen the file.
        let (mut blocks, _) = bytes[..bytes.len().saturating_sub(1)].as_chunks();
        let mut done = 0;
        while let Some(filled) = blocks.iter().position(|block| *block == ZEROS) {
            let empty = blocks[filled..].iter().take_while(|&block| *block == ZEROS).count();
            self.append(blocks[..filled].as_flattened())?;
            self.file.seek_relative((empty * ZEROS.len()) as i64).map_err(|cause| self.error(&cause))?;
            (blocks, done) = (&blocks[filled + empty..], done + (filled + empty) * ZEROS.len());
        }
        self.append(&bytes[done..])
    }

    /// Overwrites bytes that were written before, such as a count. Nothing may be appended afterwards.
    pub(crate) fn patch(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.file.seek(SeekFrom::Start(offset)).map_err(|cause| self.error(&cause))?;
        self.append(bytes)
    }

    /// Reads back bytes that were written before. Nothing may be appended afterwards.
    pub(crate) fn read_back(&mut self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        let read = self.file.seek(SeekFrom::Start(offset)).and_then(|_| self.file.get_mut().read_exact(bytes));
        read.map_err(|cause| self.error(&cause))
    }

    /// The open file, for writers that format or seek.
    pub fn file(&mut self) -> &mut BufWriter<File> {
        &mut self.file
    }

    /// Closes the file, still under its temporary name.
    pub(crate) fn close(mut self) -> Result<Staging> {
        self.file.flush().map_err(|cause| self.error(&cause))?;
        Ok(self.staging)
    }

    /// Gives the file its name.
    pub fn commit(self) -> Result<()> {
        self.close()?.commit()
    }
}
