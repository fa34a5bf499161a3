//! Gzips a chunk a layer at a time. Each layer is deflated on its own and ends on a byte boundary, so the pieces join
//! into one stream, only compressed bytes are kept, and an empty layer is a copy of one that was made once.

use crc32fast::Hasher;
use flate2::{Compress, Compression, FlushCompress};

use super::array::Array;

/// Deflate, no name and no time, from an unknown system.
const GZIP_START: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
/// An empty block, marked as the last.
const DEFLATE_END: [u8; 2] = [3, 0];

/// Some layers of a chunk.
#[derive(Clone, Default)]
pub struct Piece {
    deflated: Vec<u8>,
    checksum: Hasher,
}

impl Piece {
    fn new(values: &[u8], compressor: &mut Compress) -> Self {
        let (mut deflated, mut checksum) = (Vec::with_capacity(2 * values.len() + 1024), Hasher::new());
        compressor.reset();
        compressor.compress_vec(values, &mut deflated, FlushCompress::Sync).expect("deflating into memory cannot fail");
        assert_eq!(compressor.total_in(), values.len() as u64, "deflate never doubles its input");
        checksum.update(values);
        Self { deflated, checksum }
    }

    fn extend(&mut self, next: &Self) {
        self.deflated.extend(&next.deflated);
        self.checksum.combine(&next.checksum);
    }
}

/// One thread's working memory.
#[derive(Default)]
pub struct Scratch(Option<Compress>, Vec<u8>);

/// Makes the chunks of one array.
pub struct Packer {
    /// Bytes in a row of the grid, and in a row of a chunk.
    row_bytes: [usize; 2],
    rows: usize,
    layers: usize,
    empty_layer: Piece,
}

impl Packer {
    pub fn new(array: &Array) -> Self {
        let row_bytes = [array.layout.shape[0], array.chunk[0]].map(|voxels| voxels.saturating_mul(array.sample.bytes));
        let empty_layer =
            Piece::new(&vec![0; row_bytes[1] * array.chunk[1]], &mut Compress::new(Compression::best(), false));
        Self { row_bytes, rows: array.chunk[1], layers: array.chunk[2], empty_layer }
    }

    /// Adds chunk (i, j)'s part of `layer` to `chunk`.
    pub fn add(&self, chunk: &mut Piece, [i, j, _]: [usize; 3], layer: &[u8], Scratch(compressor, tile): &mut Scratch) {
        let [whole, part] = self.row_bytes;
        let rows = layer
            .chunks(whole)
            .skip(j * self.rows)
            .take(self.rows)
            .map(|row| &row[i * part..whole.min((i + 1) * part)]);
        if rows.clone().all(|row| row.iter().fold(0, |any, byte| any | byte) == 0) {
            return chunk.extend(&self.empty_layer);
        }
        tile.clear();
        tile.resize(part * self.rows, 0);
        tile.chunks_mut(part).zip(rows).for_each(|(place, row)| place[..row.len()].copy_from_slice(row));
        chunk.extend(&Piece::new(tile, compressor.get_or_insert_with(|| Compress::new(Compression::fast(), false))));
    }

    /// The file of a chunk of which `filled` layers have been added.
    pub fn finish(&self, mut chunk: Piece, filled: usize) -> Vec<u8> {
        (filled..self.layers).for_each(|_| chunk.extend(&self.empty_layer));
        let end =
            [chunk.checksum.finalize(), (self.row_bytes[1] * self.rows * self.layers) as u32].map(u32::to_le_bytes);
        [&GZIP_START[..], &chunk.deflated, &DEFLATE_END, end.as_flattened()].concat()
    }

    pub fn empty_chunk(&self) -> Vec<u8> {
        self.finish(Piece::default(), 0)
    }
}
