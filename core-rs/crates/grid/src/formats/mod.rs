//! One file for each format, and the tables that pick one by extension.

mod binvox;
mod contact_sheet;
mod g_boxes;
mod g_file;
mod g_vol;
mod gprmax;
mod hdf5;
mod mcnp;
pub(crate) mod npy;
mod nrrd;
mod png_stack;
mod raw;
mod stl;
mod vox;
mod vti;
pub(crate) mod zarr;

use std::path::Path;

use billet_format::{Error, Result};
use glam::DVec3;

use crate::legend::WithLegend;
use crate::{Field, Grid, Header};

/// Takes a grid layer by layer. Dropping it unfinished leaves no file behind.
pub trait GridWriter: Send {
    /// Takes the next layer: [`Header::layer_bytes`] bytes.
    fn write_layer(&mut self, layer: &[u8]) -> Result<()>;

    /// What the file will lack, or must be told before it is used.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// Completes the output, after the last layer.
    fn finish(self: Box<Self>) -> Result<()>;
}

type Create = fn(&Path, &Header) -> Result<Box<dyn GridWriter>>;
type Read = fn(&Path) -> Result<Grid>;

const ANY: &[Field] = &[Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density, Field::Sdf];
const UNSIGNED: &[Field] = &[Field::Solid, Field::Fill, Field::Region, Field::Material, Field::Density];
const WHOLE: &[Field] = &[Field::Solid, Field::Region, Field::Material];
const MATERIALS: &[Field] = &[Field::Material, Field::Solid];

/// Each extension, the fields that its format can hold, and its writer. The first that fits a name is used.
const WRITERS: &[(&str, &[Field], Create)] = &[
    (".npy", ANY, npy::create),
    (".raw", ANY, raw::create),
    (".vti", ANY, vti::create),
    (".nrrd", ANY, nrrd::create),
    (".zarr", ANY, zarr::create),
    (".png", UNSIGNED, png_stack::create),
    (".binvox", WHOLE, binvox::create),
    (".vox", WHOLE, vox::create),
    (".stl", WHOLE, stl::create),
    (".mcnp", MATERIALS, mcnp::create),
    (".inp", MATERIALS, mcnp::create),
    (".i", MATERIALS, mcnp::create),
    (".h5", WHOLE, gprmax::create),
    (".hdf5", WHOLE, gprmax::create),
    (".vol.g", WHOLE, g_vol::create),
    (".g", WHOLE, g_boxes::create),
];

const READERS: &[(&str, Read)] = &[(".npy", npy::read), (".nrrd", nrrd::read), (".zarr", zarr::read)];

/// The row of `table` for `path`.
fn choose<'t, T>(table: &'t [T], extension: fn(&T) -> &'static str, path: &Path) -> Result<&'t T> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    table.iter().find(|row| name.ends_with(extension(row))).ok_or_else(|| {
        let known: Vec<&str> = table.iter().map(extension).collect();
        Error::invalid(format!("{}: a grid's name must end in one of {}", path.display(), known.join(" ")))
    })
}

/// Starts writing `path`, in the format that its extension names.
pub fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    header.check()?;
    if header.edges.is_some() {
        return Err(Error::invalid(format!("{} cannot hold a graded grid", path.display())));
    }
    let (extension, fields, create) = choose(WRITERS, |row| row.0, path)?;
    if !fields.contains(&header.field) {
        let (field, fit) =
            (header.field.name(), fields.iter().map(|field| field.name()).collect::<Vec<_>>().join(" or "));
        return Err(Error::invalid(format!("a {extension} file cannot hold the {field} field; use {fit}")));
    }
    let writer = create(path, header)?;
    let stem = png_stack::numbered(path, |_| "slices".into()).filter(|_| *extension == ".png");
    Ok(if header.legend.is_empty() {
        writer
    } else {
        Box::new(WithLegend::new(writer, stem.as_deref().unwrap_or(path), header)?)
    })
}

/// Loads a whole grid.
pub fn read(path: &Path) -> Result<Grid> {
    let (_, read) = choose(READERS, |row| row.0, path)?;
    path.metadata().map_err(|cause| Error::io("read", path, &cause))?;
    read(path).map_err(|error| error.about(path.display()))
}

/// Three numbers and what goes between them.
fn joined(vector: DVec3, separator: &str) -> String {
    vector.to_array().map(|number| number.to_string()).join(separator)
}

fn open(path: &Path) -> Result<std::io::BufReader<std::fs::File>> {
    std::fs::File::open(path).map(std::io::BufReader::new).map_err(|cause| Error::io("read", path, &cause))
}
