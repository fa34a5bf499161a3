//! NumPy's `.npy`, of shape (z, y, x). It has no place for the origin or the spacing.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};
use glam::DVec3;

use super::raw::Verbatim;
use crate::samples::{SampleType, header_beside};
use crate::{Grid, GridWriter, Header, Layout};

const MAGIC: &[u8] = b"\x93NUMPY";

/// What comes before the values in version 1.0, given a type and the sides in Python's notation.
pub(crate) fn preamble(descr: &str, sides: &str) -> Vec<u8> {
    let text = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': ({sides}), }}");
    // The data starts at a multiple of 64 bytes.
    let text = format!("{text:width$}\n", width = (text.len() + 11).next_multiple_of(64) - 11);
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes(), text.as_bytes()].concat()
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    let ([x, y, z], descr) = (header.layout.shape, header.field.element().named(["'|u1'", "'<u4'", "'<f4'"]));
    Ok(Verbatim::between(path, preamble(descr, &format!("{z}, {y}, {x}")), "")?)
}

/// The dictionary at the start of a file, without blanks.
fn read_dictionary(file: &mut impl Read) -> Option<String> {
    let (mut start, mut length, mut text) = ([0; 8], [0; 4], String::new());
    file.read_exact(&mut start).ok().filter(|()| start.starts_with(MAGIC))?;
    file.read_exact(&mut length[..if start[6] == 1 { 2 } else { 4 }]).ok()?;
    file.take(u32::from_le_bytes(length).min(1 << 16).into()).read_to_string(&mut text).ok()?;
    Some(text.replace(char::is_whitespace, "").replace('"', "'"))
}

pub(super) fn read(path: &Path) -> Result<Grid> {
    let mut file = super::open(path)?;
    let text = read_dictionary(&mut file).ok_or_else(|| Error::format("not a NumPy file"))?;
    let between =
        |start: &str, end: char| text.split_once(start).and_then(|found| found.1.split(end).next()).unwrap_or_default();
    let descr = between("'descr':'", '\'');
    let sample = SampleType::new(descr.trim_start_matches(['<', '>', '|', '=']), descr.starts_with('>'));
    let sample = sample.ok_or_else(|| Error::new("unsupported", "its values are not plain integers or reals"))?;
    let sides: Vec<usize> = between("'shape':(", ')').split(',').filter_map(|side| side.parse().ok()).collect();
    let [z, y, x] = sides[..] else {
        return Err(Error::format(format!("a grid has 3 dimensions, but this array has {}", sides.len())));
    };
    let mut bytes = sample.read_all([x, y, z], file)?;
    if text.contains("'fortran_order':True") {
        let stored = |index: usize| ((index % x * y + index / x % y) * z + index / x / y) * sample.bytes;
        bytes = (0..x * y * z).flat_map(|index| &bytes[stored(index)..][..sample.bytes]).copied().collect();
    }
    match header_beside(path, [x, y, z], sample) {
        Some(header) => header.layout.check().map(|()| Grid { header, values: bytes }),
        None => sample.grid(bytes, Layout { origin: DVec3::ZERO, size: DVec3::ONE, shape: [x, y, z] }, None),
    }
}
