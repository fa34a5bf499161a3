//! Geometry for gprMax's `#geometry_objects_read`: an HDF5 array `data[x][y][z]` of line numbers in a materials file
//! (`NAME_materials.txt`), where −1 leaves the background as it is. Lengths are metres.

use std::path::Path;

use billet_format::{Error, Result};

use super::hdf5;
use crate::legend::{plain_name, rank};
use crate::{GridWriter, Header, LegendEntry, StagedFile};

struct GprMax {
    file: StagedFile,
    materials: StagedFile,
    header: Header,
    entries: Vec<LegendEntry>,
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    let (layout, entries) = (header.layout, header.entries());
    if entries.len() > 1 << 15 || layout.layer_length() >= 1 << 31 {
        return Err(Error::new("limit", "gprMax geometry holds up to 32768 materials, and 2^31 voxels in a layer"));
    }
    let attributes = [("dx_dy_dz", (layout.size / 1000.0).into()), ("origin_xyz", (layout.origin / 1000.0).into())];
    let file = StagedFile::starting(path, hdf5::preamble("data", layout.shape, &attributes))?;
    let line = |entry: &LegendEntry| format!("#material: 1 0 1 0 m{}_{}\n", entry.value, plain_name(&entry.name));
    let name = format!("{}_materials.txt", path.file_stem().unwrap_or_default().to_string_lossy());
    let materials = StagedFile::starting(&path.with_file_name(name), entries.iter().map(line).collect::<String>())?;
    Ok(Box::new(GprMax { file, materials, header: header.clone(), entries }))
}

impl GridWriter for GprMax {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let ([nx, ny, _], element) = (self.header.layout.shape, self.header.field.element());
        let mut chunk = vec![(-1_i16).to_le_bytes(); nx * ny];
        for index in (0..nx * ny).filter(|&index| element.label(layer, index) != 0) {
            chunk[index % nx * ny + index / nx] =
                (rank(&self.entries, element.label(layer, index))? as i16).to_le_bytes();
        }
        self.file.append(chunk.as_flattened())
    }

    fn warnings(&self) -> Vec<String> {
        vec!["the gprMax materials are all free space: fill in each one's permittivity and conductivity".into()]
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.file.commit()?;
        self.materials.commit()
    }
}
