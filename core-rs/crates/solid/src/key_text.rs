//! Bodies that are one string of `key=value` pairs.

use std::str::FromStr;

use crate::codec::{Codec, Reader, Writer, malformed};
use crate::{Matrix, SolidError};

/// The text that a record was read from. Numbers have many spellings, so it is written back while it still says what
/// the record says. It never takes part in comparisons.
#[derive(Clone, Debug, Default)]
pub struct Spelling(Vec<u8>);

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Spelling {
    /// Writes the original text if it still means `record`, and otherwise `pairs`.
    pub(crate) fn write<T: Codec + PartialEq>(&self, record: &T, pairs: &[(&str, String)], writer: &mut Writer) {
        if !self.0.is_empty() && T::read(&mut Reader::new(&self.0)).is_ok_and(|original| original == *record) {
            writer.bytes(&self.0);
        } else {
            writer.put(&pairs.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join(" "));
        }
    }
}

/// The pairs of a body.
pub(crate) struct KeyText {
    pairs: Vec<(String, String)>,
    pub spelling: Spelling,
}

impl KeyText {
    pub fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let body = reader.rest();
        let text = String::from_utf8_lossy(body.split(|&byte| byte == 0).next().unwrap_or_default());
        let mut rest = text.trim_start();
        let mut pairs = Vec::new();
        while !rest.is_empty() {
            let (key, after) = rest.split_once('=').ok_or_else(|| malformed(format!("\"{rest}\" has no value")))?;
            let (value, after) = split_value(after);
            pairs.push((key.trim().to_owned(), value));
            rest = after.trim_start();
        }
        Ok(Self { pairs, spelling: Spelling(body.to_vec()) })
    }

    /// The last value of `key`, or nothing.
    pub fn text(&self, key: &str) -> &str {
        self.pairs.iter().rfind(|pair| pair.0 == key).map_or("", |pair| &pair.1)
    }

    /// Comma-separated numbers; missing ones keep their defaults.
    pub fn numbers<T: FromStr, const N: usize>(&self, key: &str, mut values: [T; N]) -> Result<[T; N], SolidError> {
        for (value, word) in values.iter_mut().zip(self.text(key).split(',')).filter(|pair| !pair.1.is_empty()) {
            *value = word.parse().map_err(|_| malformed(format!("\"{word}\" is not a valid number for {key}")))?;
        }
        Ok(values)
    }

    pub fn number<T: FromStr>(&self, key: &str, default: T) -> Result<T, SolidError> {
        self.numbers(key, [default]).map(|[value]| value)
    }

    pub fn matrix(&self) -> Result<Matrix, SolidError> {
        self.numbers("mat", Matrix::IDENTITY.0).map(Matrix)
    }
}

/// Splits off a bare or quoted value. BRL-CAD 7.38.2 can lose the closing quote.
fn split_value(text: &str) -> (String, &str) {
    let Some(inside) = text.strip_prefix('"') else {
        let (value, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        return (value.to_owned(), rest);
    };
    let end = inside.match_indices('"').map(|found| found.0).find(|&at| !inside[..at].ends_with('\\'));
    let (value, rest) = end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..]));
    (value.replace("\\\"", "\""), rest)
}

pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\\\""))
}

pub(crate) fn joined(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}
