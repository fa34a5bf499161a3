//! OpenVDB's usual tree: under the root, nodes of 32³ and then 16³ children, over leaves of 8³ voxels.
//!
//! The file lists nodes with z fastest, while layers arrive with z slowest. So leaves wait in a temporary file, and only
//! a list of the blocks that are not empty is kept in memory. A block of one value is a tile, and has no leaf.

use billet_format::Result;
use crc32fast::Hasher;

use crate::{Field, Header, StagedFile};

const SIDE: usize = 8;
const MASK_BYTES: usize = SIDE * SIDE * SIDE / 8;
/// Half the width of a level set's band, in voxels.
const BAND: f64 = 3.0;

/// What a node's inactive values are: all the background, or the background or its negative as a mask says.
const ALL_BACKGROUND: u8 = 0;
const SIGNED_BY_MASK: u8 = 3;

#[derive(Clone, Copy)]
enum Content {
    Tile(f32),
    /// Deep inside a level set.
    Interior,
    /// The place and length in the temporary file of a leaf's buffer, which starts with its mask.
    Leaf(u64, u16),
}

/// 8³ voxels that are not all background.
struct Block {
    /// Its indices among the blocks, along x, y and z.
    place: [u32; 3],
    content: Content,
}

impl Block {
    /// Its place among the children of the root, and of the two nodes above it.
    fn path(&self) -> ([u32; 3], usize, usize) {
        let offset = |shift: u32, bits: u32| {
            self.place.iter().fold(0, |offset, index| offset << bits | (index >> shift & ((1 << bits) - 1)) as usize)
        };
        (self.place.map(|index| index >> 9), offset(4, 5), offset(0, 4))
    }
}

pub(super) struct Tree {
    pub header: Header,
    background: f32,
    /// The layers since the last whole slab of blocks.
    slab: Vec<f32>,
    layers: usize,
    blocks: Vec<Block>,
    spool: StagedFile,
    spooled: u64,
    checksum: Hasher,
    pub active_voxels: u64,
    /// The lowest and highest indices of active voxels.
    pub active_box: [[i32; 3]; 2],
}

fn mask(bits: usize, set: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut mask = vec![0; bits / 8];
    set.into_iter().for_each(|bit| mask[bit / 8] |= 1 << (bit % 8));
    mask
}

/// The values of a node of `count` children or voxels, given those that are active and the places of the interior ones.
fn values(count: usize, active: impl Iterator<Item = f32>, interior: impl Iterator<Item = usize>) -> Vec<u8> {
    let inside = mask(count, interior);
    let mut bytes = vec![ALL_BACKGROUND];
    if inside.iter().any(|&byte| byte != 0) {
        bytes = [SIGNED_BY_MASK].into_iter().chain(inside.iter().map(|byte| !byte)).collect();
    }
    bytes.extend(active.flat_map(f32::to_le_bytes));
    bytes
}

impl Tree {
    pub fn new(header: &Header, spool: StagedFile) -> Self {
        let background =
            if header.field == Field::Sdf { (BAND * header.layout.size.max_element()) as f32 } else { 0.0 };
        let (slab, blocks, checksum, active_box) =
            (Vec::new(), Vec::new(), Hasher::new(), [[i32::MAX; 3], [i32::MIN; 3]]);
        Self {
            header: header.clone(),
            background,
            slab,
            layers: 0,
            blocks,
            spool,
            spooled: 0,
            checksum,
            active_voxels: 0,
            active_box,
        }
    }

    pub fn checksum(&self) -> u32 {
        self.checksum.clone().finalize()
    }

    pub fn add_layer(&mut self, layer: &[u8]) -> Result<()> {
        let ([nx, ny, nz], element, background) =
            (self.header.layout.shape, self.header.field.element(), self.background);
        let limit = if background > 0.0 { background } else { f32::INFINITY };
        self.slab.extend((0..nx * ny).map(|index| (element.read(layer, index) as f32).clamp(-limit, limit)));
        self.layers += 1;
        if !self.layers.is_multiple_of(SIDE) && self.layers < nz {
            return Ok(());
        }
        for (i, j) in (0..ny.div_ceil(SIDE)).flat_map(|j| (0..nx.div_ceil(SIDE)).map(move |i| (i, j))) {
            let rows =
                (0..self.slab.len() / (nx * ny)).flat_map(|z| (j * SIDE..ny.min((j + 1) * SIDE)).map(move |y| (y, z)));
            let row = |(y, z): (usize, usize)| &self.slab[(z * ny + y) * nx..][i * SIDE..nx.min((i + 1) * SIDE)];
            if rows.clone().flat_map(row).all(|&value| value == background) {
                continue;
            }
            let mut voxels = [background; SIDE * SIDE * SIDE];
            for (y, z) in rows {
                row((y, z)).iter().enumerate().for_each(|(x, &value)| voxels[(x * SIDE + y % SIDE) * SIDE + z] = value);
            }
            self.add_block([i, j, (self.layers - 1) / SIDE].map(|index| index as u32), &voxels)?;
        }
        self.slab.clear();
        Ok(())
    }

