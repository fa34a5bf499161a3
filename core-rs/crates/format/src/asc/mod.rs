//! The two text forms of a database: Tcl commands, and v4's records a line each. Both are read as data.

mod old;
mod script;
mod write;

use std::borrow::Cow;
use std::path::Path;

use crate::{Database, Object, Result, text};
pub(crate) use write::write;

/// Starts the comments in which Billet keeps what the Tcl form has no command for. BRL-CAD passes over them.
const DIRECTIVE: &str = "#billet ";
/// How much of a file is looked at for its first command.
const PREAMBLE: usize = 1 << 20;

/// An array of numbers wider than a byte, with the bytes of each reversed. BRL-CAD writes such an array big-endian, but
/// reads it in the order of the machine, which today is little-endian.
fn swapped(array: &Object) -> Option<Object> {
    let size = array.kind.element_size().filter(|&size| size > 1)?;
    let body: Vec<u8> = array.body().chunks(size).flat_map(|number| number.iter().rev()).copied().collect();
    Some(Object::new(array.name.clone(), array.kind, body))
}

/// The text of a file as editors save it, with plain line ends.
fn normalised(file: &[u8]) -> Cow<'_, str> {
    let utf16 = |body: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(body.as_chunks().0.iter().copied().map(unit)))
    };
    let text = match file {
        [0xFF, 0xFE, body @ ..] | body @ [1..0x80, 0, 1..0x80, 0, ..] => utf16(body, u16::from_le_bytes).into(),
        [0xFE, 0xFF, body @ ..] | body @ [0, 1..0x80, 0, 1..0x80, ..] => utf16(body, u16::from_be_bytes).into(),
        _ => text::decode(file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file)),
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// The first word outside comments, and the one after it.
fn first_words(text: &str) -> [&str; 2] {
    let line = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let mut words = line.unwrap_or_default().split_whitespace();
    [(); 2].map(|()| words.next().unwrap_or_default())
}

fn is_script(text: &str) -> bool {
    ["title", "units", "put", "attr", "color", "db"].contains(&first_words(text)[0])
}

pub(crate) fn recognises(file: &[u8]) -> bool {
    let text = normalised(&file[..file.len().min(PREAMBLE)]);
    let is_record = matches!(first_words(&text), ["I" | "S", code] if code.parse::<u8>().is_ok());
    is_script(&text) || is_record || matches!(first_words(&text), ["C", "Y" | "N" | "R"])
}

pub(crate) fn read(file: &[u8], path: Option<&Path>) -> Result<Database> {
    let text = normalised(file);
    if is_script(&text) { script::read(&text, path) } else { old::read(&text, path) }
}
