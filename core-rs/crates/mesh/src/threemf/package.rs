//! The ZIP archive of a 3MF file, and the XML in it. That is read as a stream, as it is many times the size of its mesh.

use std::borrow::Cow;
use std::io::{BufReader, Cursor, Read};
use std::str::FromStr;

use billet_base::{Control, Error, Result};
use foldhash::HashMap;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::text::percent_decoded;

/// The most XML that is unpacked from one file.
const MAX_BYTES: u64 = 1 << 31;
/// How many tags are read between looks at whether to stop.
const TAGS_PER_STEP: usize = 1 << 16;

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// By [`key`].
    parts: HashMap<String, usize>,
    bytes_left: u64,
    control: Control<'a>,
}

/// The one spelling of a part's name.
pub fn key(name: &str) -> String {
    percent_decoded(name).replace('\\', "/").trim_start_matches(['/', '.']).to_lowercase()
}

/// A tag that opens an element.
pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// Its attributes, without their prefixes.
    pub fn get<const N: usize>(&self, names: [&str; N]) -> [Option<Cow<'_, str>>; N] {
        let mut values = [const { None }; N];
        for attribute in self.0.attributes().with_checks(false).map_while(std::result::Result::ok) {
            let name = attribute.key.local_name().into_inner();
            // Any extension may add an attribute of a core name; only these are taken from one.
            let is_ours =
                attribute.key.prefix().is_none() || ["path", "meshresolution", "slicestackid"].contains(&name);
            if let Some(at) = names.iter().position(|&wanted| wanted == name).filter(|_| is_ours) {
                values[at] = Some(attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or(attribute.value));
            }
        }
        values
    }

    /// Attributes that must be there, and be numbers.
    pub fn numbers<T: FromStr + Default + Copy, const N: usize>(&self, names: [&str; N]) -> Result<[T; N]> {
        let mut numbers = [T::default(); N];
        for ((number, text), name) in numbers.iter_mut().zip(self.get(names)).zip(names) {
            let text = text.ok_or_else(|| Error::format(format!("it has no {name}")))?;
            let parsed = text.trim().parse().or_else(|_| text.trim().replace(',', ".").parse());
            *number = parsed.map_err(|_| Error::format(format!("its {name} of {text:?} is not a fitting number")))?;
        }
        Ok(numbers)
    }
}

impl<'a> Package<'a> {
    pub fn open(file: &'a [u8], control: Control<'a>) -> Result<Self> {
        let fault = |error| Error::format(format!("not a 3MF file, or one that is cut short: {error}"));
        let mut archive = ZipArchive::new(Cursor::new(file)).map_err(fault)?;
        let (mut parts, mut total) = (HashMap::default(), 0_u64);
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(fault)?;
            let name = key(&String::from_utf8_lossy(entry.name_raw()));
            total = total.saturating_add(if name.ends_with(".model") { entry.size() } else { 0 });
            parts.insert(name, index);
        }
        control.expect(total.min(MAX_BYTES) as usize);
        if total > MAX_BYTES { Err(too_large()) } else { Ok(Self { archive, parts, bytes_left: MAX_BYTES, control }) }
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&key(part))
    }

    /// Gives `visit` the name, without its prefix, and the tag of each element of a part.
    pub fn scan(&mut self, part: &str, mut visit: impl FnMut(&str, Tag) -> Result<()>) -> Result<()> {
        let fault = |fault: &dyn std::fmt::Display| Error::format(fault).about(part);
        let index = *self.parts.get(&key(part)).ok_or_else(|| fault(&"the file has no such part"))?;
        let entry = self.archive.by_index(index).map_err(|error| fault(&error))?;
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(entry.take(self.bytes_left)));
        let (mut buffer, mut depth, mut reported) = (Vec::new(), 0_usize, 0);
        for tags in 1.. {
            buffer.clear();
            let (event, at) = (reader.read_event_into(&mut buffer), reader.buffer_position());
            if at >= self.bytes_left {
                return Err(too_large());
            }
            let event = event.map_err(|error| fault(&format_args!("at byte {at}: {error}")))?;
            depth = depth + usize::from(matches!(event, Event::Start(_))) - usize::from(matches!(event, Event::End(_)));
            if tags % TAGS_PER_STEP == 0 || event == Event::Eof {
                self.control.advance((at - std::mem::replace(&mut reported, at)) as usize)?;
            }
            match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let name = tag.local_name().into_inner();
                    visit(name, Tag(&tag))
                        .map_err(|error| error.about(format!("{part}: the <{name}> before byte {at}")))?;
                }
                Event::Eof if depth > 0 => return Err(fault(&"it is cut short")),
                Event::Eof => break,
                _ => {}
            }
        }
        self.bytes_left -= reported;
        Ok(())
    }
}

fn too_large() -> Error {
    Error::new("limit", "the limit is 2 GiB of XML")
}
