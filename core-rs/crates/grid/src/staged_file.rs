//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};

/// How the names of unfinished files start.
pub(crate) const STAGING_PREFIX: &str = ".billet-";

/// A temporary name beside `path`, for a file or a folder. Dropping it removes whatever still has that name.
pub(crate) struct Staging {
    path: PathBuf,
    pub temporary: PathBuf,
}

impl Staging {
    pub fn beside(path: &Path) -> Self {
        // Following a link writes what it points to, and keeps the link.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        // Machines that share a folder can have the same process ids.
        let name = format!("{STAGING_PREFIX}{:016x}.part", RandomState::new().hash_one(std::process::id()));
        Self { temporary: path.with_file_name(name), path }
    }

    pub fn error(&self, cause: &io::Error) -> Error {
        Error::io("write", &self.path, cause)
    }

    /// Gives it its name. A folder in the way is removed once the new one is in place.
    pub fn commit(self) -> Result<()> {
        let old = Self::beside(&self.path);
        if self.path.is_dir() && self.temporary.is_dir() {
            fs::rename(&self.path, &old.temporary).map_err(|cause| self.error(&cause))?;
        }
        fs::rename(&self.temporary, &self.path).map_err(|cause| {
            let _ = fs::rename(&old.temporary, &self.path);
            self.error(&cause)
        })
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // After a commit there is nothing by this name.
        let _ = fs::remove_file(&self.temporary).or_else(|_| fs::remove_dir_all(&self.temporary));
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
        if path.exists() && !path.is_file() {
            return Err(Error::new("io", format!("cannot write {}: it is not a plain file", path.display())));
        }
        let staging = Staging::beside(path);
        let file = File::create_new(&staging.temporary).map_err(|cause| Error::io("write", path, &cause))?;
        Ok(Self { staging, file: BufWriter::with_capacity(1 << 16, file) })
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
