//! Whole files: reading one that may be changing, locking one, and putting a new one in place.

use std::fs::{self, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use crate::{Error, Result};

/// File times are coarse, so a file younger than this may change without its time showing it.
const RECENT: Duration = Duration::from_secs(3);
const READ_PATIENCE: Duration = Duration::from_secs(20);
/// A child process holds its parent's locks for an instant as it starts.
const LOCK_PATIENCE: Duration = Duration::from_millis(250);

/// What changes when another program writes or replaces a file.
#[derive(PartialEq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    identity: u64,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let identity = std::os::unix::fs::MetadataExt::ino(metadata);
        #[cfg(not(unix))]
        let identity = 0;
        Self { length: metadata.len(), modified: metadata.modified().ok(), identity }
    }
}

/// The contents of a file as they were at one moment.
pub fn read_steadily(path: &Path) -> Result<Vec<u8>> {
    let started = Instant::now();
    while started.elapsed() < READ_PATIENCE {
        if let Some(bytes) = read_if_steady(path).map_err(|cause| Error::io("read", path, &cause))? {
            return Ok(bytes);
        }
    }
    Err(Error::new("locked", format!("{} keeps changing while it is read", path.display())))
}

fn read_if_steady(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let before = fs::metadata(path)?;
    if !before.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let bytes = fs::read(path)?;
    let settled = before.modified().is_ok_and(|time| time.elapsed().is_ok_and(|age| age > RECENT));
    if settled && Stamp::of(&before) == Stamp::of(&fs::metadata(path)?) {
        return Ok(Some(bytes));
    }
    let (mut file, mut again) = (File::open(path)?, vec![0; 1 << 16]);
    let mut rest = &bytes[..];
    loop {
        let count = file.read(&mut again)?;
        match rest.strip_prefix(&again[..count]) {
            Some([]) if count == 0 => return Ok(Some(bytes)),
            Some(after) if count > 0 => rest = after,
            _ => return Ok(None),
        }
    }
}

/// Opens a file as its only writer. The lock goes with the returned file, and so with the process.
pub fn open_locked(path: &Path) -> Result<File> {
    let failed = |cause: io::Error| Error::io("write", path, &cause);
    let started = Instant::now();
    while started.elapsed() < LOCK_PATIENCE {
        let file = OpenOptions::new().read(true).write(true).open(path).map_err(failed)?;
        // On a file system without locks, the stamp still catches another writer.
        if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            let (held, named) = (file.metadata().map_err(failed)?, fs::metadata(path).map_err(failed)?);
            if Stamp::of(&held).identity == Stamp::of(&named).identity {
                return Ok(file);
            }
        }
        sleep(Duration::from_millis(10));
    }
    let advice = "close it there, or open it read-only";
    Err(Error::new("locked", format!("{} is locked: it is already open for writing; {advice}", path.display())))
}

/// A file that is removed unless it has been renamed.
struct Temporary(PathBuf);

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// Writes a file beside `path` and then gives it that name, so that `path` is never partly written. The file that is
/// returned is locked.
pub fn install<T>(
    path: &Path,
    overwrite: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<(File, T)> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let nanoseconds = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.subsec_nanos());
    let name = format!(".billet-{}-{nanoseconds}-{}.tmp", std::process::id(), SERIAL.fetch_add(1, Ordering::Relaxed));
    let temporary = Temporary(target.with_file_name(name));
    let file = OpenOptions::new().read(true).write(true).create_new(true).open(&temporary.0)?;
    let _ = file.try_lock();
    if let Ok(old) = fs::metadata(&target) {
        file.set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, &file);
    let value = write(&mut out)?;
    out.into_inner()?.sync_all()?;
    // A link, unlike a rename, fails if the name is taken; but not every file system has links.
    if overwrite || fs::hard_link(&temporary.0, &target).is_err() {
        if !overwrite && target.exists() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        fs::rename(&temporary.0, &target)?;
    }
    if let Some(folder) = target.parent().and_then(|folder| File::open(folder).ok()) {
        let _ = folder.sync_all();
    }
    Ok((file, value))
}

/// Makes sure that a file at `path` may be replaced, and keeps other writers off it meanwhile.
pub fn claim(path: &Path) -> Result<Option<File>> {
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => Err(Error::new("io", format!("{} is not a regular file", path.display()))),
        Ok(_) => open_locked(path).map(Some),
        Err(_) => Ok(None),
    }
}

/// Writes a whole file, or leaves what was there. A file that is read-only or open for writing is refused.
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
    let _claim = claim(path)?;
    install(path, true, write).map(|(_, value)| value).map_err(|cause| Error::io("write", path, &cause))
}
