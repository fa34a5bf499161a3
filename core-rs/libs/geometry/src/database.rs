//! Opening and closing databases, their settings and their transactions.

pub mod objects;
pub mod wire;

use std::path::PathBuf;
use std::sync::Arc;

use billet_abi::{Call, Entry, Handles, Partial, Result, calls};
use billet_format::{Access, ColorRange, Database, Editor, ReadOptions, Salvage, UNITS};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

static DATABASES: Handles<Arc<Editor>> = Handles::new("database");

pub const CALLS: &[Entry] = calls![
    ("database.begin", |handle: u64, _| DATABASES.get(handle).map(|editor| editor.begin())),
    ("database.commit", |handle: u64, _| DATABASES.get(handle)?.commit()),
    ("database.rollback", |handle: u64, _| DATABASES.get(handle).map(|editor| editor.rollback())),
    ("database.undo", |handle: u64, _| DATABASES.get(handle)?.undo()),
    ("database.redo", |handle: u64, _| DATABASES.get(handle)?.redo()),
    ("database.flush", |handle: u64, _| DATABASES.get(handle)?.flush()),
    ("database.compact", |handle: u64, _| DATABASES.get(handle)?.compact()),
    ("database.open", open),
    ("database.create", create),
    ("database.close", |handle: u64, _| DATABASES.remove(handle).map_or(Ok(()), |editor| editor.close())),
    ("database.saveAs", save_as),
    ("database.repair", repair),
    ("database.title", |handle: u64, _| with_database(handle, |database| Ok(database.title()))),
    ("database.units", |handle: u64, _| with_database(handle, |database| Ok(database.units()))),
    ("database.unitTable", |(): (), _| Ok(UNITS.iter().map(|&(mm, names)| (mm, names.to_vec())).collect::<Vec<_>>())),
    ("database.colorTable", |handle: u64, _| with_database(handle, |database| Ok(database.color_table()))),
    ("database.configure", |(handle, settings): (u64, Settings), _| edit(handle, |database| settings.apply(database))),
];

/// Runs `action` on the database behind `handle`. Edits wait until it returns.
pub fn with_database<T>(handle: u64, action: impl FnOnce(&Database) -> Result<T>) -> Result<T> {
    action(&DATABASES.get(handle)?.read())
}

/// Runs `action` as one transaction.
pub fn edit<T>(handle: u64, action: impl FnOnce(&mut Database) -> Result<T>) -> Result<T> {
    DATABASES.get(handle)?.edit(action)
}

fn writing(batch: bool) -> Access {
    if batch { Access::Batched } else { Access::Immediate }
}

/// A database that has just been opened.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct OpenedDatabase {
    handle: u64,
    read_only: bool,
    format: &'static str,
    tight: bool,
    warnings: Vec<String>,
}

fn opened(editor: Arc<Editor>) -> OpenedDatabase {
    let (handle, database) = (DATABASES.insert(editor.clone()), editor.read());
    OpenedDatabase {
        handle,
        read_only: editor.is_read_only(),
        format: database.format(),
        tight: database.is_tight_by_default(),
        warnings: database.warnings().into(),
    }
}

fn open(
    (path, read_only, batch, options): (PathBuf, bool, bool, Partial<ReadOptions>),
    call: &mut Call,
) -> Result<OpenedDatabase> {
    let access = if read_only { Access::ReadOnly } else { writing(batch) };
    Editor::open(&path, access, options.0, call.control(None)).map(opened)
}

fn create(
    (path, settings, overwrite, batch): (Option<PathBuf>, Settings, bool, bool),
    _: &mut Call,
) -> Result<OpenedDatabase> {
    let mut database = Database::default();
    settings.apply(&mut database)?;
    Ok(opened(match path {
        Some(path) => Editor::create(&path, database, writing(batch), overwrite)?,
        None => Editor::in_memory(database),
    }))
}

fn save_as((handle, path): (u64, PathBuf), _: &mut Call) -> Result<Vec<String>> {
    with_database(handle, |database| database.save_as(&path))
}

fn repair((damaged, output, overwrite): (PathBuf, PathBuf, bool), _: &mut Call) -> Result<Salvage> {
    billet_format::repair(&damaged, &output, overwrite)
}

/// Changes to what `_GLOBAL` holds.
#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
struct Settings {
    title: Option<String>,
    units: Option<f64>,
    color_table: Option<Vec<ColorRange>>,
}

impl Settings {
    fn apply(self, database: &mut Database) -> Result<()> {
        self.title.map(|title| database.set_title(&title)).transpose()?;
        self.units.map(|units| database.set_units(units)).transpose()?;
        self.color_table.map_or(Ok(()), |rows| database.set_color_table(rows))
    }
}
