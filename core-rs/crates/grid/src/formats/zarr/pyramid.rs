//! OME-Zarr 0.5: a group whose array `0` is the grid, and whose further arrays each halve the one before.
//!
//! A coarse voxel has the mean of its eight, so fills and densities keep their totals at every level. Of labels it has
//! the commonest that is not 0, so that thin walls still show from afar.

use std::path::Path;

use billet_format::Result;
use serde_json::json;

use super::store::{ONLY_SHARD, group_metadata, require_store_or_nothing};
use super::writer::{ArrayWriter, claim};
use crate::formats::{Created, GridWriter};
use crate::staged_file::Staging;
use crate::{Element, Field, Header, Layout};

/// The last level is the first with no side longer than this.
const COARSEST: usize = 64;

struct Level {
    header: Header,
    array: ArrayWriter,
    layers: usize,
    /// A layer that waits for the one above it.
    below: Vec<u8>,
}

struct Pyramid {
    levels: Vec<Level>,
    staging: Staging,
}

pub fn create_pyramid(path: &Path, header: &Header) -> Created {
    require_store_or_nothing(path)?;
    let halved = |Layout { origin, size, shape }: &Layout| {
        let coarser = Layout { origin: *origin, size: 2.0 * size, shape: shape.map(|side| side.div_ceil(2)) };
        shape.iter().any(|&side| side > COARSEST).then_some(coarser)
    };
    let layouts: Vec<Layout> = std::iter::successors(Some(header.layout), halved).collect();
    let dataset = |(level, layout): (usize, &Layout)| {
        let [scale, middle] = [layout.size, layout.first_center()].map(|it| [it.z, it.y, it.x]);
        let steps = json!([{"type": "scale", "scale": scale}, {"type": "translation", "translation": middle}]);
        json!({"path": level.to_string(), "coordinateTransformations": steps})
    };
    let multiscale = json!({
        "name": header.field.name(),
        "axes": (["z", "y", "x"].map(|name| json!({"name": name, "type": "space", "unit": "millimeter"}))),
        "datasets": layouts.iter().enumerate().map(dataset).collect::<Vec<_>>(),
        "type": if header.field.element() == Element::F32 { "mean" } else { "mode" },
    });
    let staging = Staging::folder(path)?;
    let attributes = json!({"ome": {"version": "0.5", "multiscales": [multiscale]}, "fields": [header.field]});
    claim(staging.temporary(), &group_metadata(&attributes))?;
    let level = |(level, layout): (usize, Layout)| {
        let header = Header { layout, ..header.clone() };
        let array = ArrayWriter::open(&staging.temporary().join(level.to_string()), &header, ONLY_SHARD)?;
        Ok(Level { header, array, layers: 0, below: Vec::new() })
    };
    let levels = layouts.into_iter().enumerate().map(level).collect::<Result<_>>()?;
    Ok(Box::new(Pyramid { levels, staging }))
}

/// One layer of the next level, from two of this, or from the last if their number is odd.
fn halve(header: &Header, layers: &[&[u8]]) -> Vec<u8> {
    let ([nx, ny, _], element) = (header.layout.shape, header.field.element());
    let (row_bytes, mut fine) = (nx * element.bytes(), Vec::with_capacity(8));
    let mut coarse = vec![0; nx.div_ceil(2) * ny.div_ceil(2) * element.bytes()];
    for (j, row) in coarse.chunks_mut(nx.div_ceil(2) * element.bytes()).enumerate() {
        let mut rows: Vec<&[u8]> =
            layers.iter().flat_map(|layer| layer.chunks(row_bytes).skip(2 * j).take(2)).collect();
        rows.retain(|row| header.field == Field::Sdf || row.iter().fold(0, |any, byte| any | byte) != 0);
        for (i, voxel) in row.chunks_mut(element.bytes()).enumerate().filter(|_| !rows.is_empty()) {
            fine.clear();
            fine.extend(rows.iter().flat_map(|row| (2 * i..nx.min(2 * i + 2)).map(|x| element.read(row, x))));
            let bits = if element == Element::F32 {
                // Past the grid there is nothing, but no distance is known.
                let count = if header.field == Field::Sdf { fine.len() as f64 } else { 8.0 };
                ((fine.iter().fold(0.0, |sum, value| sum + value) / count) as f32).to_bits()
            } else {
                fine.retain(|&label| label != 0.0);
                fine.sort_by(|a, b| b.total_cmp(a));
                fine.chunk_by(|a, b| a == b).max_by_key(|equal| equal.len()).map_or(0, |equal| equal[0] as u32)
            };
            voxel.copy_from_slice(&bits.to_le_bytes()[..element.bytes()]);
        }
    }
    coarse
}

fn write(levels: &mut [Level], layer: &[u8]) -> Result<()> {
    let Some((level, coarser)) = levels.split_first_mut() else { return Ok(()) };
    level.array.write(level.layers, layer)?;
    level.layers += 1;
    if coarser.is_empty() {
        Ok(())
    } else if level.layers.is_multiple_of(2) {
        write(coarser, &halve(&level.header, &[&level.below, layer]))
    } else if level.layers == level.header.layout.shape[2] {
        write(coarser, &halve(&level.header, &[layer]))
    } else {
        layer.clone_into(&mut level.below);
        Ok(())
    }
}

impl GridWriter for Pyramid {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        write(&mut self.levels, layer)
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        Ok(vec![self.staging])
    }
}
