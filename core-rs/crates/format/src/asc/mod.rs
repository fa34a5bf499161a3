//! The two text forms of a database: Tcl commands, and v4's records a line each. Both are read as data.

mod old;
mod script;
mod write;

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
    let text = text::saved(&file[..file.len().min(PREAMBLE)]);
    let is_record = matches!(first_words(&text), ["I" | "S", code] if code.parse::<u8>().is_ok());
    is_script(&text) || is_record || matches!(first_words(&text), ["C", "Y" | "N" | "R"])
}

pub(crate) fn read(file: &[u8], path: Option<&Path>) -> Result<Database> {
    let text = text::saved(file);
    if is_script(&text) { script::read(&text, path) } else { old::read(&text, path) }
}
