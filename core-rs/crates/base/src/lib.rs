//! What every geometry crate shares: one [`Error`], and the [`Control`] of a long job.

mod error;
mod job;

pub use error::{Error, Result};
pub use job::{Control, run_units};
