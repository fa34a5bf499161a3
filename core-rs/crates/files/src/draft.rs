//! Output that appears whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{Error, ErrorKind, Result};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::target::{check, claim, destination};
use crate::unfinished::{discard, undisturbed};

const PREFIX: &str = ".billet-";
const RENAME_PATIENCE: Duration = Duration::from_secs(1);

/// Whether `path` is named as an unfinished file is.
pub fn is_draft(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
}

/// Removes the drafts that killed jobs have left in a folder that only the caller writes to.
pub fn sweep(folder: &Path) {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| is_draft(path)).for_each(|path| discard(&path));
}

/// A file or folder under a temporary name, beside the one that it will replace. Dropping it, or an exit of the process,
/// removes it and leaves the target as it was.
#[derive(Debug)]
pub struct Draft {
    target: PathBuf,
    temporary: PathBuf,
    /// Whether the caller has the target's lock, and so may replace it.
    own: bool,
}

impl Draft {
    /// Starts the file that will be `path`, with the mode and owner of any that is there. It can be read back.
    pub fn file(path: &Path) -> Result<(Self, File)> {
        if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            return Err(Error::other("it is not a regular file"));
        }
        check(path)?;
        Self::start_file(path, false)
    }

    /// As [`Draft::file`], for a database whose lock the caller has.
    pub fn of_locked(path: &Path) -> Result<(Self, File)> {
        Self::start_file(path, true)
    }

    /// Starts the folder that will be `path`. The caller fills [`Draft::temporary`].
    pub fn folder(path: &Path) -> Result<Self> {
        check(path)?;
        let (draft, ()) = Self::start(path, false, |name| fs::create_dir(name))?;
        Ok(draft)
    }

    fn start_file(path: &Path, own: bool) -> Result<(Self, File)> {
        Self::start(path, own, |name| OpenOptions::new().read(true).write(true).create_new(true).open(name))
    }

    fn start<T>(path: &Path, own: bool, make: impl FnOnce(&Path) -> Result<T>) -> Result<(Self, T)> {
        let target = destination(path)?;
        let draft = Self { temporary: name_beside(&target), target, own };
        let made = undisturbed(|drafts| {
            drafts.insert(draft.temporary.clone());
            make(&draft.temporary)
        });
        let made = made.map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => Error::new(ErrorKind::NotFound, "no such file or directory: its folder is missing"),
            _ => cause,
        })?;
        if let Ok(old) = fs::metadata(&draft.target) {
            inherit(&draft.temporary, &old);
        }
        Ok((draft, made))
    }

    /// The name that it will have, with links followed.
    pub fn target(&self) -> &Path {
        &self.target
    }

    /// The name that it has until it is committed.
    pub fn temporary(&self) -> &Path {
        &self.temporary
    }

    /// Gives it its name, unless the target has come to be refused meanwhile.
    pub fn commit(self) -> Result<()> {
        Self::commit_all(vec![self]).map_err(|(_, cause)| cause)
    }

    /// Gives several their names, in order, or none if any target is refused. An error comes with its target.
    pub fn commit_all(drafts: Vec<Self>) -> std::result::Result<(), (PathBuf, Error)> {
        let Some(last) = drafts.last() else { return Ok(()) };
        let mut failed = &last.target;
        // There may be more drafts than a process can have open files, so only the last claim is kept.
        let mut _claim = None;
        for draft in drafts.iter().filter(|draft| !draft.own) {
            _claim = claim(&draft.target).map_err(|cause| (draft.target.clone(), cause))?;
        }
        // Only some of Windows' file systems replace a file that is open.
        let _claim = _claim.filter(|_| cfg!(unix));
        let mut replaced = Vec::new();
        let outcome = undisturbed(|unfinished| {
            drafts.iter().try_for_each(|draft| {
                failed = &draft.target;
                let old = draft.rename()?;
                unfinished.extend(old.clone());
                replaced.extend(old);
                Ok(())
            })
        });
        replaced.iter().for_each(|old| discard(old));
        outcome.map_err(|cause| (failed.clone(), cause))
    }

    /// Gives a file its name only if nothing has it, even when other processes try at the same moment.
    pub fn commit_new(self) -> Result<()> {
        // A link, unlike a rename, fails if the name is taken; but not every file system has links.
        match fs::hard_link(&self.temporary, &self.target) {
            Ok(()) => Ok(()),
            Err(_) if self.target.exists() => Err(ErrorKind::AlreadyExists.into()),
            Err(_) => self.commit(),
        }
    }

    /// A folder cannot be renamed over another, nor on many of Windows' file systems a file over one that is open. The
    /// old one is then moved aside. Returns where to.
    fn rename(&self) -> Result<Option<PathBuf>> {
        if !(self.temporary.is_dir() && self.target.is_dir()) {
            match fs::rename(&self.temporary, &self.target) {
                Err(cause) if is_in_use(&cause) && self.target.is_file() => {}
                Err(cause) if is_in_use(&cause) => return rename(&self.temporary, &self.target).map(|()| None),
                outcome => return outcome.map(|()| None),
            }
        }
        let aside = name_beside(&self.target);
        rename(&self.target, &aside)?;
        rename(&self.temporary, &self.target).inspect_err(|_| _ = rename(&aside, &self.target))?;
        Ok(Some(aside))
    }
}

/// Whether Windows may have refused a rename because the file is open.
fn is_in_use(cause: &Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && matches!(cause.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
}

/// Virus scanners and indexers hold a file for a moment after it is written.
fn rename(from: &Path, to: &Path) -> Result<()> {
    let started = Instant::now();
    loop {
        match fs::rename(from, to) {
            Err(cause) if is_in_use(&cause) && started.elapsed() < RENAME_PATIENCE => sleep(RENAME_PATIENCE / 50),
            outcome => return outcome,
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        discard(&self.temporary);
    }
}

fn name_beside(target: &Path) -> PathBuf {
    // Machines that share a folder can have the same process ids.
    target.with_file_name(format!("{PREFIX}{:016x}.part", RandomState::new().hash_one(std::process::id())))
}

/// Keeps what the system lets this user keep: only an administrator can give a file away, and some disks have no modes.
fn inherit(path: &Path, old: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        let _ = chown(path, Some(old.uid()), Some(old.gid())).or_else(|_| chown(path, None, Some(old.gid())));
    }
    let _ = fs::set_permissions(path, old.permissions());
}
