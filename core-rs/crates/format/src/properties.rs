//! The standard attributes, with their aliases resolved and their values parsed.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Attributes, Result};

/// Each standard name, followed by its aliases.
const STANDARD: [&[&str]; 10] = [
    &["region"],
    &["region_id", "id"],
    &["material_id", "giftmater"],
    &["material_name", "material"],
    &["aircode", "air"],
    &["los"],
    &["color", "rgb"],
    &["shader", "oshader"],
    &["inherit"],
    &["mtime", "timestamp"],
];

/// The standard name for which `key` stands, if any.
pub fn standard_name(key: &str) -> Option<&'static str> {
    STANDARD.iter().find(|names| names.iter().any(|name| name.eq_ignore_ascii_case(key))).map(|names| names[0])
}

/// What the standard attributes say of a combination. An absent number counts as 0 when tracing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
#[ts(optional_fields)]
pub struct Properties {
    /// Whether it is one piece of one material.
    pub region: bool,
    /// The region's number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region_id: Option<i64>,
    /// Non-zero for air.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_code: Option<i64>,
    /// The key into the density table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_id: Option<i64>,
    /// The name of a material object, or free text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_name: Option<String>,
    /// The percentage of the volume that is material.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub los: Option<i64>,
    /// Red, green and blue.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<[u8; 3]>,
    /// A Tcl list: the shader's name, then its parameters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shader: Option<String>,
    /// Whether its colour and shader override those below it.
    pub inherit: bool,
}

impl Attributes {
    /// The value of a standard attribute under any spelling. The standard name wins over an alias.
    pub fn standard(&self, name: &str) -> Option<Cow<'_, str>> {
        let spellings = self.iter().filter(|(key, _)| standard_name(key) == Some(name));
        spellings.max_by_key(|(key, _)| (key == name, key.eq_ignore_ascii_case(name))).map(|(_, value)| value)
    }

    /// Whether the attributes mark a region.
    pub fn is_region(&self) -> bool {
        self.standard("region").is_some_and(|value| is_set(&value))
    }

    /// All the standard attributes.
    pub fn properties(&self) -> Properties {
        let integer = |name| self.standard(name).and_then(|value| parse_integer(&value));
        let words = |name| self.standard(name).filter(|value| !value.is_empty()).map(Cow::into_owned);
        Properties {
            region: self.is_region(),
            region_id: integer("region_id"),
            air_code: integer("aircode"),
            material_id: integer("material_id"),
            material_name: words("material_name"),
            los: integer("los"),
            color: self.standard("color").and_then(|value| parse_color(&value)),
            shader: words("shader"),
            inherit: self.standard("inherit").is_some_and(|value| is_set(&value)),
        }
    }

    /// A copy that says what `wanted` says. An attribute that already does so keeps its spelling.
    pub fn with_properties(&self, wanted: &Properties) -> Result<Self> {
        let (old, new) = (self.properties().texts(), wanted.texts());
        let changes: Vec<_> = new.iter().zip(&old).filter(|(new, old)| new != old).map(|(new, _)| new).collect();
        let kept = self.iter().filter(|(key, _)| !changes.iter().any(|(name, _)| standard_name(key) == Some(name)));
        let added = changes.iter().filter_map(|(name, value)| Some((Cow::from(*name), value.as_deref()?.into())));
        if changes.is_empty() { Ok(self.clone()) } else { Self::from_pairs(kept.chain(added)) }
    }
}

impl Properties {
    /// Each key with the value to store, if any. MGED stores two aliases as well, and scripts look for them.
    fn texts(&self) -> [(&'static str, Option<String>); 11] {
        let color = self.color.map(|[red, green, blue]| format!("{red}/{green}/{blue}"));
        let number = |number: Option<i64>| number.map(|number| number.to_string());
        let words = |words: &Option<String>| words.clone().filter(|words| !words.is_empty());
        [
            ("region", self.region.then(|| "R".into())),
            ("region_id", number(self.region_id)),
            ("material_id", number(self.material_id)),
            ("material_name", words(&self.material_name)),
            ("aircode", number(self.air_code)),
            ("los", number(self.los)),
            ("color", color.clone()),
            ("rgb", color),
            ("shader", words(&self.shader)),
            ("oshader", words(&self.shader)),
            ("inherit", self.inherit.then(|| "1".into())),
        ]
    }
}

/// Whether a stored flag is set. To BRL-CAD it is, unless it is one of a few words; so `f` and `00` set it.
fn is_set(value: &str) -> bool {
    !["", "0", "n", "no", "false", "off", "(null)"].iter().any(|word| value.trim().eq_ignore_ascii_case(word))
}

/// Reads the integer at the start of `value` as C does with an automatic base.
fn parse_integer(value: &str) -> Option<i64> {
    let value = value.trim();
    let digits = value.strip_prefix(['-', '+']).unwrap_or(value);
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let size = i64::from_str_radix(digits.split(|digit: char| !digit.is_digit(radix)).next()?, radix).ok()?;
    Some(if value.starts_with('-') { -size } else { size })
}

fn parse_color(value: &str) -> Option<[u8; 3]> {
    let mut rest = value;
    let mut channel = || {
        let start = rest.trim_start();
        let (digits, tail) = start.split_at(start.bytes().take_while(u8::is_ascii_digit).count());
        let mut after = tail.chars();
        after.next();
        rest = after.as_str();
        digits.parse::<u64>().ok().map(|level| level.min(255) as u8)
    };
    Some([channel()?, channel()?, channel()?])
}
