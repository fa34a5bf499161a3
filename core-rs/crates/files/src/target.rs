//! What may be written, and the few writes that need no draft.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{Error, ErrorKind, Result};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::inputs::{Input, is_named};
#[cfg(windows)]
use crate::windows_lock::try_lock;

/// A child process holds its parent's locks for an instant as it starts.
const LOCK_PATIENCE: Duration = Duration::from_millis(250);
/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Refuses a file or folder that must not be replaced. A path at which there is nothing passes.
pub fn check(path: &Path) -> Result<()> {
    claim(path).map(drop)
}

/// As [`check`], and nobody can open the file for editing until the result is dropped.
pub(crate) fn claim(path: &Path) -> Result<Option<File>> {
    let Ok(old) = fs::metadata(path) else { return Ok(None) };
    // Jobs that write one name do not shut each other out: the last to finish wins.
    let lock = old.is_file().then(|| lock(path, false)).transpose();
    if !lock.as_ref().is_err_and(|cause| cause.kind() == ErrorKind::ResourceBusy) && Input::is_at(path) {
        return Err(Error::new(ErrorKind::InvalidInput, "it is an open database or an input of this job"));
    }
    // The system would let an administrator write it.
    if old.permissions().readonly() && (old.is_file() || cfg!(unix) && old.is_dir()) {
        return Err(Error::new(ErrorKind::PermissionDenied, "it is write-protected"));
    }
    lock
}

#[cfg(not(windows))]
fn try_lock(file: &File, exclusive: bool) -> std::result::Result<(), TryLockError> {
    if exclusive { file.try_lock() } else { file.try_lock_shared() }
}

fn lock(path: &Path, exclusive: bool) -> Result<File> {
    let started = Instant::now();
    loop {
        let file = OpenOptions::new().read(true).write(true).open(path)?;
        // A file system without locks passes. Whoever had the lock may have put another file under the name.
        let taken = !matches!(try_lock(&file, exclusive), Err(TryLockError::WouldBlock));
        if taken && is_named(&file, path)? {
            return Ok(file);
        }
        if started.elapsed() > LOCK_PATIENCE {
            return Err(Error::new(ErrorKind::ResourceBusy, "it is locked: it is already open for writing"));
        }
        sleep(Duration::from_millis(10));
    }
}

/// Opens a database as its only writer. The lock goes with the returned file, and so with the process.
pub fn open_locked(path: &Path) -> Result<File> {
    lock(path, true)
}

/// Gives a draft the lock of [`open_locked`], so that it has it from the moment that it has its name.
pub fn lock_draft(file: &File) {
    let _ = try_lock(file, true);
}

/// Creates or empties a file that is valid at every moment as it grows, such as a recording. It may be a device.
pub fn create_growing(path: &Path) -> Result<File> {
    check(path)?;
    File::create(path)
}

/// Opens again what [`create_growing`] made.
pub fn open_in_place(path: &Path) -> Result<File> {
    OpenOptions::new().write(true).open(path)
}

/// Makes a folder, and any that are missing above it.
pub fn make_folders(path: &Path) -> Result<()> {
    fs::create_dir_all(path)
}

/// Removes a file that an output makes stale, if it is there and could have been replaced.
pub fn remove(path: &Path) -> Result<()> {
    let _claim = claim(path)?;
    match fs::remove_file(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Where a write to `path` lands. Following a link keeps the link, even one that leads to nothing yet.
pub(crate) fn destination(path: &Path) -> Result<PathBuf> {
    // Without a final slash, so that a link to a folder is seen as a link.
    let mut path: PathBuf = std::path::absolute(path)?.components().collect();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(next).components().collect();
    }
    Err(Error::other("its symbolic links form a loop"))
}
