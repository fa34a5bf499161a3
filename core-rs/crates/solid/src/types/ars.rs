//! `ars`: a faceted solid stretched over closed curves.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::{Codec, Reader, Writer};
use crate::{Matrix, Polyline, Primitive, Resources, Shape, SolidError};

/// A faceted solid stretched over closed curves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ars {
    /// The curves in order. Shorter ones are filled out by repeating their last point.
    pub curves: Vec<Vec<DVec3>>,
}

impl Ars {
    /// The number of points in the longest curve.
    fn width(&self) -> usize {
        self.curves.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The points of all curves, `width` for each.
    fn points(&self) -> impl Iterator<Item = DVec3> {
        let width = self.width();
        self.curves
            .iter()
            .flat_map(move |curve| (0..width).map(|i| curve.get(i).or(curve.last()).copied().unwrap_or_default()))
    }
}

impl Codec for Ars {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let (count, width) = (reader.count()?, reader.count()?);
        Ok(Self { curves: reader.list_with(if width == 0 { 0 } else { count }, |reader| reader.list(width))? })
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.curves.len()).count(self.width());
        self.points().for_each(|point| point.write(writer));
    }
}

impl Primitive for Ars {
    fn transform(&mut self, matrix: &Matrix) {
        self.curves.iter_mut().flatten().for_each(|point| *point = matrix.point(*point));
    }

    fn prepare(&self, _: &dyn Resources) -> Result<Option<Box<dyn Shape>>, SolidError> {
        Err(SolidError::Unsupported("ars solids cannot be traced".into()))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(Vec::new())
    }
}
