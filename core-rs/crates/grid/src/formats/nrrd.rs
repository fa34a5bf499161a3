//! NRRD, with the header and the values in one file. Its origin is the middle of the first voxel.

use std::collections::HashMap;
use std::io::{BufRead, Read};
use std::path::Path;

use billet_format::{Error, Result};
use flate2::bufread::MultiGzDecoder;
use glam::{DMat3, DVec3};

use super::sections::Sections;
use super::{Created, joined, mistaken};
use crate::samples::{SampleType, Stored, numbers};
use crate::{Field, Header, Layout};

const MAX_HEADER_BYTES: u64 = 1 << 24;

pub(super) fn create(path: &Path, header @ Header { layout, field, .. }: &Header) -> Created {
    let ([x, y, z], [dx, dy, dz], name) = (layout.shape, layout.size.to_array(), field.name());
    let (element, origin) = (field.element().named(["uint8", "uint32", "float"]), joined(layout.first_center(), ","));
    let start = format!(
        "NRRD0004\ntype: {element}\ndimension: 3\nspace dimension: 3\nsizes: {x} {y} {z}\n\
         space directions: ({dx},0,0) (0,{dy},0) (0,0,{dz})\nspace origin: ({origin})\n\
         space units: \"mm\" \"mm\" \"mm\"\ncenterings: cell cell cell\nkinds: domain domain domain\n\
         endian: little\nencoding: raw\ncontent: {name}\n\n"
    );
    Ok(Sections::single(path, start, header)?)
}

/// The fields of a header, by their names in lower case and without blanks.
struct Fields(HashMap<String, String>);

impl Fields {
    fn read(file: &mut impl BufRead) -> Option<Self> {
        let mut lines = file.take(MAX_HEADER_BYTES).split(b'\n').map_while(|line| line.ok());
        if !lines.next().is_some_and(|line| line.starts_with(b"NRRD000")) {
            return None;
        }
        let lines = lines.map(|line| String::from_utf8_lossy(&line).trim().to_lowercase());
        let field =
            |line: String| line.split_once(": ").map(|(name, value)| (name.replace(' ', ""), value.trim().into()));
        Some(Self(lines.take_while(|line| !line.is_empty()).filter_map(field).collect()))
    }

    fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    fn numbers<T: std::str::FromStr, const N: usize>(&self, name: &str) -> Option<[T; N]> {
        numbers(self.text(name))
    }

    fn sample(&self) -> Result<SampleType> {
        let name = self.text("type").trim_end_matches("_t");
        let words: String = name.split(' ').filter(|word| !word.ends_with("signed")).collect();
        let bits = match words.trim_start_matches('u') {
            "char" => "int8",
            "short" | "shortint" => "int16",
            "int" => "int32",
            "longlong" | "longlongint" => "int64",
            "float" => "float32",
            "double" => "float64",
            other => other,
        };
        let sample = SampleType::named(
            &format!("{}{bits}", if name.starts_with('u') { "u" } else { "" }),
            self.text("endian") == "big",
        );
        sample.ok_or_else(|| Error::new("unsupported", format!("its type \"{name}\" cannot be read")))
    }

    fn layout(&self) -> Result<Layout> {
        let shape = self.numbers("sizes").ok_or_else(|| Error::format("a grid has 3 sizes"))?;
        let spacings = DMat3::from_diagonal(self.numbers("spacings").map_or(DVec3::ONE, DVec3::from));
        let axes = self.numbers("spacedirections").map_or(spacings, |numbers| DMat3::from_cols_array(&numbers));
        let size = DVec3::new(axes.x_axis.x, axes.y_axis.y, axes.z_axis.z);
        if size.min_element() <= 0.0 || !axes.abs_diff_eq(DMat3::from_diagonal(size), 1e-6 * size.min_element()) {
            return Err(Error::new("unsupported", "its axes do not run along +x, +y and +z"));
        }
        let unit = match self.text("spaceunits").split('"').nth(1) {
            Some("m") => 1000.0,
            Some("cm") => 10.0,
            Some("um" | "micron" | "microns") => 0.001,
            _ => 1.0,
        };
        let origin = self.numbers("spaceorigin").map_or(DVec3::ZERO, |center| DVec3::from(center) - 0.5 * size);
        Ok(Layout { origin: origin * unit, size: size * unit, shape })
    }
}

pub(super) fn read(path: &Path, _: Option<Field>) -> Result<Stored> {
    let mut file = super::open(path)?;
    let fields = Fields::read(&mut file).ok_or_else(|| mistaken(path, "a NRRD grid"))?;
    let (sample, layout) = (fields.sample()?, fields.layout()?);
    if !fields.text("datafile").is_empty()
        || ["byteskip", "lineskip"].iter().any(|name| !["", "0"].contains(&fields.text(name)))
    {
        return Err(Error::new("unsupported", "its values do not follow its header"));
    }
    let bytes = match fields.text("encoding") {
        "raw" => sample.read_all(layout.shape, file)?,
        "gzip" | "gz" => sample.read_all(layout.shape, MultiGzDecoder::new(file))?,
        other => {
            return Err(Error::new("unsupported", format!("its encoding is \"{other}\"; raw and gzip can be read")));
        }
    };
    Ok(Stored::new(sample, bytes, layout.shape).named(fields.text("content")).at(layout))
}
