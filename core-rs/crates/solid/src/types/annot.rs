//! `annot`: an annotation: curves and text that face the viewer, with no volume.

use glam::{DVec2, DVec3};

use super::sketch::{Outline, SketchCurve, SketchSegment, describe_drawing, read_drawing, write_drawing};
use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::trailer::{OfAnnot, Trailer};
use crate::{Polyline, Primitive, Resources, SolidError, wire};

fields! {
    /// An annotation: curves and text that face the viewer, with no volume.
    struct Annot {
        /// The point of the model that it is attached to.
        anchor: Point ["V", "the point to annotate"],
        /// The points that the segments refer to.
        vertices: List<FlatPoint> ["VL"],
        /// The curves.
        segments: List<SketchSegment> ["SL"],
        /// What newer versions of BRL-CAD add, in hexadecimal. Pass it on as it is.
        trailer (default, skip_serializing_if = "String::is_empty"): Trailer<OfAnnot>,
    }
}

impl Codec for Annot {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let anchor = reader.read()?;
        let (vertices, segments) = read_drawing(reader)?;
        Ok(Self { anchor, vertices, segments, trailer: Trailer::<OfAnnot>::read(reader) })
    }

    fn write(&self, writer: &mut Writer) {
        write_drawing(writer.put(&self.anchor), &self.vertices, &self.segments);
        Trailer::<OfAnnot>::write(&self.trailer, self.segments.len(), writer);
    }
}

impl Primitive for Annot {
    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let [u, v] = OfAnnot::axes(&self.trailer).unwrap_or([DVec3::X, DVec3::Y]);
        let lines = Outline::new(&self.vertices, &self.segments)?.wireframe();
        Ok(wire::placed(lines, |point| self.anchor + u * point.x + v * point.y))
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let (annot, text) = (Self::asked(&[], "", ask)?, ask.word("the label")?);
        let place = DVec2::new(ask.length("X of the text")?, ask.length("Y of the text")?);
        let across = ask.integer("the alignment (1 left, 2 centre, 3 right)", 1..=3)?;
        let placement = across + 3 * (ask.integer("the alignment (1 bottom, 2 middle, 3 top)", 1..=3)? - 1);
        let (size, rotation) = (ask.number("the size of the text")?, ask.number("the angle of the text")?);
        let curves =
            [SketchCurve::Line { start: 0, end: 1 }, SketchCurve::Text { vertex: 0, placement, text, size, rotation }];
        let segments = curves.map(|curve| SketchSegment { curve, reversed: false }).into();
        Ok(Self { vertices: vec![place, DVec2::ZERO], segments, ..annot })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let brief = format!("V = {}\n{} vertices", f.spaced(self.anchor), self.vertices.len());
        listing("2D annotations (annotation)", brief, describe_drawing(&self.vertices, &self.segments))
    }
}
