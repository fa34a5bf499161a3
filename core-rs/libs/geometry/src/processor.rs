//! What the processor offers to the ray tracer, for `billet doctor`.

use billet_abi::{Entry, calls};

pub const CALLS: &[Entry] = calls![("processor.vectors", |(), _| Ok(vector_instructions()))];

/// The sets that it has, the widest last.
fn vector_instructions() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let sets = [
        ("SSE2", true),
        ("SSE4.2", is_x86_feature_detected!("sse4.2")),
        ("AVX2", is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
        ("AVX-512", is_x86_feature_detected!("avx512f")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let sets = [("NEON", cfg!(target_feature = "neon"))];
    sets.into_iter().filter_map(|(name, present)| present.then_some(name)).collect()
}
