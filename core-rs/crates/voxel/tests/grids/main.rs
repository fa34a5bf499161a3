//! Grids of small models, against closed forms and against each other.

mod auto;
mod conservative;
mod distances;
mod harness;
mod jobs;
