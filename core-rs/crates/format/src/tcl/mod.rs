//! The Tcl form of objects, which MGED's `get`, `put` and `adjust` and `.asc` files use: a type word, then keys and
//! values, as in `tor V {0 0 0} H {0 0 1} r_a 10 r_h 2`. Lengths are millimetres. Nothing here evaluates Tcl.

mod combination;
pub(crate) mod fields;
mod lists;
pub(crate) mod mesh;
mod points;
mod sketch;
pub(crate) mod tree;
pub(crate) mod values;
pub(crate) mod words;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use billet_solid::Solid;

use crate::{Combination, Error, Kind, Object, Result, text};
use values::{Value, from_hex, to_hex};
use words::quote;

/// MGED's spellings that differ from [`Kind::word`].
const CONSTRAINT: &str = "constrnt";

/// The type of an object that is only a Tcl form that could not be read. BRL-CAD reserves the number.
const UNREAD: Kind = Kind { major: Kind::GEOMETRY, minor: 0 };
/// How the body of such an object starts.
const UNREAD_MARK: &str = "Tcl form: ";

impl Object {
    /// An object that keeps the type word and the other words of a `put` that could not be read.
    pub(crate) fn unread(name: &str, words: &[&str]) -> Self {
        let form = words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ");
        Self::new(name, UNREAD, text::encode(&format!("{UNREAD_MARK}{form}")).into_owned())
    }

    /// What [`Object::unread`] kept, spelt afresh so that it is one list whatever the body holds.
    pub(crate) fn unread_form(&self) -> Option<String> {
        let body = (self.kind == UNREAD).then(|| self.body())?;
        let kept = text::decode(&body);
        let words = words::split(kept.strip_prefix(UNREAD_MARK)?).ok().filter(|words| !words.is_empty())?;
        Some(words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" "))
    }

    /// Its whole Tcl form.
    pub fn tcl_form(&self) -> Result<String> {
        if let Some(form) = self.unread_form() {
            return Ok(form);
        }
        let word = self.kind.word();
        let mut form = String::from(if word == "constraint" { CONSTRAINT } else { word });
        let mut add = |key: &str, value: &str| form.extend([" ", key, " ", &quote(value)]);
        match word {
            "brep" => return Ok(format!("brep \"{}\"", BASE64_STANDARD.encode(self.body()))),
            "comb" => combination::each_field(self, add)?,
            "binunif" => {
                ["T", "D"].into_iter().try_for_each(|key| self.tcl_value(key).map(|value| add(key, &value)))?
            }
            _ => match self.editable_solid()? {
                Solid::Nmg(nmg) => lists::each_nmg_field(&nmg, add).map_err(|error| error.about(&self.name))?,
                Solid::Material(material) => form.push_str(&lists::material_words(&material)),
                mut solid => fields::keys(&solid)
                    .iter()
                    .for_each(|key| add(key, &fields::print(&mut solid, key).unwrap_or_default())),
            },
        }
        Ok(form)
    }

    /// The value of one key of its Tcl form.
    pub fn tcl_value(&self, key: &str) -> Result<String> {
        let value = match (self.kind.word(), key) {
            ("comb", _) => return combination::print(self, key),
            ("binunif", "T") => Some(self.kind.minor.to_string()),
            ("binunif", "D") => Some(to_hex(&self.body())),
            ("binunif", _) => return Err(unknown_key(key, &["T", "D"]).about(&self.name)),
            ("nmg", _) => {
                words::split(&self.tcl_form()?)?.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1].to_string())
            }
            _ => fields::print(&mut self.editable_solid()?, key),
        };
        match value {
            Some(value) => Ok(value),
            None => Err(unknown_key(key, &fields::keys(&self.solid()?)).about(&self.name)),
        }
    }

    /// The values of the keys in its Tcl form that are `wanted`.
    pub fn tcl_values(&self, wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let mut values = Vec::new();
        if self.is_combination() {
            let _ = combination::each_field(self, |key, value| values.extend(wanted(key).then(|| value.into())));
        } else if let Ok(mut solid) = self.solid() {
            let keys = fields::keys(&solid).into_iter().filter(|key| wanted(key));
            values.extend(keys.filter_map(|key| fields::print(&mut solid, &key)));
        }
        values
    }

    fn editable_solid(&self) -> Result<Solid> {
        match self.kind.word() {
            word @ ("script" | "attributes" | "unknown") => {
                Err(Error::new("unsupported", format!("{}: an object of type {word} has no Tcl form", self.name)))
            }
            _ => self.solid(),
        }
    }

    /// Makes an object from a type word and the words that follow it. Keys that are left out are zero.
    pub fn from_tcl(name: &str, word: &str, words: &[impl AsRef<str>], warnings: &mut Vec<String>) -> Result<Self> {
        let word = match word.to_ascii_lowercase() {
            word if word == CONSTRAINT => "constraint".into(),
            word if word == "annotation" => "annot".into(),
            word => word,
        };
        let blank = match (word.as_str(), Kind::named(&word)) {
            ("binunif", _) => Self::new(name, Kind { major: Kind::BINARY, minor: 4 }, Vec::new()),
            ("comb", _) => Self::from_combination(name, Combination::default()),
            (_, kind) => match kind.and_then(|kind| fields::blank(kind.minor)) {
                Some(solid) => Self::from_solid(name, solid),
                None => return Err(Error::invalid(format!("{name}: {word} is not a type of object"))),
            },
        };
        blank.adjusted(words, warnings)
    }

    /// A copy in which some keys have new values.
    pub fn adjusted(&self, words: &[impl AsRef<str>], warnings: &mut Vec<String>) -> Result<Self> {
        let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
        let named = |error: Error| error.about(&self.name);
        let changed = match self.kind.word() {
            "comb" => return combination::adjust(self, pairs(&words).map_err(named)?, warnings),
            "binunif" => pairs(&words).and_then(|pairs| self.adjusted_array(pairs)),
            "brep" => decode_base64(&words).map(|body| Self::new(self.name.clone(), self.kind, body)),
            _ => adjust_solid(self.editable_solid()?, &words).map(|solid| Self::from_solid(self.name.clone(), &solid)),
        };
        Ok(Self { hidden: self.hidden, attributes: self.attributes.clone(), ..changed.map_err(named)? })
    }

    fn adjusted_array(&self, pairs: &[[&str; 2]]) -> Result<Self> {
        let (mut kind, mut body) = (self.kind, self.body().into_owned());
        for &[key, value] in pairs {
            match key {
                "T" => kind.minor = Value::parse(value)?,
                "D" => body = from_hex(value)?,
                _ => return Err(unknown_key(key, &["T", "D"])),
            }
        }
        match kind.element_size() {
            Some(size) if body.len().is_multiple_of(size) => Ok(Self::new(self.name.clone(), kind, body)),
            _ => Err(Error::invalid(format!("{} bytes are not an array of type {}", body.len(), kind.minor))),
        }
    }
}

