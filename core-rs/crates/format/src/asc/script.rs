//! Reads the Tcl form.

use std::borrow::Cow;
use std::path::Path;

use indexmap::IndexMap;

use super::{DIRECTIVE, swapped};
use crate::loader::Loader;
use crate::tcl::pairs;
use crate::tcl::values::{Value, excerpt, expected, from_hex};
use crate::tcl::words::{Place, Words};
use crate::{Attributes, ColorRange, Database, Error, Kind, Object, Result, check_name, units};

pub fn read(text: &str, path: Option<&Path>) -> Result<Database> {
    let (mut loader, mut words) = (Loader::new(path)?, Words { rest: text });
    let mut waiting = Waiting::default();
    while skip_to_command(&mut words) {
        let start = text.len() - words.rest.len();
        command(&mut words).and_then(|command| apply(&command, &mut loader, &mut waiting)).map_err(|error| {
            Error::format(error).about(format_args!("line {}", 1 + text[..start].matches('\n').count()))
        })?;
    }
    waiting.apply(&mut loader.database)?;
    loader.finish()
}

/// Changes of attributes, by object. Making each by itself would copy all of the object's attributes each time.
#[derive(Default)]
struct Waiting(IndexMap<String, Vec<(String, Option<String>)>>);

impl Waiting {
    fn add(&mut self, database: &Database, name: &str, changes: Vec<(&str, Option<&str>)>) -> Result<()> {
        // Any fault is found while its line is known.
        database.find(name)?;
        Attributes::default().changed(changes.iter().copied())?;
        let owned = changes.into_iter().map(|(key, value)| (key.into(), value.map(Into::into)));
        self.0.entry(name.into()).or_default().extend(owned);
        Ok(())
    }

    fn apply(&mut self, database: &mut Database) -> Result<()> {
        std::mem::take(&mut self.0).into_iter().try_for_each(|(name, changes)| {
            database.change_attributes(&name, changes.iter().map(|(key, value)| (&**key, value.as_deref())))
        })
    }
}

/// Passes over blanks and comments, and returns whether anything is left.
fn skip_to_command(words: &mut Words) -> bool {
    loop {
        words.rest =
            words.rest.trim_start_matches(|letter: char| letter.is_whitespace() || matches!(letter, ';' | '\x1a'));
        let directive = words.rest.strip_prefix(DIRECTIVE).unwrap_or_default();
        let is_directive = ["hide ", "raw ", "adjust ", "swap "].iter().any(|word| directive.starts_with(word));
        if is_directive || !words.rest.starts_with('#') {
            return !words.rest.is_empty();
        }
        // As in Tcl, a backslash continues a comment.
        let continued = |line: &str| (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
        let end = words.rest.match_indices('\n').map(|(at, _)| at).find(|&at| !continued(&words.rest[..at]));
        words.rest = &words.rest[end.unwrap_or(words.rest.len())..];
    }
}

fn command<'a>(words: &mut Words<'a>) -> Result<Vec<Cow<'a, str>>> {
    let mut command = Vec::new();
    loop {
        words.skip_blanks(Place::Command);
        if words.rest.is_empty() || words.rest.starts_with(['\n', ';']) {
            return Ok(command);
        }
        command.push(words.word(Place::Command)?);
    }
}

fn apply(command: &[Cow<str>], loader: &mut Loader, waiting: &mut Waiting) -> Result<()> {
    let words: Vec<&str> = command.iter().map(|word| &**word).collect();
    let database = &mut loader.database;
    let words = words.strip_prefix(&["db"]).unwrap_or(&words);
    if !matches!(words, [] | ["attr" | "put" | "color", ..]) {
        waiting.apply(database)?;
    }
    match words {
        [] | ["title" | "units"] | ["find" | "dbfind", ..] => Ok(()),
        ["title", title @ ..] => database.set_title(&title.join(" ")),
        ["units", name] => {
            database.set_units(units::from_name(name).ok_or_else(|| expected("a unit of length", name))?)
        }
        ["put", name, word, rest @ ..] => {
            let object = Object::from_tcl(name, word, rest, &mut database.warnings).unwrap_or_else(|error| {
                database.warnings.push(format!("{error}; it is kept as it is written, but cannot be drawn or traced"));
                Object::unread(name, &words[2..])
            });
            add(database, object)
        }
        ["attr", "set", name, rest @ ..] => {
            waiting.add(database, name, pairs(rest)?.iter().map(|&[key, value]| (key, Some(value))).collect())
        }
        ["attr", "rm", name, keys @ ..] => waiting.add(database, name, keys.iter().map(|&key| (key, None)).collect()),
        ["color", low, high, red, green, blue] => {
            let color = [Value::parse(red)?, Value::parse(green)?, Value::parse(blue)?];
            loader.colors.push(ColorRange { low: Value::parse(low)?, high: Value::parse(high)?, color });
            Ok(())
        }
        ["rm", name, members @ ..] => database.remove_members(name, members),
        ["#billet", "adjust", name, rest @ ..] => {
            database.put_body(database.find(name)?.adjusted(rest, &mut Vec::new())?)
        }
        ["#billet", "swap", name] => swapped(database.find(name)?).map_or(Ok(()), |array| database.put_body(array)),
        ["#billet", "hide", name] => database.set_hidden(name, true),
        ["#billet", "raw", name, major, minor, body, attributes] => {
            let kind = Kind { major: Value::parse(major)?, minor: Value::parse(minor)? };
            let attributes = Attributes(from_hex(attributes)?.into());
            add(database, Object { attributes, ..Object::new(*name, kind, from_hex(body)?) })
        }
        [name @ ("put" | "attr" | "color" | "units" | "rm" | "#billet"), ..] => {
            Err(Error::format(format!("{name} has the wrong arguments")))
        }
        [name, ..] => {
            let advice = "an .asc file is read as data; run a script with `billet mged`";
            Err(Error::format(format!("{} is not title, units, put, attr, color or rm ({advice})", excerpt(name))))
        }
    }
}

fn add(database: &mut Database, object: Object) -> Result<()> {
    // A name with a slash cannot be made, but one that is in a file is kept.
    check_name(&object.name.replace("/", "_"))?;
    database.put_new(&object.name.clone(), object)
}
