//! Tcl's rules for words, without substitution of variables or commands.

use std::borrow::Cow;

use crate::{Error, Result};

/// Text that is still to be split into words.
pub struct Words<'a> {
    pub rest: &'a str,
}

/// Where a word stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    List,
    /// In a list whose closing brace is still in the text.
    OpenList,
    Command,
}

impl Place {
    fn ends_word(self, rest: &[u8]) -> bool {
        match rest {
            [] | [b' ' | b'\t'..=b'\r', ..] => true,
            [b'}', ..] => self == Self::OpenList,
            [b';', ..] | [b'\\', b'\n', ..] => self == Self::Command,
            _ => false,
        }
    }
}

impl<'a> Words<'a> {
    /// Skips blanks and continued lines, and in a list also line ends.
    pub fn skip_blanks(&mut self, place: Place) {
        loop {
            self.rest = match self.rest.as_bytes() {
                [b'\n', ..] if place == Place::Command => return,
                [b' ' | b'\t'..=b'\r', ..] => &self.rest[1..],
                [b'\\', b'\n', ..] => &self.rest[2..],
                _ => return,
            };
        }
    }

    /// The word that the text starts with.
    pub fn word(&mut self, place: Place) -> Result<Cow<'a, str>> {
        let word = match self.rest.as_bytes().first() {
            Some(b'{') => self.braced(place)?,
            Some(b'"') => {
                self.rest = &self.rest[1..];
                let word = self.plain(place, |rest| matches!(rest, [] | [b'"', ..]))?;
                self.rest = self.rest.strip_prefix('"').ok_or_else(|| Error::invalid("a quote is never closed"))?;
                word
            }
            _ => self.plain(place, |rest| place.ends_word(rest))?,
        };
        match place.ends_word(self.rest.as_bytes()) {
            true => Ok(word),
            false => Err(Error::invalid("a blank must follow a closing brace or quote")),
        }
    }

    fn braced(&mut self, place: Place) -> Result<Cow<'a, str>> {
        let (mut depth, mut bytes, mut continued) = (0usize, self.rest.bytes().enumerate(), Vec::new());
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'\\' => continued.extend(bytes.next().filter(|next| next.1 == b'\n' && place == Place::Command)),
                b'{' => depth += 1,
                b'}' if depth > 1 => depth -= 1,
                b'}' => {
                    let (text, mut start, mut word) = (self.rest, 1, String::new());
                    self.rest = &text[at + 1..];
                    for (line_end, _) in continued {
                        word.extend([&text[start..line_end - 1], " "]);
                        start = text.len() - text[line_end + 1..].trim_start_matches([' ', '\t']).len();
                    }
                    return Ok(if word.is_empty() { text[start..at].into() } else { (word + &text[start..at]).into() });
                }
                _ => {}
            }
        }
        Err(Error::invalid("a brace is never closed"))
    }

    fn plain(&mut self, place: Place, ends: impl Fn(&[u8]) -> bool) -> Result<Cow<'a, str>> {
        let mut word = Cow::Borrowed("");
        loop {
            let bytes = self.rest.as_bytes();
            let special = |at: &usize| ends(&bytes[*at..]) || matches!(bytes[*at], b'\\' | b'$' | b'[');
            let (run, rest) = self.rest.split_at((0..bytes.len()).find(special).unwrap_or(bytes.len()));
            (word, self.rest) = (word + run, rest);
            match rest.as_bytes() {
                rest if ends(rest) => return Ok(word),
                [b'[', ..] | [b'$', b'{' | b'_' | b':' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z', ..]
                    if place == Place::Command =>
                {
                    return Err(Error::invalid(
                        "variables and commands in brackets need Tcl; run the file with `billet mged`",
                    ));
                }
                [b'\\', ..] => word.to_mut().push(self.escape()),
                _ => (word, self.rest) = (word + &rest[..1], &rest[1..]),
            }
        }
    }

    /// Reads a backslash sequence.
    fn escape(&mut self) -> char {
        let mut after = self.rest[1..].chars();
        let letter = after.next().unwrap_or('\\');
        let (digits, radix, most) = match letter {
            'x' => (after.as_str(), 16, 2),
            'u' => (after.as_str(), 16, 4),
            'U' => (after.as_str(), 16, 8),
            _ => (&self.rest[1..], 8, 3),
        };
        let (number, rest) =
            digits.split_at(digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count());
        if let Ok(code) = u32::from_str_radix(number, radix) {
            self.rest = rest;
            return char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
        }
        self.rest = if letter == '\n' { after.as_str().trim_start_matches([' ', '\t']) } else { after.as_str() };
        match "abtnvfr".find(letter) {
            Some(index) => char::from(7 + index as u8),
            None if letter == '\n' => ' ',
            None => letter,
        }
    }
}

/// The elements of a list.
pub fn split(list: &str) -> Result<Vec<Cow<'_, str>>> {
    let (mut words, mut elements) = (Words { rest: list }, Vec::new());
    loop {
        words.skip_blanks(Place::List);
        if words.rest.is_empty() {
            return Ok(elements);
        }
        elements.push(words.word(Place::List)?);
    }
}

/// One word that stands for exactly `text`, in a list or in a command.
pub fn quote(text: &str) -> Cow<'_, str> {
    let special = |letter: char| letter.is_ascii_control() || " \"#$;[\\]{}".contains(letter);
    if !text.is_empty() && !text.contains(special) {
        return text.into();
    }
    let braced = format!("{{{text}}}");
    let mut check = Words { rest: &braced };
    let survives = check.word(Place::Command).is_ok_and(|word| word == text) && check.rest.is_empty();
    if survives && !text.contains(|letter: char| letter.is_ascii_control() && !"\t\n".contains(letter)) {
        return braced.into();
    }
    let escaped = |letter: char| match letter {
        _ if letter.is_ascii_control() => format!("\\{:03o}", letter as u32),
        _ if special(letter) => format!("\\{letter}"),
        _ => letter.into(),
    };
    text.chars().map(escaped).collect::<String>().into()
}
