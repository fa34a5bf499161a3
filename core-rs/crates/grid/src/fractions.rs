//! The share of each material in each voxel, as a table with a row for each share that is not zero.

use std::io::Write;
use std::path::Path;

use billet_format::{Error, Result};

use crate::StagedFile;
use crate::formats::npy::preamble;

const COLUMNS: &str = "[('x', '<u4'), ('y', '<u4'), ('z', '<u4'), ('material', '<u4'), ('fraction', '<f4')]";

/// One row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fraction {
    /// The indices along x, y and z.
    pub voxel: [u32; 3],
    /// The material id.
    pub material: u32,
    /// The share of the voxel's volume.
    pub fraction: f32,
}

/// Writes the table as `.csv`, or as `.npy` with named columns.
pub struct FractionWriter {
    file: StagedFile,
    binary: bool,
    rows: u64,
}

/// The count is padded, so that the real one can take its place.
fn npy_preamble(rows: u64) -> Vec<u8> {
    preamble(COLUMNS, &format!("{rows:20},"))
}

impl FractionWriter {
    /// Starts the file that will be `path`.
    pub fn create(path: &Path) -> Result<Self> {
        let binary = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "npy" || extension == "csv" => extension == "npy",
            _ => {
                return Err(Error::invalid(format!(
                    "{}: a table of fractions must end in .npy or .csv",
                    path.display()
                )));
            }
        };
        let start = if binary { npy_preamble(0) } else { b"x,y,z,material,fraction\n".to_vec() };
        Ok(Self { file: StagedFile::starting(path, start)?, binary, rows: 0 })
    }

    /// Adds a row.
    pub fn write(&mut self, Fraction { voxel: [x, y, z], material, fraction }: Fraction) -> Result<()> {
        self.rows += 1;
        if self.binary {
            return self.file.append([x, y, z, material, fraction.to_bits()].map(u32::to_le_bytes).as_flattened());
        }
        writeln!(self.file.file(), "{x},{y},{z},{material},{fraction}").map_err(|cause| self.file.error(&cause))
    }

    /// Completes the file.
    pub fn finish(mut self) -> Result<()> {
        if self.binary {
            self.file.patch(0, &npy_preamble(self.rows))?;
        }
        self.file.commit()
    }
}
