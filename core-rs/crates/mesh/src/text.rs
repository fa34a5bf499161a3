//! Reading the text formats a line at a time.

use glam::DVec3;

use crate::Result;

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

impl Line<'_> {
    pub fn fault(&self, fault: impl std::fmt::Display) -> String {
        format!("line {}: {fault}", self.number)
    }

    pub fn real(&mut self) -> Result<f64> {
        let word = self.words.next().ok_or_else(|| self.fault("a number is missing"))?;
        word.parse().map_err(|_| self.fault(format_args!("\"{}\" is not a number", word.escape_debug())))
    }

    pub fn point(&mut self) -> Result<DVec3> {
        let point = DVec3::new(self.real()?, self.real()?, self.real()?);
        if point.is_finite() { Ok(point) } else { Err(self.fault("a coordinate is not finite")) }
    }

    /// The remaining words, as a name.
    pub fn rest(self) -> String {
        self.words.collect::<Vec<_>>().join("_")
    }
}
