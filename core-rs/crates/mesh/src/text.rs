//! Reading the text formats a line at a time.

use glam::DVec3;

use crate::Result;
use crate::faults::{Fault, Faults};

/// One line that is not blank.
pub struct Line<'a> {
    pub number: usize,
    pub words: std::str::SplitWhitespace<'a>,
}

/// The lines of `text`, whichever way they end.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r')).zip(1..);
    lines
        .filter(|(line, _)| !line.trim().is_empty())
        .map(|(line, number)| Line { number, words: line.split_whitespace() })
}

/// The text of a file in UTF-8 or, with a byte order mark, UTF-16.
pub fn decode(file: &[u8]) -> std::borrow::Cow<'_, str> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).into()
    };
    match file {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(file),
    }
}

/// An address with each `%` and two digits made the byte that they stand for.
pub fn percent_decoded(address: &str) -> String {
    let mut pieces = address.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_at_checked(2).and_then(|(digits, rest)| Some((u8::from_str_radix(digits, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

impl Line<'_> {
    pub fn fault(&self, fault: impl std::fmt::Display) -> String {
        format!("line {}: {fault}", self.number)
    }

    /// The remaining words, as a name.
    pub fn rest(self) -> String {
        self.words.collect::<Vec<_>>().join("_")
    }
}

/// Reads the numbers of one file, and gathers its faults.
#[derive(Default)]
pub struct Numbers {
    pub faults: Faults,
    any_point: bool,
    /// The error for the first number whose comma may part thousands.
    ambiguous: Option<String>,
}

impl Numbers {
    pub fn real(&mut self, line: &mut Line) -> Result<f64> {
        let word = line.words.next().ok_or_else(|| line.fault("a number is missing"))?;
        self.any_point = self.any_point || word.contains('.');
        let fault = || line.fault(format_args!("\"{}\" is not a number", word.escape_debug()));
        word.parse().or_else(|_| self.unusual(word, line).ok_or_else(fault))
    }

    /// A number with a decimal comma, or what Microsoft's C library prints for one that is not finite.
    #[cold]
    fn unusual(&mut self, word: &str, line: &Line) -> Option<f64> {
        let unsigned = word.trim_start_matches(['-', '+']);
        if ["1.#", "1,#", "nan("].iter().any(|start| unsigned.starts_with(start)) {
            return Some(f64::NAN);
        }
        let (whole, fraction) = unsigned.split_once(',').filter(|(_, fraction)| !fraction.is_empty())?;
        if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
            self.ambiguous.get_or_insert_with(|| {
                line.fault(format_args!("the comma in \"{word}\" may part thousands, as other numbers have a point"))
            });
        }
        word.replace(',', ".").parse().ok().inspect(|_| self.faults.add(Fault::DecimalComma, 1))
    }

    pub fn point(&mut self, line: &mut Line) -> Result<DVec3> {
        let point = DVec3::new(self.real(line)?, self.real(line)?, self.real(line)?);
        if !point.is_finite() {
            self.faults.lose(Fault::NotFinite, || line.fault("a coordinate is not finite"));
        }
        Ok(point)
    }

    /// The faults of the whole file, unless its numbers are ambiguous.
    pub fn finish(self) -> Result<Faults> {
        self.ambiguous.filter(|_| self.any_point).map_or(Ok(self.faults), Err)
    }
}
