//! BRL-CAD databases. A [`Database`] holds every [`Object`] of a file in memory, so nothing that happens to the file
//! afterwards can disturb a reader.
//!
//! Bodies and attributes stay as the bytes that were stored, and are decoded on demand. All lengths are millimetres.

mod attributes;
mod combination;
mod database;
mod error;
mod global;
mod object;
mod properties;
mod references;
pub mod text;
mod v5;

pub use attributes::Attributes;
pub use combination::{Combination, Leaf, Token};
pub use database::Database;
pub use error::{Error, Result};
pub use global::{ColorRange, GLOBAL};
pub use object::{Kind, Object};
pub use properties::{Properties, standard_name};

/// The name of an object. Bytes that are not UTF-8 are escaped as [`text`] describes.
pub type Name = std::sync::Arc<str>;
