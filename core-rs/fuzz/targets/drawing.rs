//! Reads any bytes as DXF and as FASTGEN4.
#![no_main]

use billet_format::Database;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let starts: [&[u8]; 3] = [b"0\nSECTION\n2\n", b"AutoCAD Binary DXF\r\n\x1a\0", b"SECTION        0       1       1\n"];
    for start in starts {
        if let Ok(database) = Database::parse([start, file].concat().into()) {
            assert!(database.get("all").is_some());
        }
    }
});
