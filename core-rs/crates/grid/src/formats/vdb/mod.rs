//! OpenVDB: a sparse grid of floats for each field, whose index (0, 0, 0) is the middle of the first voxel.
//!
//! A distance field is a level set with a narrow band; any other is a fog volume, in which empty voxels are inactive.

mod tree;

use std::io::Seek;
use std::path::Path;

use billet_format::{Error, Result};
use glam::DVec3;

use self::tree::Tree;
use super::{Created, GridWriter, closed};
use crate::staged_file::Staging;
use crate::{Field, Header, StagedFile};

/// The magic number, version 224 of the format, release 10.0 of the library, and that grids have offsets.
const START: [u8; 21] = *b" BDV\0\0\0\0\xe0\0\0\0\x0a\0\0\0\0\0\0\0\x01";
/// Only active values are stored.
const MASK_COMPRESSION: u32 = 2;
/// Floats hold every whole number up to here.
const MAX_LABEL: u32 = 1 << 24;

struct Vdb {
    file: StagedFile,
    trees: Vec<Tree>,
    turn: usize,
}

pub(super) fn create(path: &Path, headers: &[Header]) -> Created {
    if let Some(entry) = headers.iter().flat_map(|header| &header.legend).find(|entry| entry.value > MAX_LABEL) {
        return Err(Error::new("limit", format!("a .vdb file holds labels up to {MAX_LABEL}, not {}", entry.value)));
    }
    let trees = headers.iter().map(|header| Ok(Tree::new(header, StagedFile::create(path)?))).collect::<Result<_>>()?;
    Ok(Box::new(Vdb { file: StagedFile::create(path)?, trees, turn: 0 }))
}

fn counted(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    [&(bytes.as_ref().len() as u32).to_le_bytes(), bytes.as_ref()].concat()
}

/// What precedes a grid's tree: its metadata and its transform.
fn description(tree: &Tree) -> Vec<u8> {
    let Header { layout, field, .. } = &tree.header;
    let class = if *field == Field::Sdf { "level set" } else { "fog volume" };
    let [low, high] = tree.active_box.map(|corner| corner.map(i32::to_le_bytes).concat());
    let metadata: [(&str, &str, Vec<u8>); 6] = [
        ("class", "string", class.into()),
        ("file_bbox_max", "vec3i", high),
        ("file_bbox_min", "vec3i", low),
        ("file_voxel_count", "int64", tree.active_voxels.to_le_bytes().into()),
        ("name", "string", field.name().into()),
        ("units", "string", "mm".into()),
    ];
    let mut bytes = [MASK_COMPRESSION, metadata.len() as u32].map(u32::to_le_bytes).concat();
    bytes.extend(
        metadata.iter().flat_map(|(name, kind, value)| [counted(name), counted(kind), counted(value)].concat()),
    );
    let (size, cubic) = (layout.size, layout.size == DVec3::splat(layout.size.x));
    bytes.extend(counted(if cubic { "UniformScaleTranslateMap" } else { "ScaleTranslateMap" }));
    let map = [layout.first_center(), size, size, 1.0 / size, 1.0 / (size * size), 0.5 / size];
    bytes.extend(map.iter().flat_map(DVec3::to_array).flat_map(f64::to_le_bytes));
    bytes
}

impl GridWriter for Vdb {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.trees[self.turn].add_layer(layer)?;
        self.turn = (self.turn + 1) % self.trees.len();
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        let Self { mut file, trees, .. } = *self;
        // Readers tell files apart by this identifier. It follows from the values, so equal jobs give equal files.
        let values = crc32fast::hash(&trees.iter().flat_map(|tree| tree.checksum().to_le_bytes()).collect::<Vec<_>>());
        let places = crc32fast::hash(&trees.iter().flat_map(description).collect::<Vec<_>>());
        let identifier = format!("{values:08x}-0000-8000-8000-0000{places:08x}");
        file.append(&[&START, identifier.as_bytes(), &[0; 4], &(trees.len() as u32).to_le_bytes()].concat())?;
        let position = |file: &mut StagedFile| file.file().stream_position().map_err(|cause| file.error(&cause));
        for mut tree in trees {
            file.append(&[tree.header.field.name(), "Tree_float_5_4_3", ""].map(counted).concat())?;
            let offsets = position(&mut file)?;
            file.append(&[&[0; 24][..], &description(&tree)].concat())?;
            tree.write_topology(&mut file)?;
            let blocks = position(&mut file)?;
            tree.write_leaves(&mut file)?;
            let end = position(&mut file)?;
            file.patch(offsets, [offsets + 24, blocks, end].map(u64::to_le_bytes).as_flattened())?;
            file.patch(end, &[])?;
        }
        closed([file])
    }
}
