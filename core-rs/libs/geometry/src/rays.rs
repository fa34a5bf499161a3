//! Shotlines, point queries, radiographs and the shielding around points.

use billet_abi::{Call, Entry, Failure, Handles, HugePages, Result, calls};
use billet_analysis::rays::{
    Columns, Doubts, Exposure, Lattice, PointShielding, Rays, Sectors, Shotlines, expose, regions_at, shielding,
};
use serde::Deserialize;
use ts_rs::TS;

use crate::database::wire::Names;
use crate::scene::scene;

static TRACED: Handles<Shotlines> = Handles::new("batch of shotlines");

pub const CALLS: &[Entry] = calls![
    ("rays.trace", trace),
    ("rays.fill", fill),
    ("rays.release", |handle: u64, _| Ok(TRACED.remove(handle).is_some())),
    ("rays.solidNames", |handle: u64, _| Ok(Names(scene(handle)?.solid_names().to_vec()))),
    ("rays.locate", locate),
    ("rays.expose", radiograph),
    ("rays.sector", sector),
    ("rays.readRows", read_rows),
];

/// A scene, and the threads to trace it on.
#[derive(Deserialize, TS)]
struct Work {
    scene: u64,
    threads: Option<usize>,
}

/// The rays are those of the grid, with its columns and rows, or else those of the first buffer.
#[derive(Deserialize, TS)]
struct Shot {
    grid: Option<(Lattice, [usize; 2])>,
}

impl Shot {
    fn rays<'a>(&self, list: &'a [u8]) -> Rays<'a> {
        self.grid.map_or(Rays::List(list.as_chunks().0), |(lattice, counts)| Rays::Grid(lattice, counts))
    }
}

/// Answers with a handle for [`fill`], and the numbers of rays, hits and overlaps.
fn trace((work, shot): (Work, Shot), call: &mut Call) -> Result<(u64, [usize; 3])> {
    let [list] = call.take_buffers()?;
    let traced = Shotlines::trace(scene(work.scene)?, shot.rays(list), &call.control(work.threads))?;
    let counts = traced.counts();
    Ok((TRACED.insert(traced), counts))
}

/// Takes the rays again, and then the arrays of [`Columns`].
fn fill((work, shot, handle): (Work, Shot, u64), call: &mut Call) -> Result<()> {
    let [list, mut arrays @ ..] = call.take_buffers::<14>()?;
    arrays.iter_mut().for_each(|array| HugePages::ask_for(array));
    TRACED.get(handle)?.fill(shot.rays(list), Columns(arrays), &call.control(work.threads))
}

/// Takes the points, and fills the second buffer with their regions.
fn locate(work: Work, call: &mut Call) -> Result<()> {
    let [points, regions] = call.take_buffers()?;
    if points.len() != 6 * regions.len() {
        return Err(Failure::new("internal", "the array does not fit the points"));
    }
    regions_at(&*scene(work.scene)?, points.as_chunks().0, regions.as_chunks_mut().0, &call.control(work.threads))
}

/// Fills the buffer; see [`expose`].
fn radiograph((work, exposure): (Work, Exposure), call: &mut Call) -> Result<Doubts> {
    let [values] = call.take_buffers()?;
    HugePages::ask_for(values);
    expose(&*scene(work.scene)?, &exposure, values.as_chunks_mut().0, &call.control(work.threads))
}

/// Takes the points, and the two arrays that [`shielding`] fills.
fn sector((work, sectors): (Work, Sectors), call: &mut Call) -> Result<Vec<PointShielding>> {
    let [points, kept @ ..] = call.take_buffers::<3>()?;
    let kept = kept.map(|array| array.as_chunks_mut().0);
    shielding(&*scene(work.scene)?, points.as_chunks().0, &sectors, kept, &call.control(work.threads))
}

/// Takes the bytes of a `.npy` file with so many columns, and gives its rows.
fn read_rows(columns: usize, call: &mut Call) -> Result<()> {
    let [file] = call.take_buffers()?;
    call.returned = vec![billet_grid::read_rows(file, columns)?];
    Ok(())
}
