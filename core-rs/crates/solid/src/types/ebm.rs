//! `ebm`: an extruded bitmap.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::key_text::{KeyText, Spelling, joined, quoted};
use crate::local::cells::Cells;
use crate::local::require_lengths;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// An extruded bitmap. Each byte that is not zero fills a local cell of 1 × 1 × `height`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Ebm {
    /// What kind of thing `data_name` names.
    #[serde(default)]
    pub source: DataSource,
    /// The file or binary object that holds the samples, x fastest.
    pub data_name: String,
    /// The number of samples along x.
    pub width: u32,
    /// The number of samples along y.
    pub length: u32,
    /// The length of the extrusion along local z.
    pub height: f64,
    /// From local coordinates to the model; the identity by default.
    #[serde(default)]
    pub matrix: Matrix,
    /// The text that this was read from.
    #[serde(skip)]
    pub spelling: Spelling,
}

impl Codec for Ebm {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let keys = KeyText::read(reader)?;
        let (source, data_name) = DataSource::from_keys(&keys);
        Ok(Self {
            source,
            data_name,
            width: keys.number("w", 0)?,
            length: keys.number("n", 0)?,
            height: keys.number("d", 0.0)?,
            matrix: keys.matrix()?,
            spelling: keys.spelling,
        })
    }

    fn write(&self, writer: &mut Writer) {
        let pairs = [
            ("file", quoted(&self.data_name)),
            ("src", self.source.quoted()),
            ("w", self.width.to_string()),
            ("n", self.length.to_string()),
            ("d", self.height.to_string()),
            ("mat", joined(&self.matrix.0)),
        ];
        self.spelling.write(self, &pairs, writer);
    }
}

impl Primitive for Ebm {
    fn transform(&mut self, matrix: &Matrix) {
        self.matrix = *matrix * self.matrix;
    }

    fn prepare(&self, resources: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (cells, frame) = self.cells(resources)?;
        cells.prepared_if_filled(frame)
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.cells(resources).map(|(cells, frame)| cells.wireframe(frame))
    }
}

impl Ebm {
    fn cells(&self, resources: &dyn Resources) -> Result<(Cells, DAffine3), SolidError> {
        require_lengths(&[("height", self.height)])?;
        let size = [self.width, self.length, 1];
        let cells = Cells::new(size, &self.source.load(&self.data_name, size, 1, resources)?, |byte| byte != 0);
        Ok((cells, self.matrix.affine() * DAffine3::from_scale(DVec3::new(1.0, 1.0, self.height))))
    }
}
