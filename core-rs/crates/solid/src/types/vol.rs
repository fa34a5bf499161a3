//! `vol`: a grid of bytes, solid where they lie in a range.

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::key_text::{KeyText, Spelling, joined, quoted};
use crate::local::cells::Cells;
use crate::local::require_lengths;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A grid of bytes, solid where they lie in a range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Vol {
    /// What kind of thing `data_name` names.
    #[serde(default)]
    pub source: DataSource,
    /// The file or binary object that holds the samples, x fastest.
    pub data_name: String,
    /// The number of samples along x.
    pub width: u32,
    /// The number of samples along y.
    pub length: u32,
    /// The number of samples along z.
    pub height: u32,
    /// The least solid value.
    pub low: u32,
    /// The greatest solid value.
    pub high: u32,
    /// The local size of a cell.
    pub cell_size: DVec3,
    /// From local coordinates to the model; the identity by default.
    #[serde(default)]
    pub matrix: Matrix,
    /// The text that this was read from.
    #[serde(skip)]
    pub spelling: Spelling,
}

impl Codec for Vol {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let keys = KeyText::read(reader)?;
        let (source, data_name) = DataSource::from_keys(&keys);
        Ok(Self {
            source,
            data_name,
            width: keys.number("w", 0)?,
            length: keys.number("n", 0)?,
            height: keys.number("d", 0)?,
            low: keys.number("lo", 0)?,
            high: keys.number("hi", 255)?,
            cell_size: keys.numbers("size", [1.0; 3])?.into(),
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
            ("lo", self.low.to_string()),
            ("hi", self.high.to_string()),
            ("size", joined(&self.cell_size.to_array())),
            ("mat", joined(&self.matrix.0)),
        ];
        self.spelling.write(self, &pairs, writer);
    }
}

impl Primitive for Vol {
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

impl Vol {
    fn cells(&self, resources: &dyn Resources) -> Result<(Cells, DAffine3), SolidError> {
        require_lengths(&[("cell size", self.cell_size.min_element())])?;
        let size = [self.width, self.length, self.height];
        let samples = self.source.load(&self.data_name, size, 1, resources)?;
        let cells = Cells::new(size, &samples, |byte| (self.low..=self.high).contains(&byte.into()));
        Ok((cells, self.matrix.affine() * DAffine3::from_scale(self.cell_size)))
    }
}
