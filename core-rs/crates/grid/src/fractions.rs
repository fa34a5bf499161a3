//! The share of each material in each voxel, as a table with a row for each share that is not zero.

use std::io::Write;
use std::path::Path;

use billet_format::{Error, Result};

use crate::formats::npy::preamble;
use crate::staged_file::Staging;
use crate::{Header, Mixtures, Part, StagedFile};

const COLUMNS: &str = "('x', '<u4'), ('y', '<u4'), ('z', '<u4'), ('material', '<u4'), ('fraction', '<f4')";

/// Writes the table as `.csv`, or as `.npy` with named columns.
pub(crate) struct FractionWriter {
    file: StagedFile,
    header: Header,
    binary: bool,
    with_mass: bool,
    rows: u64,
    z: usize,
}

impl FractionWriter {
    /// Starts the file that will be `path`.
    pub fn create(path: &Path, header: &Header, with_mass: bool) -> Result<Self> {
        let binary = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "npy" || extension == "csv" => extension == "npy",
            _ => {
                return Err(Error::invalid(format!(
                    "{}: a table of fractions must end in .npy or .csv",
                    path.display()
                )));
            }
        };
        let mut table =
            Self { file: StagedFile::create(path)?, header: header.clone(), binary, with_mass, rows: 0, z: 0 };
        table.file.append(&table.start()).map(|()| table)
    }

    /// What precedes the rows. NumPy's count of them is padded, so that the real one can take its place.
    fn start(&self) -> Vec<u8> {
        let mass = |column| if self.with_mass { column } else { "" };
        if self.binary {
            return preamble(&format!("[{COLUMNS}{}]", mass(", ('mass', '<f4')")), &format!("{:20},", self.rows));
        }
        format!("x,y,z,material,fraction{}\n", mass(",mass")).into_bytes()
    }

    /// Adds the rows of the next layer.
    pub fn write(&mut self, mixtures: &Mixtures) -> Result<()> {
        let (nx, z) = (self.header.layout.shape[0], self.z);
        for (voxels, parts) in mixtures.iter() {
            for voxel in voxels.map(|index| [index % nx, index / nx, z]) {
                parts.iter().try_for_each(|part| self.write_row(voxel, part))?;
            }
        }
        self.z += 1;
        Ok(())
    }

    fn write_row(&mut self, voxel: [usize; 3], &Part { material, fraction, density, .. }: &Part) -> Result<()> {
        let ([x, y, z], with_mass) = (voxel.map(|index| index as u32), self.with_mass);
        let grams = (f64::from(density) * self.header.voxel_volume(voxel) / 1000.0) as f32;
        self.rows += 1;
        if self.binary {
            let words = [x, y, z, material, fraction.to_bits(), grams.to_bits()].map(u32::to_le_bytes);
            return self.file.append(words[..5 + usize::from(with_mass)].as_flattened());
        }
        let file = self.file.file();
        write!(file, "{x},{y},{z},{material},{fraction}")
            .and_then(|()| if with_mass { writeln!(file, ",{grams}") } else { writeln!(file) })
            .map_err(|cause| self.file.error(&cause))
    }

    /// Completes the file.
    pub fn finish(mut self) -> Result<Staging> {
        if self.binary {
            self.file.patch(0, &self.start())?;
        }
        self.file.close()
    }
}
