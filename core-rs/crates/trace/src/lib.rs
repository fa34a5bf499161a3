//! Exact CSG ray tracing, in double precision and millimetres.
//!
//! [`Scene::new`] loads the objects as a graph (`graph`), visits every path through it (`walk`), gathers one boolean
//! expression for the whole model (`term`) and lays that out as a tree of boxes (`tree`). A [`Tracer`] sends packets
//! of rays down the tree, combining the solids' segments lane by lane (`boolean`), and settles overlaps between
//! regions afterwards (`partition`).

mod boolean;
mod diagnostics;
mod extents;
mod graph;
mod nearest;
mod partition;
mod placement;
mod pruned;
mod region;
mod scene;
mod term;
mod tracer;
mod tree;
mod walk;
mod wireframe;

pub use billet_base::{Control, run_units};
pub use nearest::Nearest;
pub use partition::{Boundary, Overlap, Partition, Partitions};
pub use pruned::{Contents, Expression, Fallback, Member, Pruner};
pub use region::{Region, Regions};
pub use scene::{Scene, SceneOptions};
pub use tracer::Tracer;
pub use wireframe::{Wireframe, WireframeSolid};
