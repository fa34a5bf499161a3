//! The drafts that exist, so that none outlives a process that exits in the middle of a job.
#![allow(unsafe_code)]

use std::collections::BTreeSet;
use std::ffi::c_int;
use std::fs;
use std::io::{Error, Result};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// Nothing once the process is exiting.
static DRAFTS: Mutex<Option<BTreeSet<PathBuf>>> = Mutex::new(Some(BTreeSet::new()));

unsafe extern "C" {
    safe fn atexit(handler: extern "C" fn()) -> c_int;
}

fn drafts() -> MutexGuard<'static, Option<BTreeSet<PathBuf>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft and refuses any more, as an exit does.
pub extern "C" fn abandon_drafts() {
    let all = drafts().take();
    all.into_iter().flatten().for_each(|path| erase(&path));
}

fn erase(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// Runs a step that makes or renames drafts. An exit waits for it, and after an exit it does not run.
pub(crate) fn undisturbed<T>(step: impl FnOnce(&mut BTreeSet<PathBuf>) -> Result<T>) -> Result<T> {
    static AT_EXIT: Once = Once::new();
    AT_EXIT.call_once(|| _ = atexit(abandon_drafts));
    step(drafts().as_mut().ok_or_else(|| Error::other("the program is ending"))?)
}

/// Removes whatever has the name of this draft.
pub(crate) fn discard(path: &Path) {
    erase(path);
    drafts().iter_mut().for_each(|all| _ = all.remove(path));
}
