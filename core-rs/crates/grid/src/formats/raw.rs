//! The bare values, with a MetaImage header (`NAME.mhd`) beside them that says where they lie.

use std::collections::HashMap;
use std::io::{BufRead, Read};
use std::path::Path;

use billet_format::{Error, Result};
use flate2::bufread::ZlibDecoder;
use glam::{DMat3, DVec3};

use super::sections::Sections;
use super::{Created, GridWriter, closed, ends_in, joined, mistaken};
use crate::samples::{SampleType, Stored, numbers};
use crate::staged_file::Staging;
use crate::{Field, Header, Layout, StagedFile};

const MAX_HEADER_BYTES: u64 = 1 << 24;

struct Raw {
    values: Box<Sections>,
    header: StagedFile,
    /// Whether the header holds a copy of the values.
    local: bool,
}

pub(super) fn create(path: &Path, header @ Header { layout, field, .. }: &Header) -> Created {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    // Readers take a name with % for a pattern of slices, and there is no escape.
    let local = name.contains(|c: char| c == '%' || c.is_control());
    // They drop blanks and marks at the start, take LIST for a keyword, and ~ or a second : for an absolute path.
    let plain = name.starts_with(char::is_alphanumeric) && !name.starts_with("LIST") && !name.contains(':');
    let name = if local { "LOCAL".into() } else { format!("{}{name}", if plain { "" } else { "./" }) };
    let ([x, y, z], element) = (layout.shape, field.element().named(["MET_UCHAR", "MET_UINT", "MET_FLOAT"]));
    let (spacing, offset) = (joined(layout.size, " "), joined(layout.first_center(), " "));
    let text = format!(
        "ObjectType = Image\nNDims = 3\nBinaryData = True\nBinaryDataByteOrderMSB = False\nDimSize = {x} {y} {z}\n\
         ElementSpacing = {spacing}\nOffset = {offset}\nElementType = {element}\nElementDataFile = {name}\n"
    );
    let values = Sections::single(path, "", header)?;
    Ok(Box::new(Raw { values, header: StagedFile::starting(&path.with_extension("mhd"), text)?, local }))
}

impl GridWriter for Raw {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        if self.local {
            self.header.append_sparsely(layer)?;
        }
        self.values.write_layer(layer)
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        Ok(self.values.finish()?.into_iter().chain(closed([self.header])?).collect())
    }
}

/// The lines of a header, up to the one that says where the values are.
fn read_keys(file: &mut impl BufRead) -> Option<HashMap<String, String>> {
    let mut keys = HashMap::new();
    for line in file.take(MAX_HEADER_BYTES).split(b'\n') {
        let line = String::from_utf8_lossy(&line.ok()?).into_owned();
        keys.extend(line.split_once('=').map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned())));
        if keys.contains_key("ElementDataFile") {
            return Some(keys);
        }
    }
    None
}

pub(super) fn read(path: &Path, _: Option<Field>) -> Result<Stored> {
    let bare = ends_in(path, ".raw");
    let header = if bare { path.with_extension("mhd") } else { path.into() };
    if !header.exists() {
        return Err(Error::new("not-found", format!("bare values need the MetaImage header {}", header.display())));
    }
    let mut file = super::open(&header)?;
    let keys = read_keys(&mut file).ok_or_else(|| mistaken(&header, "a MetaImage header"))?;
    let text = |names: &[&str]| names.iter().find_map(|name| keys.get(*name)).map_or("", String::as_str);
    let flag = |names: &[&str]| text(names).starts_with(['T', 't', '1']);
    let unsupported = |what: &str| Err(Error::new("unsupported", what));

    let shape = numbers(text(&["DimSize"])).ok_or_else(|| Error::format("a grid has 3 sizes"))?;
    let kind = text(&["ElementType"]).trim_start_matches("MET_");
    let code = match kind.trim_start_matches('U') {
        "CHAR" => "i1",
        "SHORT" => "i2",
        "INT" | "LONG" => "i4",
        "LONG_LONG" => "i8",
        "FLOAT" => "f4",
        "DOUBLE" => "f8",
        _ => "",
    };
    let code = if kind.starts_with('U') { code.replace('i', "u") } else { code.into() };
    let sample = SampleType::new(&code, flag(&["BinaryDataByteOrderMSB", "ElementByteOrderMSB"]));
    let plain = ["", "1"].contains(&text(&["ElementNumberOfChannels"]))
        && (flag(&["BinaryData"]) || text(&["BinaryData"]).is_empty());
    let Some(sample) = sample.filter(|_| plain) else { return unsupported("its values are not single binary numbers") };
    let turn = numbers(text(&["TransformMatrix", "Rotation", "Orientation"])).map(|it| DMat3::from_cols_array(&it));
    if turn.is_some_and(|turn| !turn.abs_diff_eq(DMat3::IDENTITY, 1e-6)) {
        return unsupported("its axes do not run along +x, +y and +z");
    }
    let size = numbers(text(&["ElementSpacing", "ElementSize"])).map_or(DVec3::ONE, DVec3::from);
    let origin = numbers(text(&["Offset", "Origin", "Position"])).map_or(DVec3::ZERO, DVec3::from) - 0.5 * size;

    let name = text(&["ElementDataFile"]);
    let is_list = name.split(' ').next() == Some("LIST") || name.contains('%') && !header.with_file_name(name).exists();
    if is_list || !["", "0"].contains(&text(&["HeaderSize"])) {
        return unsupported("its values are in several files, or follow another header");
    }
    let (local, named) = (name.eq_ignore_ascii_case("local"), header.with_file_name(name));
    if bare && !local && named.file_name() != path.file_name() {
        return Err(Error::format(format!("{} is the header of {name}", header.display())));
    }
    let file = if bare || !local { super::open(if bare { path } else { &named })? } else { file };
    let bytes = if flag(&["CompressedData"]) {
        sample.read_all(shape, ZlibDecoder::new(file))?
    } else {
        sample.read_all(shape, file)?
    };
    Ok(Stored::new(sample, bytes, shape).at(Layout { origin, size, shape }))
}
