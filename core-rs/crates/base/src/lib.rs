//! What every geometry crate shares: one [`Error`], the [`Control`] of a long job, and the [`lanes`] of a packet.

mod error;
mod job;
pub mod lanes;
mod recognise;
mod truth;

pub use error::{Error, Result};
pub use job::{Control, run_units};
pub use recognise::recognise;
pub use truth::truth;
