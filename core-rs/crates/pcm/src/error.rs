//! What can go wrong with sound.

use std::io;
use std::path::{Path, PathBuf};

/// An error whose message names the cause.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The operating system refused a read or a write.
    #[error("{}: {source}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// The refusal.
        source: io::Error,
    },
    /// The data is damaged or cut off.
    #[error("{0}")]
    Format(String),
    /// The data is valid, but of a kind that is not handled.
    #[error("{0}")]
    Unsupported(String),
    /// There is too much data.
    #[error("{0}")]
    Limit(String),
    /// A sound device is missing or failed.
    #[error("{0}")]
    Device(String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }
}
