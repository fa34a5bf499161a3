//! Reads any bytes as STL, OBJ and PLY, and mends what is found into solids.
#![no_main]

use billet_mesh::{obj, ply, solidify, stl};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for parts in [stl::read(file), obj::read(file), ply::read(file)].into_iter().flatten() {
        for mesh in solidify(parts).0.iter().flat_map(|body| &body.solids) {
            assert!(mesh.faces.as_flattened().iter().all(|&index| (index as usize) < mesh.vertices.len()));
        }
    }
});
