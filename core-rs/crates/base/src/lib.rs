//! What every geometry crate shares: one [`Error`], and the [`Control`] of a long job.

mod error;
mod job;
mod recognise;
mod truth;

pub use error::{Error, Result};
pub use job::{Control, run_units};
pub use recognise::recognise;
pub use truth::truth;
