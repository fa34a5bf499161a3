//! The lines of a FASTGEN4 file: ten fields of eight columns each.

use std::fmt::Display;

use crate::{Error, Result};

const WIDTH: usize = 8;
/// Those that go on in a second line.
const CONTINUED: [&str; 6] = ["CCONE1", "CCONE2", "CCONE3", "CHEX1", "CHEX2", "CELBOW"];
pub const INCH: f64 = 25.4;

/// The fields of a second line are numbered on from 10.
#[derive(Clone, Copy)]
pub struct Card<'a> {
    pub line: usize,
    text: [&'a str; 2],
}

/// The lines of a text, with tabs taken to the next field.
pub fn lines(text: &str) -> Vec<std::borrow::Cow<'_, str>> {
    let spaced = |line: &str| {
        let pad =
            |done: String, piece: &str| format!("{done}{}{piece}", " ".repeat(WIDTH - done.chars().count() % WIDTH));
        let mut pieces = line.splitn(2 * WIDTH, '\t');
        let first = pieces.next().unwrap_or_default().into();
        pieces.fold(first, pad)
    };
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    lines.map(|line| if line.contains('\t') { spaced(line).into() } else { line.into() }).collect()
}

/// The cards before `ENDDATA` but for comments, and how many follow it, if it is there.
pub fn cards<'a>(lines: &'a [impl AsRef<str>]) -> Result<(Vec<Card<'a>>, Option<usize>)> {
    let all = lines.iter().zip(1..).map(|(text, line)| Card { line, text: [text.as_ref(), ""] });
    let is_comment = |card: &Card| card.field(0).starts_with('$') && !card.is("$NAME");
    let mut all = all.filter(|card| !card.text[0].trim_matches([' ', '\x1a']).is_empty() && !is_comment(card));
    let mut cards = Vec::new();
    while let Some(mut card) = all.next() {
        if card.is("ENDDATA") {
            return Ok((cards, Some(all.count())));
        } else if card.field(0).contains([',', ';', ' ']) && !card.field(0).starts_with('#') {
            return Err(card.fault("is not in fields of eight columns"));
        } else if CONTINUED.iter().any(|name| card.is(name)) {
            let follows = |next: &Card| next.field(0).trim_start_matches('+') == card.field(9).trim_start_matches('+');
            let is_mark = |next: &Card| !super::is_known(&next.name());
            let next = all.next().filter(|next| follows(next) || is_mark(next));
            card.text[1] = next.ok_or_else(|| card.fault("has no second line"))?.text[0];
        }
        cards.push(card);
    }
    Ok((cards, None))
}

impl<'a> Card<'a> {
    /// All from the start of a field to the end of its line.
    pub fn from(&self, index: usize) -> &'a str {
        let text = self.text[index / 10];
        text.char_indices().nth(WIDTH * (index % 10)).map_or("", |(at, _)| &text[at..])
    }

    pub fn field(&self, index: usize) -> &'a str {
        let text = self.from(index);
        text.char_indices().nth(WIDTH).map_or(text, |(at, _)| &text[..at]).trim()
    }

    pub fn is(&self, name: &str) -> bool {
        self.field(0).eq_ignore_ascii_case(name)
    }

    pub fn name(&self) -> String {
        self.field(0).to_ascii_uppercase()
    }

    pub fn fault(&self, fault: impl Display) -> Error {
        Error::format(format!("line {}: \"{}\" {fault}", self.line, self.field(0).escape_debug()))
    }

    fn not(&self, index: usize, what: &str) -> Error {
        let (text, first) = (self.field(index).escape_debug(), WIDTH * (index % 10) + 1);
        let place = if index < 10 { "" } else { " of its second line" };
        self.fault(format_args!(
            "has \"{text}\" in columns {first} to {}{place}, which is not {what}",
            first + WIDTH - 1
        ))
    }

    /// A blank is 0.
    pub fn integer(&self, index: usize) -> Result<i64> {
        let number =
            self.real(index).ok().map(Option::unwrap_or_default).filter(|it| it.fract() == 0.0 && it.abs() < 1e8);
        number.map(|number| number as i64).ok_or_else(|| self.not(index, "a whole number"))
    }

    /// As Fortran reads it: the exponent may follow a `D`, or only its sign.
    pub fn real(&self, index: usize) -> Result<Option<f64>> {
        let text = self.field(index);
        let unusual = || {
            let (digits, exponent) = text.split_at(text.find(['D', 'd']).or_else(|| text.rfind(['+', '-']))?);
            format!("{digits}e{}", exponent.trim_start_matches(['D', 'd'])).parse().ok()
        };
        let number = || text.parse().ok().or_else(unusual).filter(|number: &f64| number.abs() < 1e30);
        (!text.is_empty()).then(|| number().ok_or_else(|| self.not(index, "a number"))).transpose()
    }

    /// The id of the component whose group is in this field, and whose own number is in the next.
    pub fn component(&self, index: usize) -> Result<i64> {
        match (self.integer(index)?, self.integer(index + 1)?) {
            (..0, _) => Err(self.not(index, "the number of a group")),
            (group, number @ 0..1000) => Ok(1000 * group + number),
            _ => Err(self.not(index + 1, "the number of a component, from 0 to 999")),
        }
    }
}
