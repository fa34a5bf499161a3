//! One record of a v5 file.

use bytes::Bytes;

use super::{Cursor, Width};
use crate::object::Body;
use crate::{Attributes, Kind, Object, text};

const START: u8 = 0x76;
const END: u8 = 0x35;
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

impl Record {
    /// Reads the record at `offset`. An object shares the bytes of `file`.
    pub fn read(file: &Bytes, offset: usize) -> Result<Self, Damage> {
        let mut cursor = Cursor(&file[offset..]);
        if cursor.byte() != Some(START) {
            return Err(Damage::Garbled);
        }
        let head: [u8; 5] = cursor.take(5).and_then(|head| head.try_into().ok()).ok_or(Damage::CutOff)?;
        let width = Width::from_code(head[0] >> 6);
        let units = cursor.number(width).ok_or(Damage::CutOff)?;
        let length = usize::try_from(units.saturating_mul(8)).unwrap_or(usize::MAX);
        let record = file[offset..].get(..length).ok_or(Damage::CutOff)?;
        let Some([parts @ .., END]) = record.get(6 + width.bytes()..) else { return Err(Damage::Garbled) };
        let content = match head[0] & 3 {
            FREE => Content::Free,
            0 if head[0] & PRESENT != 0 => read_object(file, head, Cursor(parts)).ok_or(Damage::Garbled)?,
            _ => Content::Other,
        };
        Ok(Self { content, length })
    }
}

fn read_object(file: &Bytes, head: [u8; 5], mut parts: Cursor<'_>) -> Option<Content> {
    let [flags, attribute_flags, body_flags, major, minor] = head;
    let (name, _) = text::until_nul(parts.counted(Width::from_code(flags >> 3))?)?;
    let mut part = |flags: u8| match flags & PRESENT {
        0 => Some(Bytes::new()),
        _ => Some(file.slice_ref(parts.counted(Width::from_code(flags >> 6))?)),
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
