//! Reads any bytes as a STEP file, and fires a ray at each of its solids.
#![no_main]

use billet_base::{Control, Error};
use billet_brep::Geometry;
use billet_solid::shapes::{BoundaryShape, Skin};
use billet_solid::{Ray, Shape};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(assembly) = billet_step::read(bytes, &|name| Err(Error::format(name)), &Control::unwatched(None)) else { return };
    for body in assembly.products.iter().flat_map(|product| &product.bodies) {
        if let Geometry::Boundary(boundary) = &body.geometry
            && let Ok(shape) = BoundaryShape::new(boundary, Skin::Solid)
        {
            shape.intersect(&Ray { origin: shape.bounds().center(), direction: [0.6, 0.0, 0.8].into() }, &mut Vec::new());
        }
    }
});