    fn add_block(&mut self, place: [u32; 3], voxels: &[f32]) -> Result<()> {
        let background = self.background;
        let active = || (0..voxels.len()).filter(|&at| voxels[at].abs() != background);
        for at in active() {
            for (axis, within) in [at / (SIDE * SIDE), at / SIDE % SIDE, at % SIDE].into_iter().enumerate() {
                let (index, [low, high]) = ((place[axis] as usize * SIDE + within) as i32, &mut self.active_box);
                (low[axis], high[axis]) = (low[axis].min(index), high[axis].max(index));
            }
            self.active_voxels += 1;
        }
        let interior = (0..voxels.len()).filter(|&at| background > 0.0 && voxels[at] == -background);
        let buffer =
            [mask(voxels.len(), active()), values(voxels.len(), active().map(|at| voxels[at]), interior)].concat();
        self.checksum.update(place.map(u32::to_le_bytes).as_flattened());
        self.checksum.update(&buffer);
        let content = match voxels.iter().all(|&value| value == voxels[0]) {
            true if voxels[0] == -background => Content::Interior,
            // The tools for level sets expect every active value to be a voxel.
            true if background == 0.0 => Content::Tile(voxels[0]),
            _ => {
                self.spool.append(&buffer)?;
                self.spooled += buffer.len() as u64;
                Content::Leaf(self.spooled - buffer.len() as u64, buffer.len() as u16)
            }
        };
        self.blocks.push(Block { place, content });
        Ok(())
    }

    pub fn write_topology(&mut self, file: &mut StagedFile) -> Result<()> {
        self.blocks.sort_by_cached_key(Block::path);
        let uppers: Vec<&[Block]> = self.blocks.chunk_by(|a, b| a.path().0 == b.path().0).collect();
        // One buffer, the background, no tiles, and the root's children.
        file.append([1, self.background.to_bits(), 0, uppers.len() as u32].map(u32::to_le_bytes).as_flattened())?;
        for upper in uppers {
            let lowers: Vec<&[Block]> = upper.chunk_by(|a, b| a.path().1 == b.path().1).collect();
            file.append(upper[0].path().0.map(|index| (index << 12).to_le_bytes()).as_flattened())?;
            file.append(&mask(1 << 15, lowers.iter().map(|lower| lower[0].path().1)))?;
            file.append(&[mask(1 << 15, []), vec![ALL_BACKGROUND]].concat())?;
            for lower in lowers {
                let places = |wanted: fn(Content) -> bool| {
                    lower.iter().filter(move |it| wanted(it.content)).map(|it| it.path().2)
                };
                let tiles = lower
                    .iter()
                    .filter_map(|it| if let Content::Tile(value) = it.content { Some(value) } else { None });
                file.append(&mask(1 << 12, places(|content| matches!(content, Content::Leaf(..)))))?;
                file.append(&mask(1 << 12, places(|content| matches!(content, Content::Tile(_)))))?;
                file.append(&values(1 << 12, tiles, places(|content| matches!(content, Content::Interior))))?;
                copy_leaves(lower, MASK_BYTES, &mut self.spool, file)?;
            }
        }
        Ok(())
    }

    pub fn write_leaves(&mut self, file: &mut StagedFile) -> Result<()> {
        copy_leaves(&self.blocks, usize::MAX, &mut self.spool, file)
    }
}

/// Copies the start of each leaf's buffer, up to `most` bytes.
fn copy_leaves(blocks: &[Block], most: usize, spool: &mut StagedFile, file: &mut StagedFile) -> Result<()> {
    let mut buffer = Vec::new();
    for block in blocks {
        if let Content::Leaf(offset, length) = block.content {
            buffer.resize(most.min(length.into()), 0);
            spool.read_back(offset, &mut buffer)?;
            file.append(&buffer)?;
        }
    }
    Ok(())
}
