//! The geometry library: adapts the safe crates to the calls that `ffi/` makes. Each module lists its own calls.

mod database;
mod edit;
mod font;
mod image;
mod processor;
mod scene;
mod voxel;

billet_abi::export_library!([database::CALLS, database::objects::CALLS, edit::CALLS, font::CALLS, image::CALLS, processor::CALLS, scene::CALLS, voxel::CALLS]);
