//! One record of a v5 file.

use std::sync::Arc;

use bytes::Bytes;

use super::{Cursor, Width};
use crate::object::Body;
use crate::{Attributes, Block, Kind, Object, text};

const START: u8 = 0x76;
pub const END: u8 = 0x35;
const PRESENT: u8 = 0x20;
const HIDDEN: u8 = 0x04;
const COMPRESSION: u8 = 0x07;
const FREE: u8 = 2;

/// What a record holds.
pub enum Content {
    Object(Object),
    /// Room for later writes.
    Free,
    /// A header, or data with no name.
    Other,
}

/// Why there is no record at some place.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Damage {
    #[error("the file is cut off in the object")]
    CutOff,
    #[error("the file is damaged")]
    Garbled,
}

/// A record and its length in bytes.
pub struct Record {
    pub content: Content,
    pub length: usize,
}

/// The head, the parts and the length of the record with which `bytes` start.
fn frame(bytes: &[u8]) -> Result<([u8; 5], &[u8], usize), Damage> {
    let mut cursor = Cursor(bytes);
    if cursor.byte() != Some(START) {
        return Err(Damage::Garbled);
    }
    let head: [u8; 5] = cursor.take(5).and_then(|head| head.try_into().ok()).ok_or(Damage::CutOff)?;
    let width = Width::from_code(head[0] >> 6);
    let units = cursor.number(width).ok_or(Damage::CutOff)?;
    let length = usize::try_from(units.saturating_mul(8)).unwrap_or(usize::MAX);
    let record = bytes.get(..length).ok_or(Damage::CutOff)?;
    let Some([parts @ .., END]) = record.get(6 + width.bytes()..) else { return Err(Damage::Garbled) };
    Ok((head, parts, length))
}

/// How many records with names there are before any damage.
pub fn count_named(mut file: &[u8]) -> usize {
    let mut count = 0;
    while let Ok((head, _, length)) = frame(file) {
        (count, file) = (count + usize::from(head[0] & PRESENT != 0), &file[length..]);
    }
    count
}

impl Record {
    /// Reads the record at `offset`. An object shares the bytes of `file`.
    pub fn read(file: &Arc<Bytes>, offset: usize) -> Result<Self, Damage> {
        let (head, parts, length) = frame(&file[offset..])?;
        let content = match head[0] & 3 {
            FREE => Content::Free,
            0 if head[0] & PRESENT != 0 => read_object(file, head, Cursor(parts)).ok_or(Damage::Garbled)?,
            _ => Content::Other,
        };
        Ok(Self { content, length })
    }
}

/// The shortest free record.
pub const FREE_UNIT: [u8; 8] = [START, FREE, 0, 0, 0, 0, 1, END];

/// The start of a free record of `length` bytes, which is 16 or more. Only its end mark remains to be written.
pub fn free_head(length: u64) -> [u8; 16] {
    let width = Width::holding((length / 8).max(1 << 16));
    let mut head = vec![START, width.code() << 6 | FREE, 0, 0, 0, 0];
    width.write(&mut head, length / 8);
    std::array::from_fn(|at| head.get(at).copied().unwrap_or(if at == 15 { END } else { 0 }))
}

/// The bytes that, written over the start of `record`, make it a free record of the same length.
pub fn freed_head(record: &[u8]) -> [u8; 6] {
    [START, record[1] & 0xC0 | FREE, 0, 0, 0, 0]
}

impl Object {
    /// The number of bytes that it takes in a file.
    pub fn stored_length(&self) -> usize {
        self.layout().1
    }

    /// The width of the record's length, and that length.
    fn layout(&self) -> (Width, usize) {
        let parts = [text::encode(&self.name).len() + 1, self.attributes.0.len(), self.body_length()];
        let counted = parts.into_iter().filter(|&length| length > 0);
        let rest = 7 + counted.map(|length| Width::holding(length as u64).bytes() + length).sum::<usize>();
        let width = Width::holding((rest + 8).div_ceil(8) as u64);
        (width, (rest + width.bytes()).next_multiple_of(8))
    }

    /// Appends its record to `out`.
    pub fn write(&self, out: &mut Vec<u8>) {
        let (start, (width, length)) = (out.len(), self.layout());
        let (name, body) = ([&text::encode(&self.name)[..], &[0]].concat(), self.body());
        let width_of = |part: &[u8]| Width::holding(part.len() as u64);
        let flags = |part: &[u8], shift: u8| if part.is_empty() { 0 } else { PRESENT | width_of(part).code() << shift };
        out.extend([
            START,
            width.code() << 6 | flags(&name, 3) | if self.hidden { HIDDEN } else { 0 },
            flags(&self.attributes.0, 6) | self.compression[0],
            flags(&body, 6) | self.compression[1],
            self.kind.major,
            self.kind.minor,
        ]);
        width.write(out, length as u64 / 8);
        for part in [&name[..], &self.attributes.0, &body].into_iter().filter(|part| !part.is_empty()) {
            width_of(part).write(out, part.len() as u64);
            out.extend_from_slice(part);
        }
        out.resize(start + length - 1, 0);
        out.push(END);
    }
}

fn read_object(file: &Arc<Bytes>, head: [u8; 5], mut parts: Cursor<'_>) -> Option<Content> {
    let [flags, attribute_flags, body_flags, major, minor] = head;
    let (name, _) = text::until_nul(parts.counted(Width::from_code(flags >> 3))?)?;
    let mut part = |flags: u8| match flags & PRESENT {
        0 => Some(Block::default()),
        _ => Some(Block::within(file, parts.counted(Width::from_code(flags >> 6))?)),
    };
    let object = Object {
        name: text::decode(name).into(),
        kind: Kind { major, minor },
        hidden: flags & HIDDEN != 0,
        attributes: Attributes(part(attribute_flags)?),
        compression: [attribute_flags & COMPRESSION, body_flags & COMPRESSION],
        body: Body::Stored(part(body_flags)?),
    };
    Some(if name.is_empty() { Content::Other } else { Content::Object(object) })
}
