//! One file for each format, and the table that picks one by extension.

mod binvox;
mod contact_sheet;
mod g_boxes;
mod g_file;
mod g_vol;
mod gprmax;
mod hdf5;
pub(crate) mod npy;
mod npz;
mod nrrd;
pub(crate) mod png_stack;
mod raw;
mod sections;
mod smooth_stl;
mod stl;
mod vdb;
mod vox;
mod vtk;
pub(crate) mod zarr;

use std::io::Read as _;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use glam::DVec3;

use self::Maker::{Deck, One, Several};
use crate::decks::{self, Dialect};
use crate::samples::Stored;
use crate::staged_file::Staging;
use crate::{Field, Grid, Header, StagedFile};

/// Takes a grid layer by layer. Dropping it unfinished leaves no file behind.
pub(crate) trait GridWriter: Send {
    /// Takes the next layer: [`Header::layer_bytes`] bytes. With several fields, it takes that of each in turn.
    fn write_layer(&mut self, layer: &[u8]) -> Result<()>;

    /// What the file will lack, or must be told before it is used.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// The files of an earlier grid that must go when this one takes its place.
    fn stale(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Completes its files, after the last layer, still under their temporary names.
    fn finish(self: Box<Self>) -> Result<Vec<Staging>>;
}

type Created = Result<Box<dyn GridWriter>>;
/// Reads the given field, or the first.
type Read = fn(&Path, Option<Field>) -> Result<Stored>;

#[derive(Clone, Copy)]
pub(crate) enum Maker {
    One(fn(&Path, &Header) -> Created),
    Several(fn(&Path, &[Header]) -> Created),
    Deck {
        dialect: fn() -> Box<dyn Dialect>,
        /// Whether it holds mixtures unless told otherwise.
        mixed: bool,
    },
}

pub(crate) struct Format {
    pub extension: &'static str,
    /// Those that it can hold.
    fields: &'static [Field],
    pub maker: Maker,
}

const ANY: &[Field] = &[Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density, Field::Sdf];
const UNSIGNED: &[Field] = &[Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density];
const WHOLE: &[Field] = &[Field::Solid, Field::Region, Field::Material];
const MATERIALS: &[Field] = &[Field::Material, Field::Solid];
const MCNP: Maker = Deck { dialect: decks::mcnp, mixed: false };

const fn format(extension: &'static str, fields: &'static [Field], maker: Maker) -> Format {
    Format { extension, fields, maker }
}

/// The first that fits a name is used.
const WRITERS: &[Format] = &[
    format(".npy", ANY, One(npy::create)),
    format(".npz", ANY, Several(npz::create)),
    format(".raw", ANY, One(raw::create)),
    format(".vti", ANY, Several(vtk::create_image)),
    format(".vtr", ANY, Several(vtk::create_rectilinear)),
    format(".nrrd", ANY, One(nrrd::create)),
    format(".ome.zarr", ANY, One(zarr::create_pyramid)),
    format(".zarr", ANY, Several(zarr::create)),
    format(".vdb", ANY, Several(vdb::create)),
    format(".png", UNSIGNED, One(png_stack::create)),
    format(".binvox", WHOLE, One(binvox::create)),
    format(".vox", WHOLE, One(vox::create)),
    format(".stl", &[Field::Solid, Field::Fill, Field::Region, Field::Material], One(stl::create)),
    format(".xml", MATERIALS, Deck { dialect: decks::openmc, mixed: true }),
    format(".mcnp", MATERIALS, MCNP),
    format(".inp", MATERIALS, MCNP),
    format(".i", MATERIALS, MCNP),
    format(".h5", WHOLE, One(gprmax::create)),
    format(".hdf5", WHOLE, One(gprmax::create)),
    format(".vol.g", WHOLE, One(g_vol::create)),
    format(".g", WHOLE, One(g_boxes::create)),
];

const GRADED: &[&str] = &[".vtr", ".npy", ".npz", ".zarr"];

const READERS: &[(&str, Read)] = &[
    (".npy", npy::read),
    (".npz", npz::read),
    (".raw", raw::read),
    (".mhd", raw::read),
    (".mha", raw::read),
    (".vti", vtk::read),
    (".vtr", vtk::read),
    (".nrrd", nrrd::read),
    (".zarr", zarr::read),
    (".png", png_stack::read),
];

pub(crate) fn ends_in(path: &Path, extension: &str) -> bool {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase().ends_with(extension)
}

fn names<'a>(fields: impl IntoIterator<Item = &'a Field>, separator: &str) -> String {
    fields.into_iter().map(|field| field.name()).collect::<Vec<_>>().join(separator)
}

