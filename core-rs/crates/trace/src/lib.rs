//! Exact CSG ray tracing, in double precision and millimetres.
//!
//! [`Scene::new`] makes a shape of each solid that a `billet_model::Model` places (`prepare`), simplifies the model's
//! boolean expression (`term`) and lays that out as a tree of boxes (`tree`). A [`Tracer`] sends packets
//! of rays down the tree, combining the solids' segments lane by lane (`boolean`), and settles overlaps between
//! regions afterwards (`partition`).

mod alike;
mod boolean;
mod extents;
mod held;
mod known_lines;
mod line;
mod memory;
mod nearest;
mod one_region;
mod partition;
mod prepare;
mod pruned;
mod scene;
mod term;
mod tracer;
mod tree;

pub use billet_base::{Control, run_units};
pub use billet_model::{Region, Regions, SceneOptions, Wireframe, WireframeSolid};
pub use line::{Dispute, Line};
pub use nearest::{Nearest, Part};
pub use one_region::{Focus, Owners};
pub use partition::{Boundary, Partition, Partitions};
pub use pruned::{Contents, Expression, Fallback, Member, Pruner};
pub use scene::Scene;
pub use tracer::Tracer;
