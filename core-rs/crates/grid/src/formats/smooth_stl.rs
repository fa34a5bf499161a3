//! A smooth surface where the fill is a half, as binary STL in millimetres.

use std::path::Path;

use billet_format::{Error, Result};
use billet_mesh::{marching, stl};
use glam::IVec3;

use super::{Created, GridWriter, closed};
use crate::staged_file::Staging;
use crate::{Header, StagedFile};

struct Surface {
    file: StagedFile,
    header: Header,
    /// The fills of the layer below.
    below: Vec<f32>,
    z: i32,
    triangles: u32,
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let (file, below) = (StagedFile::starting(path, stl::preamble(0))?, vec![0.0; header.layout.layer_length()]);
    Ok(Box::new(Surface { file, header: header.clone(), below, z: 0, triangles: 0 }))
}

impl Surface {
    /// Writes what lies between the middle of the layer below and that of this one.
    fn add(&mut self, here: Vec<f32>) -> Result<()> {
        let (layout, mut records) = (&self.header.layout, Vec::new());
        let [nx, ny, _] = layout.shape;
        let fill = |at: IVec3| match (at.x as usize, at.y as usize) {
            (x, y) if x < nx && y < ny => (if at.z == self.z { &here } else { &self.below })[y * nx + x],
            _ => 0.0,
        };
        // This is exact for a plane that is square to an axis. The margin keeps vertices apart.
        let vertex = |[inner, outer]: [IVec3; 2]| {
            let share = f64::from(fill(inner) + fill(outer) - 0.5).clamp(0.01, 0.99);
            layout.origin + layout.size * (inner.as_dvec3().lerp(outer.as_dvec3(), share) + 0.5)
        };
        for (x, y) in (-1..ny as i32).flat_map(|y| (-1..nx as i32).map(move |x| (x, y))) {
            let low = IVec3::new(x, y, self.z - 1);
            marching::cell(low, |at| fill(at) >= 0.5, |edges| records.push(stl::record(edges.map(vertex))));
        }
        let total = u32::try_from(records.len()).ok().and_then(|added| self.triangles.checked_add(added));
        self.triangles =
            total.ok_or_else(|| Error::new("limit", "the surface has more triangles than an STL file can count"))?;
        (self.below, self.z) = (here, self.z + 1);
        self.file.append(records.as_flattened())
    }
}

impl GridWriter for Surface {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.add(layer.as_chunks::<4>().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect())
    }

    fn warnings(&self) -> Vec<String> {
        super::stl::precision_warnings(&self.header)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        self.add(vec![0.0; self.below.len()])?;
        self.file.patch(0, &stl::preamble(self.triangles))?;
        closed([self.file])
    }
}
