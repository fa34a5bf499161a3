//! Listing and searching the objects and paths of a database.

mod glob;
mod list;

pub use glob::Glob;
pub use list::Filter;
