//! STEP files, from their text to the rays that cross their solids.

mod assemblies;
mod damage;
mod solids;
mod writer;
