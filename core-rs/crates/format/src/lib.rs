//! BRL-CAD databases. A [`Database`] holds every [`Object`] of a file in memory, so nothing that happens to the file
//! afterwards can disturb a reader. An [`Editor`] keeps a file in step with one, a whole transaction at a time.
//!
//! Bodies and attributes stay as the bytes that were stored, and are decoded on demand. All lengths are millimetres.

mod asc;
mod assembly;
mod attributes;
mod block;
mod combination;
mod database;
mod directory;
mod dxf;
mod editor;
mod edits;
mod fastgen;
mod formats;
mod global;
mod history;
mod loader;
mod meshes;
mod object;
mod properties;
mod references;
mod repair;
mod source;
mod store;
mod tcl;
pub mod text;
mod units;
mod v4;
mod v5;

pub use attributes::Attributes;
pub use billet_base::{Control, Error, Result};
pub use block::Block;
pub use combination::{Combination, Leaf, Token};
pub use database::Database;
pub use editor::{Access, Editor};
pub use edits::check_name;
pub use global::{ColorRange, GLOBAL};
pub use loader::Loader;
pub use object::{Kind, Object};
pub use properties::{Properties, standard_name};
pub use repair::{Salvage, repair, salvage};
pub use source::{ReadOptions, Source};
pub use store::replace_file;
pub use units::UNITS;
pub use v5::HEADER as V5_HEADER;

/// The name of an object. Bytes that are not UTF-8 are escaped as [`text`] describes. Up to 15 bytes need no memory of
/// their own, and clones of a longer name share it.
pub type Name = ecow::EcoString;
