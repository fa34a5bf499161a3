//! The files that this process is using, and so must not write over.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Result;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How many holds each file has. Files are known by name, since the number of a removed file is given to the next.
static HELD: Mutex<BTreeMap<PathBuf, usize>> = Mutex::new(BTreeMap::new());

fn held() -> MutexGuard<'static, BTreeMap<PathBuf, usize>> {
    HELD.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps every writer of this process off a file, under any of its names, until it is dropped.
#[derive(Debug, PartialEq)]
pub struct Input(PathBuf);

impl Input {
    /// Protects the file at `path`.
    pub fn hold(path: &Path) -> Self {
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into());
        *held().entry(path.clone()).or_default() += 1;
        Self(path)
    }

    /// Whether the file or folder at `path` is, or contains, a file that is held or that standard input comes from.
    pub fn is_at(path: &Path) -> bool {
        let (Ok(real), Ok(found)) = (fs::canonicalize(path), fs::metadata(path)) else { return false };
        let same = |input: &Path| found.is_file() && are_same(path, input);
        held().keys().any(|input| input.starts_with(&real) || same(input)) || found.is_file() && is_standard_input(path)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        let mut held = held();
        if let Some(count) = held.remove(&self.0).filter(|&count| count > 1) {
            held.insert(self.0.clone(), count - 1);
        }
    }
}

#[cfg(unix)]
fn identity(metadata: fs::Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

/// Whether `path` leads to this open file.
#[cfg(unix)]
pub(crate) fn is_named(file: &File, path: &Path) -> Result<bool> {
    Ok(identity(file.metadata()?) == identity(fs::metadata(path)?))
}

#[cfg(unix)]
fn are_same(one: &Path, other: &Path) -> bool {
    matches!([one, other].map(|path| fs::metadata(path).map(identity)), [Ok(one), Ok(other)] if one == other)
}

#[cfg(unix)]
fn is_standard_input(path: &Path) -> bool {
    are_same(path, Path::new("/dev/stdin"))
}

#[cfg(windows)]
pub(crate) fn is_named(file: &File, path: &Path) -> Result<bool> {
    Ok(same_file::Handle::from_file(file.try_clone()?)? == same_file::Handle::from_path(path)?)
}

#[cfg(windows)]
fn are_same(one: &Path, other: &Path) -> bool {
    same_file::is_same_file(one, other).unwrap_or(false)
}

#[cfg(windows)]
fn is_standard_input(path: &Path) -> bool {
    matches!((same_file::Handle::stdin(), same_file::Handle::from_path(path)), (Ok(input), Ok(file)) if input == file)
}
