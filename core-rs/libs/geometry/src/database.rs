//! Opening and closing databases, their settings and their transactions.

pub mod objects;
mod wire;

use std::path::PathBuf;
use std::sync::Arc;

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_format::{Access, ColorRange, Database, Editor, Error, ReadOptions};
use serde::{Deserialize, Serialize};

static DATABASES: Handles<Arc<Editor>> = Handles::new("database");

pub const CALLS: &[(&str, Handler)] = &[
    ("database.begin", |call| infallible(call, Editor::begin)),
    ("database.commit", |call| control(call, Editor::commit)),
    ("database.rollback", |call| infallible(call, Editor::rollback)),
    ("database.undo", |call| control(call, Editor::undo)),
    ("database.redo", |call| control(call, Editor::redo)),
    ("database.flush", |call| control(call, Editor::flush)),
    ("database.compact", |call| control(call, Editor::compact)),
    ("database.open", open),
    ("database.create", create),
    ("database.close", close),
    ("database.saveAs", save_as),
    ("database.repair", repair),
    ("database.settings", settings),
    ("database.unitName", |call| read(call.request()?, |database| Ok(billet_format::unit_name(database.units())))),
    ("database.configure", configure),
];

/// Runs `action` on the database behind `handle`. Edits wait until it returns.
pub fn with_database<T>(handle: u64, action: impl FnOnce(&Database) -> Result<T, Failure>) -> Result<T, Failure> {
    action(&DATABASES.get(handle)?.read())
}

/// Answers with what `action` reads.
pub fn read<T: Serialize>(handle: u64, action: impl FnOnce(&Database) -> Result<T, Error>) -> Result<Reply, Failure> {
    Reply::of(&with_database(handle, |database| action(database).map_err(failure))?)
}

/// Runs `action` as one transaction.
pub fn edit<T: Serialize>(
    handle: u64,
    action: impl FnOnce(&mut Database) -> Result<T, Error>,
) -> Result<Reply, Failure> {
    Reply::of(&DATABASES.get(handle)?.edit(action).map_err(failure)?)
}

/// The failure that reports `error`.
pub fn failure(error: Error) -> Failure {
    Failure::new(error.code, error.message)
}

fn control<T: Serialize>(call: Call, action: fn(&Editor) -> Result<T, Error>) -> Result<Reply, Failure> {
    let editor = DATABASES.get(call.request()?)?;
    Reply::of(&action(&editor).map_err(failure)?)
}

fn infallible(call: Call, action: fn(&Editor)) -> Result<Reply, Failure> {
    let editor = DATABASES.get(call.request()?)?;
    action(&editor);
    Reply::of(&())
}

fn writing(batch: bool) -> Access {
    if batch { Access::Batched } else { Access::Immediate }
}

fn opened(editor: Arc<Editor>) -> Result<Reply, Failure> {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Opened<'a> {
        handle: u64,
        read_only: bool,
        format: &'a str,
        tight: bool,
        warnings: &'a [String],
    }
    let (handle, database) = (DATABASES.insert(editor.clone()), editor.read());
    Reply::of(&Opened {
        handle,
        read_only: editor.is_read_only(),
        format: database.format(),
        tight: database.is_tight_by_default(),
        warnings: database.warnings(),
    })
}

fn open(call: Call) -> Result<Reply, Failure> {
    let (path, read_only, batch, options): (PathBuf, bool, bool, ReadOptions) = call.request()?;
    let access = if read_only { Access::ReadOnly } else { writing(batch) };
    opened(Editor::open(&path, access, options, crate::scene::control(call.job, None)).map_err(failure)?)
}

fn create(call: Call) -> Result<Reply, Failure> {
    let (path, settings, overwrite, batch): (Option<PathBuf>, Settings, bool, bool) = call.request()?;
    let mut database = Database::default();
    settings.apply(&mut database).map_err(failure)?;
    opened(match path {
        Some(path) => Editor::create(&path, database, writing(batch), overwrite).map_err(failure)?,
        None => Editor::in_memory(database),
    })
}

fn close(call: Call) -> Result<Reply, Failure> {
    Reply::of(&DATABASES.remove(call.request()?).map(|editor| editor.close()).transpose().map_err(failure)?)
}

fn save_as(call: Call) -> Result<Reply, Failure> {
    let (handle, path): (u64, PathBuf) = call.request()?;
    read(handle, |database| database.save_as(&path))
}

fn repair(call: Call) -> Result<Reply, Failure> {
    let (damaged, output, overwrite): (PathBuf, PathBuf, bool) = call.request()?;
    Reply::of(&billet_format::repair(&damaged, &output, overwrite).map_err(failure)?)
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    title: Option<String>,
    units: Option<f64>,
    color_table: Option<Vec<ColorRange>>,
}

impl Settings {
    fn apply(self, database: &mut Database) -> Result<(), Error> {
        self.title.map(|title| database.set_title(&title)).transpose()?;
        self.units.map(|units| database.set_units(units)).transpose()?;
        self.color_table.map_or(Ok(()), |rows| database.set_color_table(rows))
    }
}

fn settings(call: Call) -> Result<Reply, Failure> {
    let (handle, key): (u64, &str) = call.request()?;
    read(handle, |database| {
        Ok(Settings {
            title: (key == "title").then(|| database.title()),
            units: (key == "units").then(|| database.units()),
            color_table: (key == "colorTable").then(|| database.color_table()),
        })
    })
}

fn configure(call: Call) -> Result<Reply, Failure> {
    let (handle, settings): (u64, Settings) = call.request()?;
    edit(handle, |database| settings.apply(database))
}
