//! The container, buffers and accessors of a glTF file.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use billet_base::{Error, Result};
use foldhash::HashMap;

use super::schema::{Document, Place};
use super::{Beside, item};
use crate::products::Budget;

/// The JSON of a file and, if it is binary, the buffer that follows.
pub fn chunks(file: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    if !file.starts_with(b"glTF") {
        return Ok((file, None));
    }
    let word = |at: usize| file.get(at..)?.first_chunk().map(|&word| u32::from_le_bytes(word) as usize);
    let chunk = |at: usize, kind: &[u8]| file.get(at + 4..)?.strip_prefix(kind)?.get(..word(at)?);
    if let Some(version) = word(4).filter(|&version| version != 2) {
        return Err(Error::new("unsupported", format!("it is glTF {version}; only glTF 2 is read")));
    }
    let json = chunk(12, b"JSON").filter(|_| word(8) <= Some(file.len())).ok_or(Error::format("it is cut short"))?;
    Ok((json, chunk(20 + json.len(), b"BIN\0")))
}

/// Reads accessors. A buffer is loaded when one first needs it.
pub struct Data<'a> {
    pub document: &'a Document,
    pub embedded: Option<&'a [u8]>,
    pub beside: Beside<'a>,
    /// By their addresses, which several may share.
    pub loaded: HashMap<Option<&'a str>, Cow<'a, [u8]>>,
    pub budget: Budget,
}

impl Data<'_> {
    /// The elements of an accessor, of `N` numbers each.
    pub fn read<const N: usize>(&mut self, index: usize) -> Result<Vec<[f64; N]>> {
        let accessor = item(&self.document.accessors, index, "accessor")?;
        let mut read = || {
            if accessor.kind != ["SCALAR", "VEC2", "VEC3", "VEC4"][N - 1] {
                return Err(Error::format(format!("it is a {:?}, where {N} numbers are needed", accessor.kind)));
            }
            self.budget.spend(if N == 1 { accessor.count.div_ceil(3) } else { accessor.count })?;
            let mut values = self.elements(accessor.place, accessor.count)?;
            if let Some(sparse) = &accessor.sparse {
                let Place { component_type, normalized, .. } = accessor.place;
                let count = sparse.count.min(accessor.count);
                let changed = self.elements(Place { component_type, normalized, ..sparse.values }, count)?;
                for ([at], value) in self.elements(sparse.indices, count)?.into_iter().zip(changed) {
                    *values.get_mut(at as usize).ok_or(Error::format("a sparse index is past its end"))? = value;
                }
            }
            Ok(values)
        };
        read().map_err(|error| if error.code == "format" { error.about(format!("accessor {index}")) } else { error })
    }

    fn elements<const N: usize>(&mut self, place: Place, count: usize) -> Result<Vec<[f64; N]>> {
        type Number = fn(&[u8]) -> f64;
        let (size, greatest, number): (usize, f64, Number) = match place.component_type {
            5120 => (1, 127.0, |bytes| (bytes[0] as i8).into()),
            5121 => (1, 255.0, |bytes| bytes[0].into()),
            5122 => (2, 32767.0, |bytes| i16::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5123 => (2, 65535.0, |bytes| u16::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5125 => (4, 1.0, |bytes| u32::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5126 => (4, 1.0, |bytes| f32::from_le_bytes(bytes.as_chunks().0[0]).into()),
            other => return Err(Error::format(format!("{other} is not a type of number"))),
        };
        let Some(view) = place.buffer_view.filter(|_| count > 0) else { return Ok(vec![[0.0; N]; count]) };
        let view = item(&self.document.buffer_views, view, "buffer view")?;
        let stride = view.byte_stride.unwrap_or_default().max(N * size);
        let within = |buffer: &'_ [u8]| {
            let start = view.byte_offset.checked_add(place.byte_offset)?;
            let end = start.checked_add(stride.checked_mul(count - 1)?)?.checked_add(N * size)?;
            (end <= buffer.len() && end - view.byte_offset <= view.byte_length).then_some(start..end)
        };
        let buffer = self.buffer(view.buffer)?;
        let bytes = &buffer[within(buffer).ok_or(Error::format("it runs past the end of its data"))?];
        let scaled = |value: f64| if place.normalized && size < 4 { (value / greatest).max(-1.0) } else { value };
        Ok(bytes.chunks(stride).map(|it| std::array::from_fn(|part| scaled(number(&it[part * size..])))).collect())
    }

    fn buffer(&mut self, index: usize) -> Result<&[u8]> {
        let uri = item(&self.document.buffers, index, "buffer")?.uri.as_deref();
        if !self.loaded.contains_key(&uri) {
            let bytes = match uri.map(|uri| (uri, uri.strip_prefix("data:").and_then(|it| it.split_once("base64,")))) {
                None => self.embedded.ok_or(Error::format(format!("buffer {index} has no data")))?.into(),
                Some((_, Some((_, digits)))) => {
                    let bytes = BASE64_STANDARD_NO_PAD.decode(digits.trim_end_matches('='));
                    bytes.map_err(|_| Error::format(format!("buffer {index} is not valid base64")))?.into()
                }
                Some((uri, None)) => (self.beside)(&crate::text::percent_decoded(uri))?.into(),
            };
            self.loaded.insert(uri, bytes);
        }
        Ok(&self.loaded[&uri])
    }
}
