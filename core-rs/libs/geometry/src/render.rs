//! Pictures of scenes.

use std::sync::{Mutex, PoisonError};

use billet_abi::{Call, Entry, Result, calls};
use billet_render::{LitScene, Settings};
use billet_trace::run_units;
use serde::Deserialize;
use ts_rs::TS;

use crate::database::with_database;
use crate::scene::scene;

/// Rows that one thread converts at a time.
const BAND: usize = 256;

pub const CALLS: &[Entry] = calls![("render.run", run), ("render.rgb", rgb)];

#[derive(Deserialize, TS)]
struct Picture {
    scene: u64,
    /// Absent once the database is closed; then no texture can be found.
    database: Option<u64>,
    settings: Settings,
    threads: Option<usize>,
}

/// Fills the buffer with RGBA pixels, and answers with the warnings.
fn run(Picture { scene: handle, database, settings, threads }: Picture, call: &mut Call) -> Result<Vec<String>> {
    let (scene, [pixels]) = (scene(handle)?, call.take_buffers()?);
    let lit_scene = match database {
        Some(database) => with_database(database, |database| Ok(LitScene::new(&scene, &settings, database)))?,
        None => LitScene::new(&scene, &settings, &billet_format::Database::default()),
    };
    billet_render::render(&lit_scene, pixels, &call.control(threads))?;
    Ok(lit_scene.warnings)
}

#[derive(Deserialize, TS)]
struct Rows {
    width: std::num::NonZeroUsize,
    flip: bool,
}

/// Copies RGBA pixels to the second buffer without their alpha, with the rows reversed if `flip`.
fn rgb(Rows { width, flip }: Rows, call: &mut Call) -> Result<()> {
    let [from, to] = call.take_buffers()?;
    let from = from.as_chunks::<4>().0;
    let last = (from.len() / width).saturating_sub(1);
    let bands = Vec::from_iter(to.as_chunks_mut::<3>().0.chunks_mut(BAND * width.get()).map(Mutex::new));
    // Most of the time goes on the first touch of each page, which threads can share.
    run_units(
        &call.control(None),
        bands.len(),
        || (),
        |(), band| {
            let mut rows = bands[band].lock().unwrap_or_else(PoisonError::into_inner);
            for (row, index) in rows.chunks_exact_mut(width.get()).zip(band * BAND..=last) {
                let source = &from[if flip { last - index } else { index } * width.get()..];
                row.iter_mut().zip(source).for_each(|(pixel, &[red, green, blue, _])| *pixel = [red, green, blue]);
            }
            Ok(())
        },
    )?;
    Ok(())
}
