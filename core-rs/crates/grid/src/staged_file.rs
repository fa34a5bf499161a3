//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use billet_format::{Error, Result};

/// A file that is written under a temporary name beside its own. Dropping it uncommitted removes it, and leaves any
/// earlier file as it was.
pub struct StagedFile {
    path: PathBuf,
    staging: PathBuf,
    file: BufWriter<File>,
}

impl StagedFile {
    /// Starts the file that will be `path`.
    pub fn create(path: &Path) -> Result<Self> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        // Following a link writes the file that it points to, and keeps the link.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if target.exists() && !target.is_file() {
            return Err(Error::new("io", format!("cannot write {}: it is not a plain file", path.display())));
        }
        let name = format!(".billet-{}-{}.part", std::process::id(), SERIAL.fetch_add(1, Ordering::Relaxed));
        let staging = target.with_file_name(name);
        let file = File::create(&staging).map_err(|cause| Error::io("write", path, &cause))?;
        Ok(Self { path: target, staging, file: BufWriter::with_capacity(1 << 16, file) })
    }

    /// The error for a failed write.
    pub fn error(&self, cause: &io::Error) -> Error {
        Error::io("write", &self.path, cause)
    }

    /// Adds `bytes` at the end.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|cause| self.error(&cause))
    }

    /// The open file, for writers that format or seek.
    pub fn file(&mut self) -> &mut BufWriter<File> {
        &mut self.file
    }

    /// Gives the file its name.
    pub fn commit(mut self) -> Result<()> {
        self.file.flush().and_then(|()| fs::rename(&self.staging, &self.path)).map_err(|cause| self.error(&cause))
    }
}

impl Drop for StagedFile {
    fn drop(&mut self) {
        // After a commit there is nothing by this name.
        let _ = fs::remove_file(&self.staging);
    }
}
