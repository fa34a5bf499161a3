//! The geometry library: adapts the safe crates to the calls that `ffi/` makes. Each module lists its own calls.

mod analysis;
mod brep;
mod database;
mod edit;
mod facet;
mod files;
mod font;
mod grid;
mod image;
mod processor;
mod rays;
mod render;
mod scene;
mod search;
mod signals;
mod solids;
mod voxel;

#[global_allocator]
static ALLOCATOR: billet_abi::HugePages = billet_abi::HugePages;

billet_abi::export_library!([
    database::CALLS,
    database::objects::CALLS,
    search::CALLS,
    signals::CALLS,
    edit::CALLS,
    solids::CALLS,
    brep::CALLS,
    facet::CALLS,
    files::CALLS,
    font::CALLS,
    grid::CALLS,
    image::CALLS,
    processor::CALLS,
    analysis::CALLS,
    rays::CALLS,
    render::CALLS,
    scene::CALLS,
    voxel::CALLS
]);
