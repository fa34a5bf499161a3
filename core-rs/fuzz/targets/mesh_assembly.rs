//! Reads any bytes as glTF and as 3MF, and as the model inside a 3MF archive, which a fuzzer could not pack itself.
#![no_main]

use std::io::{Cursor, Write};

use billet_base::Control;
use billet_mesh::{gltf, threemf};
use zip::write::SimpleFileOptions;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for part in ["3D/3dmodel.model", "Metadata/model_settings.config"] {
        archive.start_file(part, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
        archive.write_all(file).unwrap();
    }
    let (packed, control) = (archive.finish().unwrap().into_inner(), Control::unwatched(None));
    let read = [gltf::read(file, &|_| Ok(file.into()), control), threemf::read(file, control), threemf::read(&packed, control)];
    for assembly in read.into_iter().flatten() {
        let mut uses = assembly.products.iter().flat_map(|product| &product.children).chain(&assembly.roots);
        assert!(uses.all(|used| used.product < assembly.products.len()));
    }
});
