//! A BRL-CAD database of boxes. Runs along x that match are merged along y, and then those rectangles along z.

use std::collections::BTreeMap;
use std::path::Path;

use billet_format::Result;
use billet_solid::types::Arb8;
use billet_solid::{Bounds, Solid};

use super::g_file::GFile;
use super::{Created, GridWriter};
use crate::Header;
use crate::legend::rank;
use crate::staged_file::Staging;

/// Things that are still growing along an axis, and where each began.
struct Growing<T>(BTreeMap<T, usize>);

impl<T: Ord> Growing<T> {
    /// Moves on to position `at`, where `present` are found, and returns those that ended before it.
    fn advance(&mut self, at: usize, present: Vec<T>) -> BTreeMap<T, usize> {
        let continued = present.into_iter().map(|item| {
            let start = self.0.remove(&item).unwrap_or(at);
            (item, start)
        });
        let continued = continued.collect();
        std::mem::replace(&mut self.0, continued)
    }
}

/// A value, and its range of x.
type Run = (u32, [usize; 2]);
/// A run, and its range of y.
type Rectangle = (Run, [usize; 2]);

struct Boxes {
    file: GFile,
    growing: Growing<Rectangle>,
    z: usize,
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    Ok(Box::new(Boxes { file: GFile::create(path, header)?, growing: Growing(BTreeMap::new()), z: 0 }))
}

impl Boxes {
    fn runs(&self, row: &[u8]) -> Vec<Run> {
        let (element, mut runs) = (self.file.header.field.element(), Vec::<Run>::new());
        for x in 0..row.len() / element.bytes() {
            match (element.label(row, x), runs.last_mut()) {
                (0, _) => {}
                (value, Some((last, [_, end]))) if *last == value && *end == x => *end += 1,
                (value, _) => runs.push((value, [x, x + 1])),
            }
        }
        runs
    }

    fn advance(&mut self, rectangles: Vec<Rectangle>) -> Result<()> {
        for (((value, x), y), z) in self.growing.advance(self.z, rectangles) {
            let layout = &self.file.header.layout;
            let corners =
                Bounds { min: layout.corner([x[0], y[0], z]), max: layout.corner([x[1], y[1], self.z]) }.corners();
            // The order in which MGED makes an rpp.
            let points = [1, 3, 7, 5, 0, 2, 6, 4].map(|corner| corners[corner]);
            self.file.add(rank(&self.file.entries, value)?, &Solid::Arb8(Arb8 { points }))?;
        }
        self.z += 1;
        Ok(())
    }
}

impl GridWriter for Boxes {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let (mut growing, mut rectangles) = (Growing(BTreeMap::new()), Vec::new());
        let rows = layer.chunks(layer.len() / self.file.header.layout.shape[1]).chain([[].as_slice()]);
        for (y, row) in rows.enumerate() {
            rectangles.extend(growing.advance(y, self.runs(row)).into_iter().map(|(run, start)| (run, [start, y])));
        }
        self.advance(rectangles)
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        self.advance(Vec::new())?;
        self.file.finish()
    }
}
