//! Reads any bytes as a NumPy, NRRD, VTK, MetaImage or PNG file, or as a Zarr store's `zarr.json`, a NUL and its first chunk.
#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("billet-fuzz-{}", std::process::id()));
    fs::create_dir_all(folder.join("grid.zarr/c/0/0")).unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(rays) = billet_grid::read_rows(file, 6) {
        assert_eq!(rays.len() % 48, 0);
    }
    let write = |name: &str, bytes: &[u8]| fs::write(FOLDER.join(name), bytes).unwrap();
    let name = match file.first() {
        Some(b'{') => "grid.zarr",
        Some(b'N') => "grid.nrrd",
        Some(b'P') => "grid.npz",
        Some(b'<') => "grid.vti",
        Some(b'O') => "grid.mha",
        Some(0x89) => "z0.png",
        _ => "grid.npy",
    };
    if name == "grid.zarr" {
        let mut parts = file.splitn(2, |&byte| byte == 0);
        write("grid.zarr/zarr.json", parts.next().unwrap_or_default());
        write("grid.zarr/c/0/0/0", parts.next().unwrap_or_default());
    } else {
        write(name, file);
    }
    if let Ok(grid) = billet_grid::read(&FOLDER.join(name.replace("z0", "z%d")), None) {
        assert_eq!(grid.values.len(), grid.header.layer_bytes() * grid.header.layout.shape[2]);
    }
});
