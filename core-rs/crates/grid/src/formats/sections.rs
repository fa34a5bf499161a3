//! A file that stores the layers of each field as they are, each field in a section of its own.

use std::path::Path;

use billet_format::Result;

use super::{GridWriter, closed};
use crate::staged_file::Staging;
use crate::{Header, StagedFile};

pub(super) struct Sections {
    pub file: StagedFile,
    /// Where the next layer of each field goes.
    places: Vec<u64>,
    /// The field whose layer comes next.
    turn: usize,
    /// Where the last section ends.
    pub length: u64,
    pub end: Vec<u8>,
}

/// Bytes in all the layers of a field.
pub(super) fn value_bytes(header: &Header) -> u64 {
    header.layer_bytes() as u64 * header.layout.shape[2] as u64
}

impl Sections {
    /// Each section is some bytes and then the values of a field. `end` follows the last.
    pub fn create<'h>(
        path: &Path,
        sections: impl IntoIterator<Item = (Vec<u8>, &'h Header)>,
        end: impl Into<Vec<u8>>,
    ) -> Result<Self> {
        let (mut file, mut places, mut length) = (StagedFile::create(path)?, Vec::new(), 0);
        for (start, header) in sections {
            file.patch(length, &start)?;
            places.push(length + start.len() as u64);
            length += start.len() as u64 + value_bytes(header);
        }
        Ok(Self { file, places, turn: 0, length, end: end.into() })
    }

    /// A file of one field.
    pub fn single(path: &Path, start: impl Into<Vec<u8>>, header: &Header) -> Result<Box<Self>> {
        Self::create(path, [(start.into(), header)], "").map(Box::new)
    }

    pub fn turn(&self) -> usize {
        self.turn
    }
}

impl GridWriter for Sections {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        if self.places.len() > 1 {
            self.file.patch(self.places[self.turn], &[])?;
        }
        self.places[self.turn] += layer.len() as u64;
        self.turn = (self.turn + 1) % self.places.len();
        self.file.append_sparsely(layer)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        self.file.patch(self.length, &self.end)?;
        closed([self.file])
    }
}
