//! Opening, reading and editing databases.

use std::sync::{PoisonError, RwLock};

use billet_abi::{Failure, Handles};
use billet_format::{Database, Error};

static DATABASES: Handles<RwLock<Database>> = Handles::new("database");

/// Runs `action` on the database behind `handle`. Edits wait until it returns.
pub fn with_database<T>(handle: u64, action: impl FnOnce(&Database) -> Result<T, Failure>) -> Result<T, Failure> {
    action(&DATABASES.get(handle)?.read().unwrap_or_else(PoisonError::into_inner))
}

/// The failure that reports `error`.
pub fn failure(error: Error) -> Failure {
    Failure::new(error.code, error.message)
}
