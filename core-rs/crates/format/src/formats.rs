//! The table of file formats. A file is read by its content and written by its extension.

use std::io::{self, Write};
use std::path::Path;

use bytes::Bytes;

use crate::store::{read_steadily, replace_file};
use crate::{Database, Error, Result, asc, meshes, v4, v5};

/// The only format that is edited in place.
pub(crate) const V5: &str = "v5";

struct Reader {
    name: &'static str,
    recognises: fn(&[u8]) -> bool,
    /// Takes the contents, and the path beside which data files are sought.
    read: fn(Bytes, Option<&Path>) -> Result<Database>,
}

/// Writes a whole database, and returns a warning for each thing that the format cannot hold.
type Writer = fn(&Database, &mut dyn Write) -> io::Result<Vec<String>>;

/// The first that recognises a file reads it.
const READERS: &[Reader] = &[
    Reader { name: V5, recognises: |file| file.starts_with(&v5::HEADER), read: |file, _| Ok(v5::read(file)?.0) },
    Reader { name: "v4", recognises: v4::recognises, read: |file, path| v4::read(&file, path) },
    Reader { name: "asc", recognises: asc::recognises, read: |file, path| asc::read(&file, path) },
];

const WRITERS: &[(&str, Writer)] = &[
    ("g", |database, out| v5::write(&database.in_file_order(), out).map(|_| Vec::new())),
    ("asc", asc::write),
    ("stl", |database, out| meshes::write(database, out, billet_mesh::stl::write)),
    ("obj", |database, out| meshes::write(database, out, billet_mesh::obj::write)),
    ("ply", |database, out| meshes::write(database, out, billet_mesh::ply::write)),
];

impl Database {
    /// Reads a file of any known format, and keeps no hold on it.
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse_file(read_steadily(path)?.into(), path)
    }

    /// Reads a database of any known format from memory.
    pub fn parse(file: Bytes) -> Result<Self> {
        Self::parse_near(file, None)
    }

    pub(crate) fn parse_file(file: Bytes, path: &Path) -> Result<Self> {
        if meshes::is_mesh(path) && !file.starts_with(&v5::HEADER) {
            return Self::parse_mesh(&file, path, 1.0);
        }
        Ok(Self::parse_near(file, Some(path)).map_err(|error| error.about(path.display()))?.located(path))
    }

    fn parse_near(file: Bytes, path: Option<&Path>) -> Result<Self> {
        let unknown = || Error::format(if file.is_empty() { "the file is empty" } else { "not a BRL-CAD database" });
        let reader = READERS.iter().find(|reader| (reader.recognises)(&file)).ok_or_else(unknown)?;
        Ok(Self { format: Some(reader.name), ..(reader.read)(file, path)? })
    }

    pub(crate) fn located(self, path: &Path) -> Self {
        Self { path: Some(std::path::absolute(path).unwrap_or_else(|_| path.into())), ..self }
    }

    /// Writes a whole file in the format that its extension names. Returns warnings about what was left out.
    pub fn save_as(&self, path: &Path) -> Result<Vec<String>> {
        let extension = path.extension().unwrap_or_default();
        let Some((_, write)) = WRITERS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)) else {
            let known = WRITERS.iter().map(|(known, _)| format!(".{known}")).collect::<Vec<_>>().join(" or ");
            return Err(Error::invalid(format!(
                "cannot tell the format of {}: end its name in {known}",
                path.display()
            )));
        };
        replace_file(path, |out| write(self, out))
    }
}
