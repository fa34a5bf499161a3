//! `annot`: an annotation: curves and text that face the viewer, with no volume.

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::sketch::{Outline, SketchSegment, read_drawing, write_drawing};
use crate::codec::{Codec, Reader, Writer};
use crate::wire;
use crate::{Matrix, Polyline, Primitive, Resources, SolidError};

/// An annotation: curves and text that face the viewer, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Annot {
    /// The point of the model that it is attached to.
    pub anchor: DVec3,
    /// The points that the segments refer to.
    pub vertices: Vec<DVec2>,
    /// The curves.
    pub segments: Vec<SketchSegment>,
}

impl Codec for Annot {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let anchor = reader.read()?;
        let (vertices, segments) = read_drawing(reader)?;
        Ok(Self { anchor, vertices, segments })
    }

    fn write(&self, writer: &mut Writer) {
        write_drawing(writer.put(&self.anchor), &self.vertices, &self.segments);
    }
}

impl Primitive for Annot {
    fn transform(&mut self, matrix: &Matrix) {
        self.anchor = matrix.point(self.anchor);
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::placed(Outline::new(&self.vertices, &self.segments)?.wireframe(), |point| self.anchor + point))
    }
}
