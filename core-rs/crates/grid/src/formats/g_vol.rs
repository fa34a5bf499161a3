//! A BRL-CAD database that holds the grid as a binary object, a byte a voxel, and a `vol` solid for each value.

use std::path::Path;

use billet_format::{Error, Result};
use billet_solid::types::{DataSource, Vol};
use billet_solid::{Matrix, Solid};

use super::g_file::GFile;
use super::{Created, GridWriter};
use crate::Header;
use crate::legend::rank;
use crate::staged_file::Staging;

const DATA: &str = "voxels.data";

struct Vols {
    file: GFile,
    /// What closes the record of the binary object.
    end: Vec<u8>,
    used: [bool; 256],
}

/// The start and the end of the record of a binary object of `length` bytes.
fn record_around(length: u64) -> (Vec<u8>, Vec<u8>) {
    // Eight-byte lengths for the record and its body, a name, no attributes, and the type of unsigned bytes.
    let start = |units: u64| {
        let name = [&[DATA.len() as u8 + 1], DATA.as_bytes(), &[0]].concat();
        [&[0x76, 0xe0, 0, 0xe0, 9, 4][..], &units.to_be_bytes(), &name, &length.to_be_bytes()].concat()
    };
    let filled = start(0).len() as u64 + length;
    let units = (filled + 1).div_ceil(8);
    (start(units), [vec![0; (8 * units - filled - 1) as usize], vec![0x35]].concat())
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let mut file = GFile::create(path, header)?;
    if file.entries.len() > 255 {
        return Err(Error::new(
            "limit",
            format!("a vol holds 255 values, not {}; write boxes to a plain .g", file.entries.len()),
        ));
    }
    let (start, end) = record_around(header.layout.shape.iter().map(|&side| side as u64).product());
    file.file.append(&start)?;
    Ok(Box::new(Vols { file, end, used: [false; 256] }))
}

impl GridWriter for Vols {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let mut bytes = vec![0; self.file.header.layout.layer_length()];
        for (index, byte) in bytes.iter_mut().enumerate() {
            let value = self.file.header.field.element().label(layer, index);
            if value != 0 {
                *byte = rank(&self.file.entries, value)? as u8 + 1;
                self.used[usize::from(*byte)] = true;
            }
        }
        self.file.file.append(&bytes)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        self.file.file.append(&self.end)?;
        let (layout, mut matrix) = (self.file.header.layout, Matrix::IDENTITY);
        [matrix.0[3], matrix.0[7], matrix.0[11]] = layout.origin.to_array();
        let [width, length, height] = layout.shape.map(|side| side as u32);
        for byte in (1..256).filter(|&byte| self.used[byte]) {
            let (source, data_name, spelling) = (DataSource::Object, DATA.into(), Default::default());
            let (low, high, cell_size) = (byte as u32, byte as u32, layout.size);
            let vol = Vol { source, data_name, width, length, height, low, high, cell_size, matrix, spelling };
            self.file.add(byte - 1, &Solid::Vol(vol))?;
        }
        self.file.finish()
    }
}
