//! Reading mesh files, and mending what they hold.

mod assemblies;
mod dirty;
mod files;
mod shapes;
