//! Pictures of scenes.

use billet_abi::{Call, Failure, Handler, Reply};
use billet_render::{Settings, Stage};
use serde::Deserialize;

use crate::database::{failure, with_database};
use crate::scene::{control, scene};

pub const CALLS: &[(&str, Handler)] = &[("render.run", run), ("render.rgb", rgb)];

/// Fills the buffer with RGBA pixels, and answers with the warnings.
fn run(mut call: Call) -> Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        scene: u64,
        /// Absent once the database is closed; then no texture can be found.
        database: Option<u64>,
        settings: Settings,
        threads: Option<usize>,
    }
    let Request { scene: handle, database, settings, threads } = call.request()?;
    let (scene, [pixels]) = (scene(handle)?, call.take_buffers()?);
    let stage = match database {
        Some(database) => with_database(database, |database| Ok(Stage::new(&scene, &settings, database)))?,
        None => Stage::new(&scene, &settings, &billet_format::Database::default()),
    };
    billet_render::render(&stage, pixels, &control(call.job, threads)).map_err(failure)?;
    Reply::of(&stage.warnings)
}

/// Copies RGBA pixels to the second buffer without their alpha, with the rows reversed if `flip`.
fn rgb(mut call: Call) -> Result<Reply, Failure> {
    #[derive(Deserialize)]
    struct Request {
        width: std::num::NonZeroUsize,
        flip: bool,
    }
    let Request { width, flip } = call.request()?;
    let [from, to] = call.take_buffers()?;
    let mut rows = from.as_chunks::<4>().0.chunks_exact(width.get());
    for row in to.as_chunks_mut::<3>().0.chunks_exact_mut(width.get()) {
        let source = if flip { rows.next_back() } else { rows.next() }.unwrap_or_default();
        row.iter_mut().zip(source).for_each(|(pixel, &[red, green, blue, _])| *pixel = [red, green, blue]);
    }
    Reply::of(&())
}
