//! Reads any bytes as IGES, as a Rhino file and as the body of a brep, and writes each boundary that is found.
#![no_main]

use billet_base::Control;
use billet_brep::Geometry;
use billet_opennurbs::{read_body, rhino, write_body};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let control = Control::unwatched(None);
    let assemblies = [billet_iges::read(file, &control), rhino::read(file, &control)].into_iter().flatten();
    let bodies = assemblies.flat_map(|assembly| assembly.products).flat_map(|product| product.bodies);
    for geometry in bodies.map(|body| body.geometry).chain(read_body(file).map(Geometry::Boundary)) {
        if let Geometry::Boundary(boundary) = geometry {
            _ = write_body(&boundary).map(|body| read_body(&body));
        }
    }
});
