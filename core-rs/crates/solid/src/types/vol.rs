//! `vol`: a grid of bytes, solid where they lie in a range.

use glam::DAffine3;

use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::key_text::{KeyText, Spelling, joined, quoted};
use crate::local::cells::Cells;
use crate::local::require_lengths;
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::{Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// A grid of bytes, solid where they lie in a range.
    struct Vol {
        /// The file or binary object that holds the samples, x fastest.
        data_name: Text ["file name", "the name of the file or object"],
        /// What kind of thing `data_name` names.
        source (default): DataSource ["src", "whether the data is in a file or an object"],
        /// The number of samples along x.
        width: Count ["w", "the number of samples along X"],
        /// The number of samples along y.
        length: Count ["n", "the number of samples along Y"],
        /// The number of samples along z.
        height: Count ["d", "the number of samples along Z"],
        /// The least solid value.
        low: Level ["lo", "the lower threshold"],
        /// The greatest solid value.
        high: Level ["hi", "the upper threshold"],
        /// The local size of a cell.
        cell_size: Extent ["size", "the size of a cell"],
        /// From local coordinates to the model; the identity by default.
        matrix (default): Placement ["mat"],
        /// The text that this was read from.
        spelling (skip): Hidden<Spelling>,
    }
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
    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        let (cells, frame) = self.cells(resources)?;
        cells.prepared_if_filled(frame, warnings)
    }

    fn tessellate(&self, resources: &dyn Resources, _: Fineness, _: &mut Vec<String>) -> Faceted {
        self.cells(resources).and_then(|(cells, frame)| cells.tessellate(frame))
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        self.cells(resources).map(|(cells, frame)| cells.wireframe(frame))
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        Self::asked(&["source", "data_name", "width", "length", "height", "low", "high", "cell_size"], "", ask)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let data = self.source.describe(&self.data_name, self.width, self.length);
        let (size, matrix) = (f.joined(&self.cell_size.to_array(), ","), Placement::show(&self.matrix, f));
        let brief = format!("{data} d={}\nlo={} hi={}\nsize={size}\nmat={matrix}", self.height, self.low, self.high);
        listing("thresholded volumetric solid (VOL)", brief, "")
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
