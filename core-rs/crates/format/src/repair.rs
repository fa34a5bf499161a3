//! Salvages the whole objects of a damaged file.

use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;
use foldhash::HashMap;
use serde::Serialize;
use ts_rs::TS;

use crate::store::{Store, read_steadily};
use crate::v5::record::{Content, Record};
use crate::v5::{Extent, HEADER, journal};
use crate::{Database, Error, GLOBAL, Name, Object, Result, text, v4};

/// What [`repair`] found.
#[derive(Debug, Default, Serialize, TS)]
pub struct Salvage {
    /// The number of objects in the new file, apart from `_GLOBAL`.
    pub objects: usize,
    /// The runs of bytes that held no whole object.
    pub damaged: Vec<Extent>,
    /// The names that are used but were not found.
    #[ts(as = "Vec<String>")]
    pub missing: Vec<Name>,
    /// What else was odd.
    pub warnings: Vec<String>,
}

/// Writes every whole object of the v5 or v4 file `damaged` to the v5 file `output`.
pub fn repair(damaged: &Path, output: &Path, overwrite: bool) -> Result<Salvage> {
    if damaged.canonicalize().is_ok_and(|damaged| output.canonicalize().is_ok_and(|output| output == damaged)) {
        return Err(Error::invalid("the repaired database must go to a new file"));
    }
    let _input = billet_files::Input::hold(damaged);
    let (mut database, damaged_runs) =
        salvage(read_steadily(damaged)?.into(), Some(damaged)).map_err(|error| error.about(damaged.display()))?;
    if database.get(GLOBAL).is_none() {
        database.warnings.push("the title, units and colour table are lost".into());
        database.set_units(1.0)?;
    }
    Store::create(output, &database.in_file_order(), overwrite)?;
    let mut missing: Vec<Name> =
        database.objects().flat_map(Object::references).filter(|name| database.get(name).is_none()).collect();
    missing.sort_unstable_by(|a, b| text::natural_order(a, b));
    missing.dedup();
    Ok(Salvage { objects: database.objects.len() - 1, damaged: damaged_runs, missing, warnings: database.warnings })
}

/// The whole objects of a file, and the runs of bytes that held none.
pub fn salvage(file: Bytes, path: Option<&Path>) -> Result<(Database, Vec<Extent>)> {
    if v4::recognises(&file) {
        return v4::salvage(&file, path);
    }
    let mut found = scan(&file);
    if let Some(finished) = journal::finish(&file, &found.holes) {
        found = scan(&finished.file);
    }
    if found.objects.is_empty() && !file.starts_with(&HEADER) {
        return Err(Error::format("it holds no object of a binary BRL-CAD database"));
    }
    let (mut database, mut repeats) = (Database::default(), HashMap::default());
    found.objects.into_iter().for_each(|object| drop(database.admit(object, &mut repeats)));
    Ok((database, found.damaged))
}

#[derive(Default)]
struct Found {
    objects: Vec<Object>,
    holes: Vec<Extent>,
    damaged: Vec<Extent>,
}

/// Looks for a record at every byte after damage, because bytes may have been lost or added.
fn scan(file: &Bytes) -> Found {
    let (file, mut found, mut offset) = (&Arc::new(file.clone()), Found::default(), 0);
    while offset < file.len() {
        let start = offset as u64;
        let Some(record) = Record::read(file, offset).ok().filter(|record| is_believable(record, &file[offset..]))
        else {
            match found.damaged.last_mut() {
                Some(run) if run.end == start => run.end += 1,
                _ => found.damaged.push(start..start + 1),
            }
            offset += 1;
            continue;
        };
        offset += record.length;
        match record.content {
            Content::Object(object) if is_readable(&object) => found.objects.push(object),
            Content::Object(_) => found.damaged.push(start..offset as u64),
            Content::Free => found.holes.push(start..offset as u64),
            Content::Other => {}
        }
    }
    found
}

/// Tells a record from bytes that happen to have its two marks, which would hide the objects between them.
fn is_believable(record: &Record, bytes: &[u8]) -> bool {
    match &record.content {
        // Its parts fill it, whatever widths were chosen for their lengths.
        Content::Object(object) => record.length <= object.stored_length() + 32,
        Content::Free => bytes[1] & 0x3F == 2 && bytes[2..6] == [0; 4],
        Content::Other => bytes.starts_with(&HEADER),
    }
}

fn is_readable(object: &Object) -> bool {
    match object.kind.word() {
        "comb" => object.combination().is_ok(),
        // BRL-CAD 7.38.2 writes a submodel with no body.
        "unknown" | "attributes" | "binunif" | "submodel" => true,
        _ => !object.solid().is_err_and(|error| error.code == "format"),
    }
}
