//! The one way in which native code makes, replaces or removes a file; `ffi/files/` is its twin in TypeScript.
//!
//! Output goes into a [`Draft`] beside its target, and takes the target's name when it is whole. A target is refused if
//! it is an [`Input`], is locked or is write-protected. A refusal is an [`std::io::Error`] whose text follows
//! "cannot write PATH: ", of the kind `InvalidInput`, `ResourceBusy` or `PermissionDenied`.

mod draft;
mod inputs;
mod target;
mod unfinished;
#[cfg(windows)]
mod windows_lock;

pub use draft::{Draft, is_draft, sweep};
pub use inputs::Input;
pub use target::{check, create_growing, lock_draft, make_folders, open_in_place, open_locked, remove};
pub use unfinished::abandon_drafts;
