//! NumPy's `.npy`, of shape (z, y, x). The origin and the spacing are in its side file.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};

use super::sections::Sections;
use super::{Created, mistaken};
use crate::samples::{SampleType, Stored};
use crate::{Field, Header};

const MAGIC: &[u8] = b"\x93NUMPY";

/// What comes before the values in version 1.0, given a type and the sides in Python's notation.
pub(crate) fn preamble(descr: &str, sides: &str) -> Vec<u8> {
    let text = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': ({sides}), }}");
    // The data starts at a multiple of 64 bytes.
    let text = format!("{text:width$}\n", width = (text.len() + 11).next_multiple_of(64) - 11);
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}

/// What comes before the values of a grid.
pub(super) fn start(header: &Header) -> Vec<u8> {
    let ([x, y, z], descr) = (header.layout.shape, header.field.element().named(["'|u1'", "'<u4'", "'<f4'"]));
    preamble(descr, &format!("{z}, {y}, {x}"))
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    Ok(Sections::single(path, start(header), header)?)
}

/// The dictionary at the start of a file, without blanks.
fn read_dictionary(file: &mut impl Read) -> Option<String> {
    let (mut start, mut length, mut text) = ([0; 8], [0; 4], String::new());
    file.read_exact(&mut start).ok().filter(|()| start.starts_with(MAGIC))?;
    file.read_exact(&mut length[..if start[6] == 1 { 2 } else { 4 }]).ok()?;
    file.take(u32::from_le_bytes(length).min(1 << 16).into()).read_to_string(&mut text).ok()?;
    Some(text.replace(char::is_whitespace, "").replace('"', "'"))
}

/// What the start of a file says of its array.
pub(super) struct Description {
    pub sample: SampleType,
    pub sides: Vec<usize>,
    fortran_order: bool,
}

impl Description {
    /// None if it is not a NumPy file at all.
    pub fn read(file: &mut impl Read) -> Option<Result<Self>> {
        let text = read_dictionary(file)?;
        let between = |start: &str, end: char| {
            text.split_once(start).and_then(|found| found.1.split(end).next()).unwrap_or_default()
        };
        let descr = between("'descr':'", '\'');
        let sample = SampleType::new(descr.trim_start_matches(['<', '>', '|', '=']), descr.starts_with('>'));
        let sample = sample.ok_or_else(|| Error::new("unsupported", "its values are not plain integers or reals"));
        let sides = between("'shape':(", ')').split(',').filter_map(|side| side.parse().ok()).collect();
        Some(sample.map(|sample| Self { sample, sides, fortran_order: text.contains("'fortran_order':True") }))
    }
}

/// Reads an array from `file`, which is `path` or a part of it.
pub(super) fn read_array(file: &mut impl Read, path: &Path) -> Result<Stored> {
    let Description { sample, sides, fortran_order } =
        Description::read(file).ok_or_else(|| mistaken(path, "a NumPy array"))??;
    let [z, y, x] = sides[..] else {
        return Err(Error::format(format!("a grid has 3 dimensions, but this array has {}", sides.len())));
    };
    let mut bytes = sample.read_all([x, y, z], file)?;
    if fortran_order {
        let stored = |index: usize| ((index % x * y + index / x % y) * z + index / x / y) * sample.bytes;
        bytes = (0..bytes.len() / sample.bytes)
            .flat_map(|index| &bytes[stored(index)..][..sample.bytes])
            .copied()
            .collect();
    }
    Ok(Stored::new(sample, bytes, [x, y, z]))
}

/// Reads the bytes of a file whose last side is `columns`, and gives its rows as 64-bit reals in this machine's order.
pub fn read_rows(mut file: &[u8], columns: usize) -> Result<Vec<u8>> {
    let Description { sample, sides, fortran_order } =
        Description::read(&mut file).ok_or_else(|| Error::format("it is not a NumPy array"))??;
    if sides.last() != Some(&columns) || (fortran_order && sides.len() > 2) {
        let order = if sides.last() == Some(&columns) { ", in Fortran's order" } else { "" };
        return Err(Error::format(format!("its shape must be [n, {columns}], not {sides:?}{order}")));
    }
    let length = sides.iter().fold(sample.bytes, |total, &side| total.saturating_mul(side));
    let short = || Error::format(format!("it is cut short: it has {} of {length} bytes of values", file.len()));
    let (bytes, count) = (file.get(..length).ok_or_else(short)?, length / sample.bytes);
    let mut reals = vec![[0; 8]; count];
    for (stored, value) in sample.values(bytes).enumerate() {
        let index =
            if fortran_order { stored % (count / columns) * columns + stored / (count / columns) } else { stored };
        reals[index] = value.to_ne_bytes();
    }
    Ok(reals.into_flattened())
}

pub(super) fn read(path: &Path, _: Option<Field>) -> Result<Stored> {
    read_array(&mut super::open(path)?, path)
}
