//! `ars`: a faceted solid stretched over closed curves.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::Bot;
use crate::codec::{Codec, Reader, Writer};
use crate::local::require;
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A faceted solid stretched over closed curves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ars {
    /// The curves in order. Shorter ones are filled out by repeating their last point.
    pub curves: Vec<Vec<DVec3>>,
}

impl Ars {
    /// The same solid as a mesh.
    pub fn to_bot(&self) -> Bot {
        let (vertices, width): (Vec<DVec3>, _) = (self.points().collect(), self.width() as u32);
        let quads = (0..(vertices.len() as u32).saturating_sub(width)).flat_map(|here| {
            let next = here - here % width + (here + 1) % width;
            [[here, next, next + width], [here + width, here, next + width]]
        });
        let has_area = |face: &[u32; 3]| {
            let [a, b, c] = face.map(|index| vertices[index as usize]);
            a != b && b != c && c != a
        };
        Bot { faces: quads.filter(has_area).collect(), vertices, ..Bot::default() }
    }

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

    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        let mesh = self.to_bot();
        require(!mesh.faces.is_empty(), "it needs at least two curves, with three distinct points between them")?;
        mesh.prepare(resources, warnings)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let points: Vec<DVec3> = self.points().collect();
        let across = (0..self.width()).map(|column| points[column..].iter().step_by(self.width()).copied().collect());
        Ok(self
            .curves
            .iter()
            .filter(|curve| !curve.is_empty())
            .map(|curve| wire::closed(curve.iter().copied()))
            .chain(across)
            .collect())
    }
}
