//! binvox: runs of 0 and 1 through a cube, with y fastest, then z, then x. Readers disagree about other shapes, so the
//! grid is padded to a cube. Layers wait in a temporary file, a bit a voxel, to be turned into that order.

use std::path::Path;

use billet_format::{Error, Result};

use super::{Created, GridWriter, closed, joined};
use crate::staged_file::Staging;
use crate::{Header, StagedFile};

/// The most bytes of the temporary file that are in memory at once.
const BATCH_BYTES: usize = 64 << 20;

struct Binvox {
    runs: Runs,
    spool: StagedFile,
    header: Header,
}

struct Runs {
    file: StagedFile,
    value: u8,
    length: usize,
}

impl Runs {
    #[inline]
    fn add(&mut self, value: u8, length: usize) -> Result<()> {
        if value != self.value && length > 0 {
            self.flush()?;
            self.value = value;
        }
        self.length += length;
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let length = std::mem::take(&mut self.length);
        (0..length).step_by(255).try_for_each(|done| self.file.append(&[self.value, (length - done).min(255) as u8]))
    }
}

fn cube_side(header: &Header) -> usize {
    header.layout.shape.into_iter().fold(0, usize::max)
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let (size, side) = (header.layout.size, cube_side(header));
    if size.max_element() - size.min_element() > 1e-9 * size.x {
        return Err(Error::invalid(format!("a .binvox file needs cubic voxels, not {}", joined(size, " × "))));
    }
    let (origin, scale) = (joined(header.layout.origin, " "), size.x * side as f64);
    let file = StagedFile::starting(
        path,
        format!("#binvox 1\ndim {side} {side} {side}\ntranslate {origin}\nscale {scale}\ndata\n"),
    )?;
    Ok(Box::new(Binvox {
        runs: Runs { file, value: 0, length: 0 },
        spool: StagedFile::create(path)?,
        header: header.clone(),
    }))
}

impl GridWriter for Binvox {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let ([nx, ny, _], element) = (self.header.layout.shape, self.header.field.element());
        let (mut bits, column) = (vec![0; nx * ny.div_ceil(8)], ny.div_ceil(8));
        for y in 0..ny {
            for x in (0..nx).filter(|x| element.label(layer, y * nx + x) != 0) {
                bits[x * column + y / 8] |= 1 << (y % 8);
            }
        }
        self.spool.append(&bits)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        let ([nx, ny, nz], side) = (self.header.layout.shape, cube_side(&self.header));
        let (column, batch) = (ny.div_ceil(8), (BATCH_BYTES / (nz * ny.div_ceil(8))).max(1));
        for first in (0..nx).step_by(batch) {
            let count = batch.min(nx - first);
            let mut bits = vec![0; nz * count * column];
            for (z, columns) in bits.chunks_mut(count * column).enumerate() {
                self.spool.read_back(((z * nx + first) * column) as u64, columns)?;
            }
            for x in 0..count {
                for columns in bits.chunks(count * column) {
                    (0..ny).try_for_each(|y| self.runs.add(columns[x * column + y / 8] >> (y % 8) & 1, 1))?;
                    self.runs.add(0, side - ny)?;
                }
                self.runs.add(0, (side - nz) * side)?;
            }
        }
        self.runs.add(0, (side - nx) * side * side)?;
        self.runs.flush()?;
        closed([self.runs.file])
    }
}
