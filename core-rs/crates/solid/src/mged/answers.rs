//! The words of `in`. When they run out, reading stops with a question; the shell asks it, and starts again with more.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::DVec3;

use crate::SolidError;
use crate::local::require;

/// Why a solid has not been read.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// More words are needed. This completes "Enter …".
    Question(String),
    /// A word is not what was asked for.
    BadWord(String),
    /// The values break a rule of the type.
    Refused(SolidError),
}

impl From<SolidError> for Stop {
    fn from(fault: SolidError) -> Self {
        Self::Refused(fault)
    }
}

/// What has been read.
pub type Asked<T> = Result<T, Stop>;

/// The words that have not been read yet. Each method takes what to call its value.
pub struct Answers {
    /// The words.
    pub words: std::vec::IntoIter<String>,
    /// Millimetres in the unit that lengths are typed in.
    pub unit: f64,
}

fn expected(what: &str, kind: impl Display, word: &str) -> Stop {
    Stop::BadWord(format!("{what} must be {kind}, not \"{word}\""))
}

pub(crate) fn above_zero(what: &str, size: f64) -> Result<(), SolidError> {
    require(size > 1e-8, &format!("{what} must be above zero"))
}

/// Scripts may also write a whole number in hexadecimal.
fn parse(word: &str) -> Option<f64> {
    let whole = || u64::from_str_radix(word.trim().strip_prefix("0x")?, 16).ok().map(|whole| whole as f64);
    word.trim().parse().ok().or_else(whole).filter(|number: &f64| number.is_finite())
}

impl Answers {
    pub(crate) fn word(&mut self, what: &str) -> Asked<String> {
        self.words.next().ok_or_else(|| Stop::Question(what.into()))
    }

    /// The value that `choices` has for the next word, or else for its first letter.
    pub(crate) fn choice<T: Copy>(&mut self, what: &str, choices: &[(&str, T)]) -> Asked<T> {
        let names = choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
        let word = self.word(&format!("{what} ({names})"))?;
        let first = String::from_iter(word.chars().next().filter(char::is_ascii_alphabetic));
        let spellings = [word.clone(), word.to_lowercase(), first.clone(), first.to_lowercase()];
        let found = spellings.iter().find_map(|spelling| choices.iter().find(|choice| choice.0 == spelling));
        found.map(|choice| choice.1).ok_or_else(|| expected(what, format!("one of {names}"), &word))
    }

    pub(crate) fn boolean(&mut self, what: &str) -> Asked<bool> {
        let word = self.word(&format!("{what} (yes or no)"))?;
        billet_base::truth(&word).ok_or_else(|| expected(what, "yes or no (1 or 0)", &word))
    }

    pub(crate) fn integer<T: TryFrom<i64> + PartialOrd + Display>(
        &mut self,
        what: &str,
        range: RangeInclusive<T>,
    ) -> Asked<T> {
        let word = self.word(what)?;
        let whole = parse(&word).filter(|number| number.fract() == 0.0).and_then(|it| T::try_from(it as i64).ok());
        let kind = || format!("a whole number from {} to {}", range.start(), range.end());
        whole.filter(|whole| range.contains(whole)).ok_or_else(|| expected(what, kind(), &word))
    }

    pub(crate) fn number(&mut self, what: &str) -> Asked<f64> {
        let word = self.word(what)?;
        parse(&word).ok_or_else(|| expected(what, "a number", &word))
    }

    pub(crate) fn length(&mut self, what: &str) -> Asked<f64> {
        Ok(self.number(what)? * self.unit)
    }

    /// Three numbers with no unit.
    pub(crate) fn triple(&mut self, what: &str) -> Asked<DVec3> {
        if self.words.len() == 0 {
            return Err(Stop::Question(format!("X, Y, Z of {what}")));
        }
        let mut part = |axis: char| self.number(&format!("{axis} of {what}"));
        Ok(DVec3::new(part('X')?, part('Y')?, part('Z')?))
    }

    /// A point, or a vector that has a length.
    pub(crate) fn vector(&mut self, what: &str) -> Asked<DVec3> {
        Ok(self.triple(what)? * self.unit)
    }

    /// A unit vector.
    pub(crate) fn direction(&mut self, what: &str) -> Asked<DVec3> {
        let direction = self.triple(what)?;
        above_zero(what, direction.length())?;
        Ok(direction / direction.length())
    }

    /// Reads `count` items in turn.
    pub(crate) fn repeat<T>(&mut self, count: u32, read: impl Fn(&mut Self, u32) -> Asked<T>) -> Asked<Vec<T>> {
        (0..count).map(|index| read(self, index)).collect()
    }
}
