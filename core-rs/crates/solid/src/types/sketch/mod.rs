//! `sketch`: curves in a plane, with no volume of their own.

mod outline;
mod piece;
mod profile;
mod segment;

use glam::DVec3;

pub(crate) use self::outline::Outline;
pub(crate) use self::piece::Piece;
pub(crate) use self::profile::{Flat, Profile};
pub use self::segment::{SketchCurve, SketchSegment};
pub(crate) use self::segment::{describe_drawing, read_drawing, write_drawing};
use super::Solid;
use crate::codec::{Codec, Reader, Writer};
use crate::fields::kinds::*;
use crate::measure::Lump;
use crate::mged::{Figures, Listing, listing};
use crate::{Measures, Polyline, Primitive, Resources, SolidError, wire};

fields! {
    /// Curves in a plane, with no volume of their own.
    struct Sketch {
        /// Where its origin is drawn.
        origin: Point ["V"],
        /// Where a unit of its x is drawn.
        u: Axis ["A"] = DVec3::X,
        /// Where a unit of its y is drawn.
        v: Axis ["B"] = DVec3::Y,
        /// The points that the segments refer to.
        vertices: List<FlatPoint> ["VL"],
        /// The curves.
        segments: List<SketchSegment> ["SL"],
    }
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
    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::placed(self.outline()?.wireframe(), |point| self.origin + self.u * point.x + self.v * point.y))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let mut outline = self.outline().ok()?;
        let Flat { area, centroid, .. } = outline.keep_loops().then(|| outline.flat())??;
        Lump { volume: 0.0, area, centroid: self.origin + self.u * centroid.x + self.v * centroid.y }.known()
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let [origin, u, v] = [self.origin, self.u, self.v].map(|vector| f.spaced(vector));
        let (count, curves) = (self.vertices.len(), f.verbose(|| describe_drawing(&self.vertices, &self.segments)));
        listing("2D sketch (SKETCH)", format!("V = {origin},  A = {u}, B = {v}\n{count} vertices\n{curves}"), "")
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
