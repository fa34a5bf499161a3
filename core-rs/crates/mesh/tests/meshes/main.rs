//! Reading mesh files, and mending what they hold.

mod dirty;
mod files;
mod shapes;
