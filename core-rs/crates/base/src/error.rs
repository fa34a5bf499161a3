//! What can go wrong.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::Path;

/// The result of anything that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// One line that names the cause, with a code that programs may rely on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    /// One of the codes of `BilletError`.
    pub code: &'static str,
    /// For people.
    pub message: String,
}

impl Error {
    /// An error of any kind.
    pub fn new(code: &'static str, message: impl Display) -> Self {
        Self { code, message: message.to_string() }
    }

    /// Stored data is damaged.
    pub fn format(message: impl Display) -> Self {
        Self::new("format", message)
    }

    /// The caller asked for something that makes no sense.
    pub fn invalid(message: impl Display) -> Self {
        Self::new("invalid-argument", message)
    }

    /// The operating system refused to `verb` the file at `path`.
    pub fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        let code = match cause.kind() {
            ErrorKind::NotFound => "not-found",
            ErrorKind::AlreadyExists => "exists",
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem if verb != "read" => "read-only",
            ErrorKind::InvalidInput if cause.get_ref().is_some() => "invalid-argument",
            ErrorKind::ResourceBusy => "locked",
            _ => "io",
        };
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(code, format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// Says which object, file or line the error is about.
    pub fn about(self, subject: impl Display) -> Self {
        Self::new(self.code, format!("{subject}: {}", self.message))
    }
}