fn adjust_solid(mut solid: Solid, words: &[&str]) -> Result<Solid> {
    match &mut solid {
        Solid::Material(material) => lists::adjust_material(material, words)?,
        Solid::Pnts(cloud) => points::adjust(cloud, pairs(words)?)?,
        Solid::Nmg(nmg) => lists::adjust_nmg(nmg, pairs(words)?)?,
        _ => {
            for &[key, value] in pairs(words)? {
                let outcome = fields::set(&mut solid, key, value);
                outcome.ok_or_else(|| unknown_key(key, &fields::keys(&solid)))?.map_err(|error| error.about(key))?;
            }
        }
    }
    if let Solid::Tor(tor) = &mut solid
        && !tor.normal.is_normalized()
    {
        tor.normal = tor.normal.normalize_or_zero();
    }
    // Counts that disagree with their lists would make a body that nothing can read.
    Solid::decode(solid.minor(), &solid.encode()).map_err(Error::invalid)?;
    Ok(solid)
}

fn decode_base64(words: &[&str]) -> Result<Vec<u8>> {
    let digits: Vec<u8> =
        words.iter().flat_map(|word| word.bytes()).filter(|byte| !byte.is_ascii_whitespace()).collect();
    BASE64_STANDARD
        .decode(digits)
        .ok()
        .filter(|body| !body.is_empty())
        .ok_or_else(|| Error::invalid("a brep takes one word of base64"))
}

/// Keys and their values.
pub(crate) fn pairs<T: AsRef<str>>(words: &[T]) -> Result<&[[T; 2]]> {
    match words.as_chunks::<2>() {
        (pairs, []) => Ok(pairs),
        (_, odd) => Err(Error::invalid(format!("{} has no value", values::excerpt(odd[0].as_ref())))),
    }
}

fn unknown_key(key: &str, known: &[impl AsRef<str>]) -> Error {
    let known: Vec<&str> = known.iter().take(12).map(AsRef::as_ref).collect();
    Error::invalid(format!("there is no key {}; there are {}", values::excerpt(key), known.join(" ")))
}
