//! `pnts`: a cloud of points, with no volume.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Primitive, Resources, SolidError};

/// A cloud of points, with no volume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Pnts {
    /// The size at which points with none of their own are drawn.
    #[serde(default)]
    pub size: f64,
    /// The points.
    pub points: Vec<CloudPoint>,
}

/// A point of a cloud. If any point has an optional field, all are stored with it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CloudPoint {
    /// Where it is.
    pub position: DVec3,
    /// Red, green and blue, each from 0 to 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<DVec3>,
    /// The size at which it is drawn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<f64>,
    /// The direction that it faces.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub normal: Option<DVec3>,
}

const COLORED: u16 = 1;
const SIZED: u16 = 2;
const ORIENTED: u16 = 4;

impl Codec for Pnts {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (size, kind, count) = (reader.read()?, reader.read::<u16>()?, reader.count()?);
        let points = reader.list_with(count, |reader| {
            Ok(CloudPoint {
                position: reader.read()?,
                color: (kind & COLORED != 0).then(|| reader.read()).transpose()?,
                size: (kind & SIZED != 0).then(|| reader.read()).transpose()?,
                normal: (kind & ORIENTED != 0).then(|| reader.read()).transpose()?,
            })
        })?;
        Ok(Self { size, points })
    }

    fn write(&self, writer: &mut Writer) {
        let kind = self.points.iter().fold(0, |kind, point| {
            kind | point.color.map_or(0, |_| COLORED)
                | point.size.map_or(0, |_| SIZED)
                | point.normal.map_or(0, |_| ORIENTED)
        });
        writer.put(&self.size).put(&kind).count(self.points.len());
        for point in &self.points {
            writer.put(&point.position);
            if kind & COLORED != 0 {
                writer.put(&point.color.unwrap_or(DVec3::ONE));
            }
            if kind & SIZED != 0 {
                writer.put(&point.size.unwrap_or(self.size));
            }
            if kind & ORIENTED != 0 {
                writer.put(&point.normal.unwrap_or_default());
            }
        }
    }
}

impl Primitive for Pnts {
    fn transform(&mut self, matrix: &Matrix) {
        for point in &mut self.points {
            point.position = matrix.point(point.position);
            point.normal = point.normal.map(|normal| matrix.direction(normal));
        }
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let extent = Bounds::of_points(self.points.iter().map(|point| point.position)).size().max_element();
        let size = |point: &CloudPoint| {
            Some(point.size.unwrap_or(self.size)).filter(|&size| size > 0.0).unwrap_or(0.005 * extent.max(1.0))
        };
        Ok(self.points.iter().flat_map(|point| wire::cross(point.position, size(point))).collect())
    }
}
