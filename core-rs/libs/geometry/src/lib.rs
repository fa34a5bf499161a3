//! The geometry library: adapts the safe crates to the calls that `ffi/` makes. Each module lists its own calls.

billet_abi::export_library!([]);
