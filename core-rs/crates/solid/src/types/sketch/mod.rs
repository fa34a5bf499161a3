//! `sketch`: curves in a plane, with no volume of their own.

mod outline;
mod piece;
mod profile;
mod segment;

use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

pub(crate) use self::outline::Outline;
pub(crate) use self::piece::Piece;
pub(crate) use self::profile::Profile;
pub use self::segment::{SketchCurve, SketchSegment};
pub(crate) use self::segment::{read_drawing, write_drawing};
use super::Solid;
use crate::codec::{Codec, Reader, Writer};
use crate::wire;
use crate::{Matrix, Polyline, Primitive, Resources, SolidError};

/// Curves in a plane, with no volume of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Sketch {
    /// Where its origin is drawn.
    pub origin: DVec3,
    /// Where a unit of its x is drawn.
    pub u: DVec3,
    /// Where a unit of its y is drawn.
    pub v: DVec3,
    /// The points that the segments refer to.
    pub vertices: Vec<DVec2>,
    /// The curves.
    pub segments: Vec<SketchSegment>,
}

impl Codec for Sketch {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let [origin, u, v] = reader.read()?;
        let (vertices, segments) = read_drawing(reader)?;
        Ok(Self { origin, u, v, vertices, segments })
    }

    fn write(&self, writer: &mut Writer) {
        write_drawing(writer.put(&[self.origin, self.u, self.v]), &self.vertices, &self.segments);
    }
}

impl Primitive for Sketch {
    fn transform(&mut self, matrix: &Matrix) {
        self.origin = matrix.point(self.origin);
        self.u = matrix.vector(self.u);
        self.v = matrix.vector(self.v);
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::placed(self.outline()?.wireframe(), |point| self.origin + self.u * point.x + self.v * point.y))
    }
}

impl Sketch {
    fn outline(&self) -> Result<Outline, SolidError> {
        Outline::new(&self.vertices, &self.segments)
    }

    /// The curves of the sketch called `name`.
    pub(crate) fn load(name: &str, resources: &dyn Resources) -> Result<Outline, SolidError> {
        let fault = |fault: &str| SolidError::Invalid(format!("its sketch \"{name}\" {fault}"));
        let (major, minor, body) = resources.object(name).ok_or_else(|| fault("is missing"))?;
        match (major, Solid::decode(minor, &body)) {
            (1, Ok(Solid::Sketch(sketch))) => sketch.outline(),
            (1, Err(SolidError::Malformed(damage))) => Err(fault(&format!("is damaged: {damage}"))),
            _ => Err(fault("is another type of object")),
        }
    }
}
