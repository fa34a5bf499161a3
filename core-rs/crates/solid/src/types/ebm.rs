//! `ebm`: an extruded bitmap.

use glam::{DAffine3, DVec3};

use super::DataSource;
use crate::codec::{Codec, Reader, Writer};
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::key_text::{KeyText, Spelling, joined, quoted};
use crate::local::cells::Cells;
use crate::local::require_lengths;
use crate::mged::{Figures, Listing, listing};
use crate::{Polyline, Prepared, Primitive, Resources, SolidError};

fields! {
    /// An extruded bitmap. Each byte that is not zero fills a local cell of 1 × 1 × `height`.
    struct Ebm {
        /// What kind of thing `data_name` names.
        source (default): DataSource ["| src", "whether the data is in a file or an object"],
        /// The file or binary object that holds the samples, x fastest.
        data_name: Text ["F | file", "the name of the file or object"],
        /// The number of samples along x.
        width: Count ["W", "the number of samples along X"],
        /// The number of samples along y.
        length: Count ["N", "the number of samples along Y"],
        /// The length of the extrusion along local z.
        height: Distance ["H", "the extrusion distance"],
        /// From local coordinates to the model; the identity by default.
        matrix (default): Placement ["M"],
        /// The text that this was read from.
        spelling (skip): Hidden<Spelling>,
    }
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

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let data = self.source.describe(&self.data_name, self.width, self.length);
        let rest = format!("{data} depth={}\nmat={}", f.length(self.height), Placement::show(&self.matrix, f));
        listing("extruded bitmap (EBM)", "", rest)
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
