//! Free-format parameters: numbers and counted strings between delimiters. An empty or absent one is zero or empty.

use std::fmt::Display;

use glam::DVec3;

use crate::Result;

/// What remains of the parameters of one entity, or of the global section.
pub struct Parameters {
    /// The data columns of all its lines, each padded to `width`.
    text: Vec<u8>,
    width: usize,
    at: usize,
    /// Between parameters, and after the last.
    pub delimiters: [u8; 2],
    first_line: usize,
    ended: bool,
}

impl Parameters {
    /// The first `width` columns of `lines`, of which the first is line `first_line` of the file.
    pub fn new(lines: &[&[u8]], width: usize, first_line: usize, delimiters: [u8; 2]) -> Self {
        let mut text = Vec::with_capacity(lines.len() * width);
        for (line, number) in lines.iter().zip(1..) {
            text.extend_from_slice(line.get(..width).unwrap_or(line));
            text.resize(number * width, b' ');
        }
        Self { text, width, at: 0, delimiters, first_line, ended: false }
    }

    /// Reads the two parameters that start the global section, and define the delimiters.
    pub fn read_delimiters(&mut self) -> Result<()> {
        for which in 0..2 {
            if let [b'1', b'H', delimiter, ..] = self.text[self.at..].trim_ascii_start() {
                self.delimiters[which] = *delimiter;
            }
            self.next()?;
        }
        Ok(())
    }

    /// A message that names the line.
    pub fn fault(&self, what: impl Display) -> String {
        format!("line {}: {what}", self.first_line + self.at.saturating_sub(1) / self.width)
    }

    fn next(&mut self) -> Result<&[u8]> {
        if self.ended {
            return Ok(&[]);
        }
        let start = self.text.len() - self.text[self.at..].trim_ascii_start().len();
        let digits = self.text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut string = None;
        if digits > 0 && self.text.get(start + digits) == Some(&b'H') {
            let length = str::from_utf8(&self.text[start..start + digits]).ok().and_then(|text| text.parse().ok());
            let first = start + digits + 1;
            let end = length.and_then(|length| first.checked_add(length)).filter(|&end| end <= self.text.len());
            string = Some(first..end.ok_or_else(|| self.fault("a string is longer than its record"))?);
        }
        let from = string.as_ref().map_or(start, |string| string.end);
        let length = self.text[from..].iter().position(|byte| self.delimiters.contains(byte));
        let end = length.map_or(self.text.len(), |length| from + length);
        self.ended = self.text.get(end) != Some(&self.delimiters[0]);
        self.at = (end + 1).min(self.text.len());
        Ok(string.map_or(self.text[start..end].trim_ascii_end(), |string| &self.text[string]))
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.next().map(drop))
    }

    /// A string: UTF-8 if it can be, and Latin-1 otherwise.
    pub fn text(&mut self) -> Result<String> {
        self.next().map(decode)
    }

    /// A number, or `default` if the parameter is empty.
    pub fn real_or(&mut self, default: f64) -> Result<f64> {
        let word = self.next()?;
        if word.is_empty() {
            return Ok(default);
        }
        let parse = |word: &[u8]| str::from_utf8(word).ok()?.parse().ok().filter(|number: &f64| number.is_finite());
        // A double's exponent is marked with a D, and blanks mean nothing.
        let plain = |byte: &u8| (*byte != b' ').then_some(if matches!(byte, b'D' | b'd') { b'E' } else { *byte });
        let number = parse(word).or_else(|| parse(&word.iter().filter_map(plain).collect::<Vec<u8>>()));
        let number = number.ok_or_else(|| decode(&word[..word.len().min(40)]));
        number.map_err(|word| self.fault(format_args!("{word:?} is not a number")))
    }

    /// A number that must be there, though it may be empty.
    pub fn real(&mut self) -> Result<f64> {
        if self.ended { Err(self.fault("the entity has too few parameters")) } else { self.real_or(0.0) }
    }

    pub fn reals(&mut self, count: usize) -> Result<Vec<f64>> {
        (0..count).map(|_| self.real()).collect()
    }

    pub fn point(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.real()?, self.real()?, self.real()?))
    }

    pub fn int(&mut self) -> Result<i64> {
        match self.real_or(0.0)? {
            number if number.fract() == 0.0 => Ok(number as i64),
            number => Err(self.fault(format_args!("{number} is not a whole number"))),
        }
    }

    /// Checks that `count` more parameters could fit in what remains.
    pub fn fits(&self, count: i64) -> Result<usize> {
        let fits = usize::try_from(count).ok().filter(|&count| count <= self.text.len() - self.at);
        fits.ok_or_else(|| self.fault(format_args!("a count of {count} does not fit the entity")))
    }

    pub fn count(&mut self) -> Result<usize> {
        let count = self.int()?;
        self.fits(count)
    }
}

/// UTF-8 if it can be, and Latin-1 otherwise.
pub fn decode(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}
