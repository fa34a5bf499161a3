//! The table of file formats. A file is written by its extension, and read by that or by its content.

use std::io::{self, Write};
use std::path::Path;

use bytes::Bytes;

use crate::store::replace_file;
use crate::{Control, Database, Error, ReadOptions, Result, Source, asc, assembly, dxf, fastgen, meshes, v4, v5};

/// The only format that is edited in place.
pub(crate) const V5: &str = "v5";

/// A format that can be read.
struct Reader {
    name: &'static str,
    /// A file with one of these is of this format, unless it is v5.
    extensions: &'static [&'static str],
    /// Whether a file with none of the table's extensions is of this format.
    recognises: fn(&[u8]) -> bool,
    /// Whether [`ReadOptions::units`] applies.
    takes_units: bool,
    /// Whether a grid gets the model's own bounds by default, and not those widened to whole millimetres.
    tight: bool,
    read: fn(&Source) -> Result<Database>,
}

impl Reader {
    /// One of BRL-CAD's own formats, which all go by any name and store millimetres.
    const fn native(name: &'static str, recognises: fn(&[u8]) -> bool, read: fn(&Source) -> Result<Database>) -> Self {
        Self { name, extensions: &[], recognises, takes_units: false, tight: false, read }
    }

    /// A format with no reliable mark and no unit, named by its one extension.
    const fn bare_mesh(extensions: &'static [&'static str], read: fn(&Source) -> Result<Database>) -> Self {
        Self { name: extensions[0], extensions, recognises: |_| false, takes_units: true, tight: false, read }
    }

    /// A format of CAD programs, which states its unit.
    const fn cad(
        extensions: &'static [&'static str],
        recognises: fn(&[u8]) -> bool,
        read: fn(&Source) -> Result<Database>,
    ) -> Self {
        Self { name: extensions[0], extensions, recognises, takes_units: true, tight: true, read }
    }

    fn of(Source { bytes, path, .. }: &Source) -> Result<&'static Self> {
        let extension = path.and_then(Path::extension).filter(|_| !bytes.starts_with(&v5::HEADER)).unwrap_or_default();
        let is_named = |reader: &&Self| reader.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known));
        let found = READERS.iter().find(is_named).or_else(|| READERS.iter().find(|reader| (reader.recognises)(bytes)));
        found.ok_or_else(|| match billet_base::recognise(bytes) {
            Some(kind) => Error::format(format!("it is {kind}, not a model that Billet reads")),
            None => Error::format(if bytes.is_empty() { "the file is empty" } else { "not a BRL-CAD database" }),
        })
    }

    fn check(&self, options: ReadOptions) -> Result<()> {
        if options.units.is_none() || self.takes_units {
            return Ok(());
        }
        let takers = READERS.iter().filter(|reader| reader.takes_units).filter_map(|reader| reader.extensions.first());
        let mut takers: Vec<String> = takers.map(|extension| format!(".{extension}")).collect();
        let last = takers.pop().unwrap_or_default();
        Err(Error::invalid(format!("only {} and {last} files take units", takers.join(", "))))
    }
}

/// Writes a whole database, and returns a warning for each thing that the format cannot hold.
type Writer = fn(&Database, &mut dyn Write) -> io::Result<Vec<String>>;

/// The first that recognises a file reads it.
const READERS: &[Reader] = &[
    Reader::native(V5, |file| file.starts_with(&v5::HEADER), |source| Ok(v5::read(source.bytes.clone())?.0)),
    Reader::bare_mesh(&["stl"], |source| meshes::read(source, billet_mesh::stl::read)),
    Reader::bare_mesh(&["obj"], |source| meshes::read(source, billet_mesh::obj::read)),
    Reader::bare_mesh(&["ply"], |source| meshes::read(source, billet_mesh::ply::read)),
    Reader::cad(&["3mf"], |_| false, meshes::read_3mf),
    Reader::cad(&["gltf", "glb"], |file| file.starts_with(b"glTF"), meshes::read_gltf),
    Reader::cad(&["step", "stp", "stpz"], billet_step::recognises, assembly::read_step),
    Reader::cad(&["3dm"], billet_opennurbs::recognises, |source| {
        assembly::load(source, billet_opennurbs::rhino::read(&source.bytes, &source.control)?)
    }),
    Reader::cad(&["iges", "igs"], billet_iges::recognises, |source| {
        assembly::load(source, billet_iges::read(&source.bytes, &source.control)?)
    }),
    Reader::cad(&["dxf"], billet_mesh::dxf::recognises, dxf::read),
    Reader::cad(&["fg4", "fast4", "fg"], fastgen::recognises, fastgen::read),
    Reader::native("v4", v4::recognises, |source| v4::read(&source.bytes, source.path)),
    Reader::native("asc", asc::recognises, |source| asc::read(&source.bytes, source.path)),
];

const WRITERS: &[(&str, Writer)] = &[
    ("g", |database, out| v5::write(&database.in_file_order(), out).map(|_| Vec::new())),
    ("asc", asc::write),
    ("stl", |database, out| meshes::write(database, out, billet_mesh::stl::write)),
    ("obj", |database, out| meshes::write(database, out, billet_mesh::obj::write)),
    ("ply", |database, out| meshes::write(database, out, billet_mesh::ply::write)),
];

impl Database {
    /// Reads a file of any known format, and takes no lock on it.
    pub fn open(path: &Path) -> Result<Self> {
        Self::read(&Source::open(path, ReadOptions::default(), Control::unwatched(None))?)
    }

    /// Reads a database from memory, in any format that can be told by its content.
    pub fn parse(file: Bytes) -> Result<Self> {
        Self::read(&Source::of(file))
    }

    /// Hands a file to the reader of its format. Errors name the file.
    pub fn read(source: &Source) -> Result<Self> {
        let read = Reader::of(source).and_then(|reader| {
            reader.check(source.options)?;
            let database = (reader.read)(source)?;
            source.control.check()?;
            source.named.lock().iter().flat_map(|paths| paths.iter()).for_each(|path| database.note_input(path));
            Ok(Self { format: Some(reader.name), history: Default::default(), ..database })
        });
        let Some(path) = source.path else { return read };
        let named = |error: Error| if error.code == "aborted" { error } else { error.about(path.display()) };
        Ok(read.map_err(named)?.located(path))
    }

    /// Whether a grid of this database gets the model's own bounds by default.
    pub fn is_tight_by_default(&self) -> bool {
        READERS.iter().any(|reader| reader.name == self.format() && reader.tight)
    }

    pub(crate) fn located(mut self, path: &Path) -> Self {
        self.warnings.extend(self.pose_warning());
        self.note_input(path);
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
        let stores_breps = ["g", "asc"].iter().any(|known| extension.eq_ignore_ascii_case(known));
        let lost = if stores_breps { assembly::encode_breps(self) } else { Vec::new() };
        replace_file(path, |out| write(self, out)).map(|warnings| [lost, warnings].concat())
    }
}
