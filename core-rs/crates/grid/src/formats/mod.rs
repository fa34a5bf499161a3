//! One file for each format, and the table that picks one by extension.

mod contact_sheet;
mod npy;

use std::path::Path;

use billet_format::{Error, Result};

use crate::Header;
use crate::legend::WithLegend;

/// Takes a grid layer by layer. Dropping it unfinished leaves no file behind.
pub trait GridWriter: Send {
    /// Takes the next layer: [`Header::layer_bytes`] bytes.
    fn write_layer(&mut self, layer: &[u8]) -> Result<()>;

    /// Completes the output, after the last layer.
    fn finish(self: Box<Self>) -> Result<()>;
}

type Create = fn(&Path, &Header) -> Result<Box<dyn GridWriter>>;

const FORMATS: &[(&str, Create)] = &[(".npy", npy::create), (".png", contact_sheet::create)];

/// Starts writing `path`, in the format that its extension names.
pub fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    header.layout.check()?;
    let name = path.to_string_lossy().to_lowercase();
    let Some((_, create)) = FORMATS.iter().find(|(extension, _)| name.ends_with(extension)) else {
        let known: Vec<&str> = FORMATS.iter().map(|(extension, _)| *extension).collect();
        return Err(Error::invalid(format!(
            "{}: a grid's name must end in one of {}",
            path.display(),
            known.join(" ")
        )));
    };
    let writer = create(path, header)?;
    Ok(if header.legend.is_empty() { writer } else { Box::new(WithLegend::new(writer, path, header)?) })
}
