//! Sample formats and sound files.
//!
//! Samples are interleaved `f32` with full scale at ±1. A *frame* is one sample of every channel.

mod au;
mod blocks;
mod error;
mod format;
mod reader;
mod wav;
mod writer;

pub use error::Error;
pub use format::{Encoding, Format, remap_channels};
pub use reader::Reader;
pub use writer::Writer;
