//! The v5 container: a run of records, each a multiple of 8 bytes long.

mod numbers;
mod record;

pub(crate) use numbers::{Cursor, Width};
pub(crate) use record::{Content, Record};

/// The first record of every file.
pub(crate) const HEADER: [u8; 8] = [0x76, 1, 0, 0, 0, 0, 1, 0x35];
