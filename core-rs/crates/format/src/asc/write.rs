//! Writes the Tcl form.

use std::io::{self, Write};

use billet_solid::Solid;

use super::{DIRECTIVE, swapped};
use crate::global::COLOR_TABLE;
use crate::tcl::values::to_hex;
use crate::tcl::words::{quote, split};
use crate::units::unit_name;
use crate::{ColorRange, Database, GLOBAL, Object, Result, text};

/// The types that `put` cannot make in BRL-CAD 7.38, though Billet's can.
const NOT_PORTABLE: [&str; 3] = ["annot", "datum", "pnts"];

/// Returns a warning for each object that BRL-CAD will not get back whole.
pub fn write(database: &Database, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut line = |line: String| out.write_all(&text::encode(&(line + "\n")));
    let (mut warnings, unit) = (Vec::new(), unit_name(database.units()));
    line(format!("title {}", quote(&database.title())))?;
    line(format!("units {}", unit.unwrap_or("mm")))?;
    for ColorRange { low, high, color: [red, green, blue] } in database.color_table() {
        line(format!("color {low} {high} {red} {green} {blue}"))?;
    }
    for object in database.in_file_order() {
        let name = quote(&object.name);
        if &*object.name == GLOBAL {
            let is_written = |key: &str| ["title", COLOR_TABLE].contains(&key) || key == "units" && unit.is_some();
            attributes(object, is_written).map_or(Ok(()), &mut line)?;
            continue;
        }
        let swapped = swapped(object);
        match form(swapped.as_ref().unwrap_or(object), &mut warnings) {
            Some(form) => {
                line(format!("put {name} {form}"))?;
                if swapped.is_some() {
                    line(format!("{DIRECTIVE}swap {}", one_line(&object.name)))?;
                }
                attributes(object, |_| false).map_or(Ok(()), &mut line)?;
            }
            None => {
                let (kind, body, attributes) = (object.kind, to_hex(&object.body()), to_hex(&object.attributes.0));
                let name = one_line(&object.name);
                line(format!("{DIRECTIVE}raw {name} {} {} {{{body}}} {{{attributes}}}", kind.major, kind.minor))?;
                warnings.push(format!("{} ({}) is kept in a comment that only Billet reads", object.name, kind.word()));
            }
        }
        if object.kind.word() == "ebm" && object.tcl_value("src").is_ok_and(|source| source == "o") {
            line(format!("{DIRECTIVE}adjust {} src o", one_line(&object.name)))?;
            warnings
                .push(format!("{}: only Billet will know that its bitmap is an object and not a file", object.name));
        }
        if object.hidden {
            line(format!("{DIRECTIVE}hide {}", one_line(&object.name)))?;
        }
    }
    Ok(warnings)
}

/// A word that stays inside a comment: it has no line end, and does not end in a backslash.
fn one_line(name: &str) -> String {
    let escaped = |letter: char| match letter.is_ascii() && !letter.is_ascii_alphanumeric() && !"._-".contains(letter) {
        true => format!("\\{:03o}", letter as u32),
        false => letter.into(),
    };
    name.chars().map(escaped).collect()
}

fn attributes(object: &Object, skip: impl Fn(&str) -> bool) -> Option<String> {
    let kept = object.attributes.iter().filter(|(key, _)| !skip(key));
    let words: String = kept.map(|(key, value)| format!(" {} {}", quote(&key), quote(&value))).collect();
    (!words.is_empty()).then(|| format!("attr set {}{words}", quote(&object.name)))
}

/// The form of an object's body, if it has one that reads back.
fn form(object: &Object, warnings: &mut Vec<String>) -> Option<String> {
    if let Some(form) = object.unread_form() {
        return Some(form);
    }
    let word = Some(object.kind.word()).filter(|word| !NOT_PORTABLE.contains(word))?;
    let form = match word {
        // BRL-CAD's `put` garbles integers of 32 bits, and refuses those of 64.
        "binunif" if [6, 7, 14, 15].contains(&object.kind.minor) => return None,
        "comb" => {
            format!("comb region {} tree {}", object.tcl_value("region").ok()?, quote(&object.tcl_value("tree").ok()?))
        }
        _ => object.tcl_form().ok()?,
    };
    let copy = Object::from_tcl(&object.name, word, &split(&form).ok()?[1..], warnings).ok()?;
    if object.kind.is_primitive() && !is_same_solid(object, &copy).ok()? {
        warnings.push(format!("{}: the Tcl form of {word} does not hold all of its settings", object.name));
    }
    Some(form)
}

fn is_same_solid(object: &Object, copy: &Object) -> Result<bool> {
    Ok(match (object.solid()?, copy.solid()?) {
        // These are rebuilt or normalised, have bytes that mean nothing, or are completed by a directive.
        (Solid::Nmg(_) | Solid::Tor(_) | Solid::Hyp(_) | Solid::Ebm(_), _) => true,
        (Solid::Bot(mesh), Solid::Bot(copy)) => mesh.uvs == copy.uvs,
        (solid, copy) => solid == copy,
    })
}
