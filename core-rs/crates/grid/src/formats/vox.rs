//! MagicaVoxel's `.vox`. A model has at most 256 voxels a side, so a larger grid is several models, placed by a scene
//! graph. The format has no units. Colour n is the nth entry of the legend.

use std::path::Path;

use billet_format::{Error, Result};

use super::contact_sheet::label_color;
use super::{Created, GridWriter, closed};
use crate::legend::rank;
use crate::staged_file::Staging;
use crate::{Header, LegendEntry, StagedFile};

const SIDE: usize = 256;
const COLORS: usize = 255;
/// Models are made flatter if a slab of them would hold more voxels than this.
const SLAB_VOXELS: usize = 1 << 26;
/// MagicaVoxel's own world is this many voxels wide, and half as high.
const WORLD: usize = 2000;

struct Vox {
    file: StagedFile,
    header: Header,
    entries: Vec<LegendEntry>,
    depth: usize,
    layers: usize,
    /// The voxels of the models in the present slab: x, y, z and colour.
    slab: Vec<Vec<[u8; 4]>>,
    /// Where the middle of each written model goes.
    centers: Vec<[i64; 3]>,
    length: usize,
}

fn words(words: &[i32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let [nx, ny, _] = header.layout.shape;
    Ok(Box::new(Vox {
        file: StagedFile::starting(path, [b"VOX ".as_slice(), &words(&[150]), b"MAIN", &words(&[0, 0])].concat())?,
        header: header.clone(),
        entries: header.entries(),
        depth: (SLAB_VOXELS / (nx * ny)).clamp(1, SIDE),
        layers: 0,
        slab: vec![Vec::new(); nx.div_ceil(SIDE) * ny.div_ceil(SIDE)],
        centers: Vec::new(),
        length: 0,
    }))
}

impl Vox {
    fn chunk(&mut self, id: &[u8; 4], parts: &[&[u8]]) -> Result<()> {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        self.length += 12 + length;
        if self.length > i32::MAX as usize {
            return Err(Error::new("limit", "a .vox file cannot pass 2 GiB; use larger voxels"));
        }
        [&id[..], &words(&[length as i32, 0])].iter().chain(parts).try_for_each(|part| self.file.append(part))
    }

    fn is_one_model(&self) -> bool {
        self.slab.len() == 1 && self.header.layout.shape[2] <= self.depth
    }

    fn write_slab(&mut self) -> Result<()> {
        let [nx, ny, nz] = self.header.layout.shape;
        for index in 0..self.slab.len() {
            let voxels = std::mem::take(&mut self.slab[index]);
            // A file needs a model, even if the grid is empty.
            if voxels.is_empty() && !(self.centers.is_empty() && self.layers == nz && index + 1 == self.slab.len()) {
                continue;
            }
            let (x, y) = (index % nx.div_ceil(SIDE) * SIDE, index / nx.div_ceil(SIDE) * SIDE);
            let z = (self.layers - 1) / self.depth * self.depth;
            let size = [SIDE.min(nx - x), SIDE.min(ny - y), self.layers - z];
            self.chunk(b"SIZE", &[&words(&size.map(|side| side as i32))])?;
            self.chunk(b"XYZI", &[&words(&[voxels.len() as i32]), voxels.as_flattened()])?;
            let middle = |axis: usize, start: usize, whole: usize| (start + size[axis] / 2) as i64 - (whole / 2) as i64;
            self.centers.push([middle(0, x, nx), middle(1, y, ny), middle(2, z, 0)]);
        }
        Ok(())
    }

    /// Node 0 moves group 1, whose children each move one shape.
    fn write_scene(&mut self) -> Result<()> {
        let children: Vec<i32> = (0..self.centers.len() as i32).map(|model| 2 + 2 * model).collect();
        self.chunk(b"nTRN", &[&words(&[0, 0, 1, -1, -1, 1, 0])])?;
        self.chunk(b"nGRP", &[&words(&[1, 0, children.len() as i32]), &words(&children)])?;
        for (model, node) in children.into_iter().enumerate() {
            let place = self.centers[model].map(|coordinate| coordinate.to_string()).join(" ");
            let frame = [&words(&[1, 2]), b"_t".as_slice(), &words(&[place.len() as i32]), place.as_bytes()].concat();
            self.chunk(b"nTRN", &[&words(&[node, 0, node + 1, -1, 0, 1]), &frame])?;
            self.chunk(b"nSHP", &[&words(&[node + 1, 0, 1, model as i32, 0])])?;
        }
        Ok(())
    }
}

impl GridWriter for Vox {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let ([nx, ny, nz], element) = (self.header.layout.shape, self.header.field.element());
        for index in (0..nx * ny).filter(|&index| element.label(layer, index) != 0) {
            let (x, y, color) =
                (index % nx, index / nx, rank(&self.entries, element.label(layer, index))? % COLORS + 1);
            let voxel = [x % SIDE, y % SIDE, self.layers % self.depth, color].map(|number| number as u8);
            self.slab[y / SIDE * nx.div_ceil(SIDE) + x / SIDE].push(voxel);
        }
        self.layers += 1;
        if self.layers.is_multiple_of(self.depth) || self.layers == nz { self.write_slab() } else { Ok(()) }
    }

    fn warnings(&self) -> Vec<String> {
        let ([x, y, z], size) = (self.header.layout.shape, self.header.layout.size);
        let faults = [
            (self.entries.len() > COLORS, "a .vox file has 255 colours, so some values share one"),
            (x.max(y).max(2 * z) > WORLD, "MagicaVoxel shows only 2000 × 2000 × 1000 voxels of a .vox file"),
            (size.max_element() > size.min_element() * 1.001, "a .vox file shows every voxel as a cube"),
        ];
        faults.iter().filter(|fault| fault.0).map(|fault| fault.1.into()).collect()
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        if !self.is_one_model() {
            self.write_scene()?;
        }
        let palette: Vec<[u8; 4]> =
            (1..=256).map(|color| label_color(color.into())).map(|[r, g, b]| [r, g, b, 255]).collect();
        self.chunk(b"RGBA", &[palette.as_flattened()])?;
        self.file.patch(16, &words(&[self.length as i32]))?;
        closed([self.file])
    }
}
