//! The geometry library: adapts the safe crates to the calls that `ffi/` makes. Each module lists its own calls.

mod database;
mod font;
mod image;

billet_abi::export_library!([database::CALLS, database::objects::CALLS, font::CALLS, image::CALLS]);
