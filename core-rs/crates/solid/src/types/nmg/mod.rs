//! `nmg`: a polygonal boundary model, kept as bytes.

mod build;
mod records;

use glam::DVec3;

pub use self::records::NmgFace;
use self::records::Records;
use super::{Bot, BotOrientation};
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::require;
use crate::mged::{Figures, Listing, listing};
use crate::polygon::{encloses, triangulate};
use crate::{Matrix, Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A polygonal boundary model, kept as bytes.
    struct Nmg {
        /// The stored body.
        data: Bytes,
    }
}

impl Codec for Nmg {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { data: reader.rest().to_vec() })
    }

    fn write(&self, writer: &mut Writer) {
        writer.bytes(&self.data);
    }
}

impl Primitive for Nmg {
    fn transform(&mut self, matrix: &Matrix) {
        // A damaged body stays as it is, and is reported when it is used.
        if let Ok(moved) = Records::new(&self.data).and_then(|records| records.transformed(matrix)) {
            self.data = moved;
        }
    }

    /// A mirror would leave the loops wound against their planes, which BRL-CAD cannot read.
    fn can_store(&self, matrix: &Matrix) -> bool {
        !matrix.mirrors() && Records::new(&self.data).is_ok_and(|records| !records.is_curved())
    }

    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        self.to_bot()?.prepare(resources, warnings)
    }

    fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
        self.to_bot()?.tessellate(resources, fineness, warnings)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(self.faces()?.into_iter().flat_map(|face| [face.outlines, face.holes]).flatten().map(wire::closed).collect())
    }

    fn measure(&self, resources: &dyn Resources) -> Option<Measures> {
        self.to_bot().ok()?.measure(resources)
    }

    fn describe(&self, _: &str, _: &Figures) -> Listing {
        listing("n-Manifold Geometry solid (NMG)", "", "")
    }
}

impl Nmg {
    /// The faces of all shells.
    pub fn faces(&self) -> Result<Vec<NmgFace>, SolidError> {
        Records::new(&self.data)?.faces()
    }

    /// The same solid as a mesh.
    pub fn to_bot(&self) -> Result<Bot, SolidError> {
        let mut bot = Bot { orientation: BotOrientation::CounterClockwise, ..Bot::default() };
        for NmgFace { normal, outlines, holes } in self.faces()? {
            let is_finite = outlines.iter().chain(&holes).flatten().chain([&normal]).all(|point| point.is_finite());
            require(is_finite, "a number in its faces is not finite")?;
            for outline in &outlines {
                let is_inside = |hole: &&Vec<DVec3>| {
                    hole.len() >= 3
                        && (outlines.len() == 1
                            || hole.iter().any(|&point| encloses(outline, point, normal))
                                && !outline.iter().all(|&point| encloses(hole, point, normal)))
                };
                let loops: Vec<&[DVec3]> =
                    [outline].into_iter().chain(holes.iter().filter(is_inside)).map(Vec::as_slice).collect();
                let first = bot.vertices.len() as u32;
                bot.faces.extend(triangulate(&loops, normal).into_iter().map(|face| face.map(|index| first + index)));
                bot.vertices.extend(loops.concat());
            }
        }
        Ok(bot)
    }
}