impl Format {
    /// The one that the extension of `path` names.
    pub fn of(path: &Path) -> Result<&'static Self> {
        WRITERS.iter().find(|format| ends_in(path, format.extension)).ok_or_else(|| {
            let known: Vec<&str> = WRITERS.iter().map(|format| format.extension).collect();
            Error::invalid(format!("{}: a grid's name must end in one of {}", path.display(), known.join(" ")))
        })
    }

    pub fn check_edges(&self, header: &Header) -> Result<()> {
        if header.edges.is_none() || GRADED.contains(&self.extension) {
            return Ok(());
        }
        Err(Error::invalid(format!("a {} file cannot hold a graded grid; use {}", self.extension, GRADED.join(" or "))))
    }

    /// For a format that holds one field: the place of the only one of `headers` that it can hold.
    pub fn choose_one(&self, headers: &[Header]) -> Result<usize> {
        let fit: Vec<usize> = (0..headers.len()).filter(|&place| self.fields.contains(&headers[place].field)).collect();
        let (extension, given) = (self.extension, |word| names(headers.iter().map(|header| &header.field), word));
        match fit[..] {
            [place] => Ok(place),
            [] => Err(Error::invalid(format!(
                "a {extension} file cannot hold the {} field; use {}",
                given(" or "),
                names(self.fields, " or ")
            ))),
            _ => Err(Error::invalid(format!(
                "a {extension} file holds one field, not {}; .vti, .vtr, .zarr, .npz and .vdb hold several",
                given(" and ")
            ))),
        }
    }
}

/// Loads one field of a grid whole: `field`, or the first. A file that does not name its field is taken to hold `field`.
pub fn read(path: &Path, field: Option<Field>) -> Result<Grid> {
    let reader = READERS.iter().find(|row| ends_in(path, row.0));
    if !ends_in(path, ".png") {
        path.metadata().map_err(|cause| Error::io("read", path, &cause))?;
    }
    let known = || format!("Billet loads {}", READERS.iter().map(|row| row.0).collect::<Vec<_>>().join(" "));
    let unknown = || Error::invalid(format!("{}; {}", mistaken(path, "a grid that can be loaded").message, known()));
    let stored = reader.ok_or_else(unknown).and_then(|(_, read)| read(path, field));
    let beside = if ends_in(path, ".mhd") { path.with_extension("raw") } else { path.into() };
    stored.and_then(|stored| stored.into_grid(&beside, field)).map_err(|error| error.about(path.display()))
}

/// The error for a file that is not what was `expected`. It says what the file is, if that can be told.
fn mistaken(path: &Path, expected: &str) -> Error {
    let mut start = Vec::new();
    let _ = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    Error::format(match billet_base::recognise(&start).filter(|&kind| kind != expected) {
        Some(kind) => format!("it is {kind}, not {expected}"),
        None => format!("not {expected}"),
    })
}

/// The place among the `held` arrays of the one for `wanted`, or else of the first.
pub(crate) fn pick(held: &[&str], wanted: Option<Field>) -> Result<usize> {
    let unnamed = held.len() == 1 && Field::named(held[0]).is_none();
    let place = held.iter().position(|name| unnamed || wanted.is_none_or(|field| field.name() == *name));
    place.ok_or_else(|| match wanted {
        Some(field) if !held.is_empty() => {
            Error::new("not-found", format!("it has no {} field, only {}", field.name(), held.join(", ")))
        }
        _ => Error::format("it holds no array of three dimensions"),
    })
}

/// Three numbers and what goes between them.
fn joined(vector: DVec3, separator: &str) -> String {
    vector.to_array().map(|number| number.to_string()).join(separator)
}

/// A number that was converted to another unit, rid of the noise in its last digits.
pub(crate) fn decimal(number: f64) -> f64 {
    format!("{number:.12e}").parse().unwrap_or_default()
}

fn closed(files: impl IntoIterator<Item = StagedFile>) -> Result<Vec<Staging>> {
    files.into_iter().map(StagedFile::close).collect()
}

fn open(path: &Path) -> Result<std::io::BufReader<std::fs::File>> {
    std::fs::File::open(path).map(std::io::BufReader::new).map_err(|cause| Error::io("read", path, &cause))
}
