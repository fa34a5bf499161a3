//! `datum`: reference points, lines and planes, with no volume.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer, malformed};
use crate::wire;
use crate::{Matrix, Polyline, Primitive, Resources, SolidError};

/// Reference points, lines and planes, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Datum {
    /// The references.
    pub entries: Vec<DatumEntry>,
}

/// A reference point; with `direction`, a line; with `scale` too, a plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DatumEntry {
    /// The point, or one on the line or plane.
    pub point: DVec3,
    /// The direction of the line, or the normal of the plane.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub direction: Option<DVec3>,
    /// For a plane, a number that is not zero.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<f64>,
}

impl Codec for DatumEntry {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let numbers: Vec<f64> = reader.read()?;
        if ![3, 6, 7].contains(&numbers.len()) {
            return Err(malformed(format!("a datum has {} numbers, not 3, 6 or 7", numbers.len())));
        }
        Ok(Self {
            point: DVec3::from_slice(&numbers),
            direction: numbers.get(3..6).map(DVec3::from_slice),
            scale: numbers.get(6).copied(),
        })
    }

    fn write(&self, writer: &mut Writer) {
        let mut numbers = self.point.to_array().to_vec();
        if let Some(direction) = self.direction {
            numbers.extend(direction.to_array().into_iter().chain(self.scale));
        }
        writer.put(&numbers);
    }
}

impl Codec for Datum {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(Self { entries: reader.read()? })
    }

    fn write(&self, writer: &mut Writer) {
        // BRL-CAD leaves room for every entry to be a plane.
        let end = writer.0.len() + 4 + 60 * self.entries.len();
        writer.put(&self.entries).0.resize(end, 0);
    }
}

impl Primitive for Datum {
    fn transform(&mut self, matrix: &Matrix) {
        for entry in &mut self.entries {
            entry.point = matrix.point(entry.point);
            entry.direction = entry.direction.map(|direction| matrix.vector(direction));
        }
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let draw = |entry: &DatumEntry| match (entry.direction, entry.scale) {
            (None, _) => wire::cross(entry.point, 1.0).into(),
            (Some(direction), None) => vec![vec![entry.point, entry.point + direction]],
            (Some(normal), Some(scale)) => wire::plane(entry.point, normal, normal.length() * scale.abs()),
        };
        Ok(self.entries.iter().flat_map(draw).collect())
    }
}
