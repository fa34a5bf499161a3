//! Whole files: reading one that may be changing, locking one, and putting a new one in place.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use billet_files::Draft;

use crate::{Error, Result};

/// File times are coarse, so a file younger than this may change without its time showing it.
const RECENT: Duration = Duration::from_secs(3);
const READ_PATIENCE: Duration = Duration::from_secs(20);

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
    // On a file system without locks, the stamp still catches another writer.
    billet_files::open_locked(path).map_err(|cause| match cause.kind() {
        io::ErrorKind::ResourceBusy => {
            let advice = "close it there, or open it read-only";
            Error::new("locked", format!("{} is locked: it is already open for writing; {advice}", path.display()))
        }
        _ => Error::io("write", path, &cause),
    })
}

/// What a new file may take the place of.
#[derive(Clone, Copy, PartialEq)]
pub enum Replacing {
    Nothing,
    /// Whatever is neither in use nor protected.
    Other,
    /// The file whose lock the caller has.
    Own,
}

/// Writes a whole file and waits for the disk. The file that is returned is locked.
pub fn install<T>(
    path: &Path,
    replacing: Replacing,
    write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
) -> io::Result<(File, T)> {
    let (draft, file) = match replacing {
        Replacing::Nothing if path.exists() => return Err(io::ErrorKind::AlreadyExists.into()),
        Replacing::Own => Draft::of_locked(path)?,
        _ => Draft::file(path)?,
    };
    billet_files::lock_draft(&file);
    let mut out = BufWriter::with_capacity(1 << 16, &file);
    let value = write(&mut out)?;
    out.into_inner()?.sync_all()?;
    let folder = draft.target().parent().and_then(|folder| File::open(folder).ok());
    if replacing == Replacing::Nothing { draft.commit_new() } else { draft.commit() }?;
    let _ = folder.map(|folder| folder.sync_all());
    Ok((file, value))
}

/// Writes a whole file, or leaves what was there. A file that is protected or in use is refused.
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
    install(path, Replacing::Other, write).map(|(_, value)| value).map_err(|cause| Error::io("write", path, &cause))
}
