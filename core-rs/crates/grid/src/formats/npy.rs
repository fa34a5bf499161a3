//! NumPy's `.npy`, version 1.0, of shape (z, y, x). It has no place for the origin or the spacing.

use std::path::Path;

use billet_format::Result;

use crate::{Element, GridWriter, Header, StagedFile};

struct Npy(StagedFile);

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    let [x, y, z] = header.layout.shape;
    let element = match header.field.element() {
        Element::U8 => "|u1",
        Element::U32 => "<u4",
        Element::F32 => "<f4",
    };
    let text = format!("{{'descr': '{element}', 'fortran_order': False, 'shape': ({z}, {y}, {x}), }}");
    // The data starts at a multiple of 64 bytes.
    let text = format!("{text:width$}\n", width = (text.len() + 11).next_multiple_of(64) - 11);
    let mut file = StagedFile::create(path)?;
    file.append(&[b"\x93NUMPY\x01\x00".as_slice(), &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat())?;
    Ok(Box::new(Npy(file)))
}

impl GridWriter for Npy {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.0.append(layer)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.0.commit()
    }
}
