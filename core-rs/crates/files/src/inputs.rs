//! The files that this process is using, and so must not write over.

use std::collections::BTreeMap;
use std::fs;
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
        let same = |input: &Path| found.is_file() && fs::metadata(input).is_ok_and(|other| is_same(&found, &other));
        held().keys().any(|input| input.starts_with(&real) || same(input)) || same(Path::new("/dev/stdin"))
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

/// Whether two names are known to lead to one file.
#[cfg(unix)]
pub(crate) fn is_same(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

#[cfg(not(unix))]
pub(crate) fn is_same(_: &fs::Metadata, _: &fs::Metadata) -> bool {
    false
}
