//! The surface of the solid voxels, as binary STL in millimetres. Each bare face is two triangles; merging faces would
//! leave vertices in the middle of edges, which slicers take for holes.

use std::path::Path;

use billet_format::{Error, Result};
use billet_mesh::stl;

use super::{Created, GridWriter, closed};
use crate::staged_file::Staging;
use crate::{Field, Header, StagedFile};

/// The share of a voxel by which rounding may move a corner without a warning.
const MOST_STRAY: f64 = 0.01;

struct Surface {
    file: StagedFile,
    header: Header,
    /// Which voxels of the layer below are solid.
    below: Vec<bool>,
    z: usize,
    triangles: u32,
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    if header.field == Field::Fill {
        return super::smooth_stl::create(path, header);
    }
    let (file, below) = (StagedFile::starting(path, stl::preamble(0))?, vec![false; header.layout.layer_length()]);
    Ok(Box::new(Surface { file, header: header.clone(), below, z: 0, triangles: 0 }))
}

impl Surface {
    /// Writes the low face of `voxel` across `axis`, facing the voxel itself or away from it.
    fn face(&mut self, voxel: [usize; 3], axis: usize, voxel_is_solid: bool) -> Result<()> {
        let limit = || Error::new("limit", "the surface has more triangles than an STL file can count");
        self.triangles = self.triangles.checked_add(2).ok_or_else(limit)?;
        let (u, v) = if voxel_is_solid { (axis + 2, axis + 1) } else { (axis + 1, axis + 2) };
        let [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[along_u, along_v]| {
            let mut corner = voxel;
            corner[u % 3] += along_u;
            corner[v % 3] += along_v;
            self.header.layout.corner(corner)
        });
        self.file.append([stl::record([a, b, c]), stl::record([a, c, d])].as_flattened())
    }

    fn add(&mut self, here: Vec<bool>) -> Result<()> {
        let [nx, ny, _] = self.header.layout.shape;
        let solid = |layer: &[bool], x: usize, y: usize| x < nx && y < ny && layer[y * nx + x];
        for (x, y) in (0..=ny).flat_map(|y| (0..=nx).map(move |x| (x, y))) {
            let inside = solid(&here, x, y);
            let before =
                [solid(&here, x.wrapping_sub(1), y), solid(&here, x, y.wrapping_sub(1)), solid(&self.below, x, y)];
            (0..3)
                .filter(|&axis| before[axis] != inside)
                .try_for_each(|axis| self.face([x, y, self.z], axis, inside))?;
        }
        (self.below, self.z) = (here, self.z + 1);
        Ok(())
    }
}

impl GridWriter for Surface {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.add((0..self.below.len()).map(|index| self.header.field.element().label(layer, index) != 0).collect())
    }

    fn warnings(&self) -> Vec<String> {
        precision_warnings(&self.header)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        self.add(vec![false; self.below.len()])?;
        self.file.patch(0, &stl::preamble(self.triangles))?;
        closed([self.file])
    }
}

pub(super) fn precision_warnings(header: &Header) -> Vec<String> {
    let layout = &header.layout;
    let strayed = |axis: usize| {
        let planes = (0..=layout.shape[axis]).map(|index| layout.corner([index; 3])[axis]);
        planes.map(|plane| (plane - f64::from(plane as f32)).abs()).fold(0.0, f64::max)
    };
    let worst = (0..3).filter(|&axis| strayed(axis) > MOST_STRAY * layout.size[axis]).map(strayed).reduce(f64::max);
    Vec::from_iter(worst.map(|error| {
        format!(
            "the single precision of STL cannot hold this grid so far from the origin: corners move by up to {:.1e} \
                 mm, and triangles may lose their area; move the model nearer, or write .vti or .nrrd",
            error
        )
    }))
}
