//! What BRL-CAD's main branch adds to the end of a `datum` or an `annot`: roles, frames, styles and fills. Billet
//! keeps it as it is, but for the vectors that a matrix must move.

use std::marker::PhantomData;

use glam::DVec3;

use crate::Matrix;
use crate::codec::{Reader, Writer};
use crate::fields::{Kind, Schema};

/// Where things are in the trailer of one type.
pub trait Layout {
    /// The words that it may start with.
    const TAGS: &[&[u8; 4]];

    /// Applies a matrix, as far as the bytes make sense.
    fn apply(bytes: &mut [u8], matrix: &Matrix) -> Option<()>;

    /// How many entries or segments it describes, if it describes them one by one.
    fn count(bytes: &[u8]) -> Option<usize>;
}

/// A trailer in hexadecimal, so that it survives JSON. Most objects have none.
pub struct Trailer<L>(PhantomData<L>);

impl<L: Layout> Kind for Trailer<L> {
    type Value = String;
    const SCHEMA: Schema = Schema::Plain("string");

    fn apply(text: &mut String, matrix: &Matrix) {
        let mut bytes = bytes_of(text);
        L::apply(&mut bytes, matrix);
        *text = text_of(&bytes);
    }
}

impl<L: Layout> Trailer<L> {
    /// Takes the rest of a body, if that is a trailer.
    pub(crate) fn read(reader: &mut Reader) -> String {
        if L::TAGS.iter().any(|tag| reader.starts_with(*tag)) { text_of(reader.rest()) } else { String::new() }
    }

    /// Leaves out a trailer that describes another number of items, for which BRL-CAD would refuse the whole object.
    pub(crate) fn write(text: &str, count: usize, writer: &mut Writer) {
        let bytes = bytes_of(text);
        if L::TAGS.iter().any(|tag| bytes.starts_with(*tag)) && L::count(&bytes).is_none_or(|own| own == count) {
            writer.bytes(&bytes);
        }
    }
}

/// `DAT2`, a version and a count. Then for each entry: three words, a weight, two axes, two sizes and two counted texts.
pub struct OfDatum;

impl Layout for OfDatum {
    const TAGS: &[&[u8; 4]] = &[b"DAT2"];

    fn apply(bytes: &mut [u8], matrix: &Matrix) -> Option<()> {
        let mut at = 12;
        for _ in 0..Self::count(bytes).filter(|_| word(bytes, 4) == Some(1))? {
            change(bytes, at + 20, |axis| matrix.vector(axis.into()).into())?;
            change(bytes, at + 44, |axis| matrix.vector(axis.into()).into())?;
            change(bytes, at + 68, |sizes: [f64; 2]| sizes.map(|size| matrix.length(size)))?;
            at += 92 + word(bytes, at + 84)? + word(bytes, at + 88)?;
        }
        Some(())
    }

    fn count(bytes: &[u8]) -> Option<usize> {
        word(bytes, 8)
    }
}

/// `ANT2`, a version, flags, two axes, and a count of styles that is 0 or one for each segment. `ANP2` may follow them.
pub struct OfAnnot;

impl OfAnnot {
    /// The axes of an annotation that lies in the model, and so does not face the viewer.
    pub(crate) fn axes(text: &str) -> Option<[DVec3; 2]> {
        let bytes = bytes_of(text);
        Self::is_in_model(&bytes).then(|| Reader::new(bytes.get(12..)?).read().ok())?
    }

    fn is_in_model(bytes: &[u8]) -> bool {
        bytes.starts_with(b"ANT2\0\0\0\x01") && word(bytes, 8).is_some_and(|flags| flags & 1 == 1)
    }
}

impl Layout for OfAnnot {
    const TAGS: &[&[u8; 4]] = &[b"ANT2", b"ANP2"];

    fn apply(bytes: &mut [u8], matrix: &Matrix) -> Option<()> {
        Self::is_in_model(bytes).then_some(())?;
        [12, 36].into_iter().try_for_each(|at| change(bytes, at, |axis| matrix.vector(axis.into()).into()))
    }

    fn count(bytes: &[u8]) -> Option<usize> {
        match bytes.starts_with(b"ANT2") {
            true if word(bytes, 60)? > 0 => word(bytes, 60),
            true => word(bytes, 72).filter(|_| bytes[64..].starts_with(b"ANP2")),
            false => word(bytes, 8),
        }
    }
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn change<const N: usize>(bytes: &mut [u8], at: usize, map: impl Fn([f64; N]) -> [f64; N]) -> Option<()> {
    let numbers: &mut [[u8; 8]; N] = bytes.get_mut(at..)?.as_chunks_mut().0.first_chunk_mut()?;
    *numbers = map(numbers.map(f64::from_be_bytes)).map(f64::to_be_bytes);
    Some(())
}

fn text_of(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Nothing, unless it is all hexadecimal.
fn bytes_of(text: &str) -> Vec<u8> {
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    text.as_bytes().chunks(2).map(byte).collect::<Option<_>>().unwrap_or_default()
}
