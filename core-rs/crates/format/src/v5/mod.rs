//! The v5 container: a run of records, each a multiple of 8 bytes long.

pub(crate) mod journal;
mod numbers;
pub(crate) mod record;

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use foldhash::HashMap;

pub(crate) use numbers::{Cursor, Width};
use record::{Content, Damage, Record};

use crate::directory::Directory;
use crate::{Database, Error, GLOBAL, Name, Object, Result};

/// The first record of every file.
pub const HEADER: [u8; 8] = [0x76, 1, 0, 0, 0, 0, 1, 0x35];

/// A run of bytes in a file.
pub(crate) type Extent = Range<u64>;

/// Where everything is in a file.
#[derive(Default)]
pub(crate) struct Layout {
    pub places: Vec<(Name, Extent)>,
    pub holes: Vec<Extent>,
    /// Where the last record ends.
    pub length: u64,
    /// The objects that are stored under a name that another has taken.
    pub renamed: Vec<Name>,
    /// The writes that would finish an interrupted commit.
    pub patches: Vec<journal::Patch>,
}

/// Reads a file as it would be had its last commit run to the end.
pub(crate) fn read(file: Bytes) -> Result<(Database, Layout)> {
    let (database, layout) = scan(&file)?;
    let Some(finished) = journal::finish(&file, &layout.holes) else { return Ok((database, layout)) };
    let (database, layout) = scan(&finished.file)?;
    Ok((database, Layout { patches: finished.patches, ..layout }))
}

fn scan(file: &Bytes) -> Result<(Database, Layout)> {
    let mut database = Database { objects: Directory::with_capacity(record::count_named(file)), ..Database::default() };
    let (file, mut layout, mut repeated) = (&Arc::new(file.clone()), Layout::default(), Vec::new());
    while layout.length < file.len() as u64 {
        let offset = layout.length;
        let record = match Record::read(file, offset as usize) {
            Ok(record) => record,
            // As BRL-CAD does, overlook a few stray bytes, such as a line end.
            Err(Damage::Garbled) if file.len() - (offset as usize) < 6 => break,
            Err(damage) => {
                return Err(Error::format(format!("{damage} at byte {offset}; `billet repair` can salvage the rest")));
            }
        };
        layout.length += record.length as u64;
        match record.content {
            Content::Object(object) => match (object.name.clone(), database.objects.add(object)) {
                (_, Some((_, object))) => repeated.push((object, offset..layout.length)),
                (name, None) => layout.places.push((name, offset..layout.length)),
            },
            Content::Free => layout.holes.push(offset..layout.length),
            Content::Other => {}
        }
    }
    let mut repeats = HashMap::default();
    for (object, extent) in repeated {
        let name = database.admit(object, &mut repeats);
        layout.renamed.push(name.clone());
        layout.places.push((name, extent));
    }
    Ok((database, layout))
}

/// Writes a whole file, with no holes.
pub(crate) fn write(objects: &[&Object], out: &mut dyn Write) -> io::Result<Layout> {
    out.write_all(&HEADER)?;
    let (mut layout, mut record) = (Layout { length: HEADER.len() as u64, ..Layout::default() }, Vec::new());
    for object in objects {
        record.clear();
        object.write(&mut record);
        out.write_all(&record)?;
        layout.places.push((object.name.clone(), layout.length..layout.length + record.len() as u64));
        layout.length += record.len() as u64;
    }
    Ok(layout)
}

impl Database {
    /// Every object in the order in which a new file gets them.
    pub(crate) fn in_file_order(&self) -> Vec<&Object> {
        self.get(GLOBAL).into_iter().chain(self.sorted(|object| &*object.name != GLOBAL)).collect()
    }
}
