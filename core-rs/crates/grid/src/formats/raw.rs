//! The bare values, with a MetaImage header (`NAME.mhd`) beside them that says where they lie.

use std::path::Path;

use billet_format::{Error, Result};

use super::joined;
use crate::{GridWriter, Header, StagedFile};

/// Any format that stores the layers as they are, between a start and an end.
pub(super) struct Verbatim {
    pub file: StagedFile,
    pub end: Vec<u8>,
    pub companion: Option<StagedFile>,
}

impl Verbatim {
    pub fn between(path: &Path, start: impl AsRef<[u8]>, end: &str) -> Result<Box<Self>> {
        Ok(Box::new(Self { file: StagedFile::starting(path, start)?, end: end.into(), companion: None }))
    }
}

impl GridWriter for Verbatim {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        self.file.append_sparsely(layer)
    }

    fn finish(mut self: Box<Self>) -> Result<()> {
        self.file.append(&self.end)?;
        self.file.commit()?;
        self.companion.map_or(Ok(()), StagedFile::commit)
    }
}

pub(super) fn create(path: &Path, Header { layout, field, .. }: &Header) -> Result<Box<dyn GridWriter>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.contains(char::is_control) {
        return Err(Error::invalid(format!("{name:?} cannot be named in a MetaImage header")));
    }
    let ([x, y, z], element) = (layout.shape, field.element().named(["MET_UCHAR", "MET_UINT", "MET_FLOAT"]));
    let (spacing, offset) = (joined(layout.size, " "), joined(layout.first_center(), " "));
    let text = format!(
        "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\nDimSize = {x} {y} {z}\n\
         ElementSpacing = {spacing}\nOffset = {offset}\nElementType = {element}\nElementDataFile = {name}\n"
    );
    let mut writer = Verbatim::between(path, "", "")?;
    writer.companion = Some(StagedFile::starting(&path.with_extension("mhd"), text)?);
    Ok(writer)
}
