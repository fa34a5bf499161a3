//! Listing and searching the objects and paths of a database.
//!
//! A model may have far more paths than objects, so a search never expands them to decide what matches. It copies the
//! part of the `graph` that it can reach, splits a node into several `states` only where the plan can tell paths
//! to it apart, and tests each state once. Paths are spelt out last, and only along branches that lead to a result.

mod cycles;
mod evaluate;
mod glob;
mod graph;
mod list;
mod object_tests;
mod path_pattern;
mod plan;
mod results;
mod search;
mod states;
mod walk;

pub use cycles::cyclic_paths;
pub use glob::Glob;
pub use list::Filter;
pub use search::{Mode, Query, Search, Start, Step};
