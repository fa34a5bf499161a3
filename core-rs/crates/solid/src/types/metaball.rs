//! `metaball`: the space where the summed field of some points reaches a threshold.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, malformed, stored_as};
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// The space where the summed field of some points reaches a threshold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metaball {
    /// How each field falls with distance.
    #[serde(default)]
    pub method: MetaballMethod,
    /// The field at the surface.
    pub threshold: f64,
    /// The sources.
    pub points: Vec<MetaballPoint>,
}

/// How the field of a metaball point falls with the distance δ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum MetaballMethod {
    /// Reserved; it cannot be traced.
    Metaball = 0,
    /// As strength × |strength| ÷ δ².
    #[default]
    Isopotential = 1,
    /// As exp(blobbiness × (1 − δ² ÷ strength²)).
    Blob = 2,
}

/// A source of the field of a metaball.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct MetaballPoint {
    /// Where it is.
    pub position: DVec3,
    /// Its reach, as a length.
    pub strength: f64,
    /// How sharply the field falls, for the blob method.
    pub blobbiness: f64,
}

stored_as!(MetaballPoint: position, strength, blobbiness);

impl Codec for Metaball {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let count = reader.count()?;
        let method = match reader.read::<u32>()? {
            0 => MetaballMethod::Metaball,
            1 => MetaballMethod::Isopotential,
            2 => MetaballMethod::Blob,
            other => return Err(malformed(format!("{other} is not a metaball method"))),
        };
        Ok(Self { method, threshold: reader.read()?, points: reader.list(count)? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.points.len()).put(&(self.method as u32)).put(&self.threshold).list(&self.points);
    }
}

impl Primitive for Metaball {
    fn transform(&mut self, matrix: &Matrix) {
        for point in &mut self.points {
            point.position = matrix.point(point.position);
            point.strength = matrix.length(point.strength);
        }
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("metaball solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }

    fn has_scalar_lengths(&self) -> bool {
        true
    }
}
