//! The values of keys: numbers, vectors and lists, as text.

use std::fmt::Write;

use billet_solid::Matrix;
use glam::{DVec2, DVec3};

use super::words::{quote, split};
use crate::{Error, Result};

/// Something that is one word of a Tcl form.
pub trait Value: Sized {
    fn print(&self) -> String;
    fn parse(text: &str) -> Result<Self>;
}

/// The start of some text, to show in a message.
pub fn excerpt(text: &str) -> String {
    let shown: String = text.chars().take(40).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

pub fn expected(what: &str, text: &str) -> Error {
    Error::invalid(format!("expected {what} but got {}", excerpt(text)))
}

impl Value for f64 {
    /// The shortest digits that read back as the same number.
    fn print(&self) -> String {
        if *self == 0.0 || (1e-5..1e17).contains(&self.abs()) { self.to_string() } else { format!("{self:e}") }
    }

    fn parse(text: &str) -> Result<Self> {
        text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| expected("a number", text))
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn print(&self) -> String {
                self.to_string()
            }

            fn parse(text: &str) -> Result<Self> {
                // Scripts often compute a count in floating point.
                let digits = text.trim().strip_suffix(".0").unwrap_or(text.trim());
                let range = || if Self::MIN == 0 { format!(" from 0 to {}", Self::MAX) } else { String::new() };
                digits.parse().map_err(|_| expected(&format!("a whole number{}", range()), text))
            }
        }
    )*};
}

integers!(u8, u32, i32, i64);

impl Value for bool {
    fn print(&self) -> String {
        u8::from(*self).to_string()
    }

    fn parse(text: &str) -> Result<Self> {
        billet_base::truth(text).ok_or_else(|| expected("yes or no", text))
    }
}

impl Value for String {
    fn print(&self) -> String {
        self.clone()
    }

    fn parse(text: &str) -> Result<Self> {
        if text.contains('\0') { Err(expected("text with no NUL", text)) } else { Ok(text.into()) }
    }
}

/// The words of some numbers, however braces and commas group them.
pub fn flattened(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_ascii_whitespace() || matches!(letter, '{' | '}' | ','))
        .filter(|word| !word.is_empty())
}

impl<T: Value, const N: usize> Value for [T; N] {
    fn print(&self) -> String {
        join(self)
    }

    fn parse(text: &str) -> Result<Self> {
        let numbers = flattened(text).map(T::parse).collect::<Result<Vec<T>>>()?;
        numbers.try_into().map_err(|_| expected(&format!("{N} numbers"), text))
    }
}

impl<T: Value> Value for Vec<T> {
    fn print(&self) -> String {
        join(self)
    }

    fn parse(text: &str) -> Result<Self> {
        split(text)?.iter().map(|element| T::parse(element)).collect()
    }
}

fn join(values: &[impl Value]) -> String {
    let mut list = String::new();
    for value in values {
        list.extend([if list.is_empty() { "" } else { " " }, &quote(&value.print())]);
    }
    list
}

/// Gives a type the text of another, to and from which it converts.
macro_rules! spelt_as {
    ($type:ty, $plain:ty, $to_plain:expr, $from_plain:expr) => {
        impl $crate::tcl::values::Value for $type {
            fn print(&self) -> String {
                let to_plain: fn(&Self) -> $plain = $to_plain;
                to_plain(self).print()
            }

            fn parse(text: &str) -> $crate::Result<Self> {
                <$plain>::parse(text).map($from_plain)
            }
        }
    };
}
pub(super) use spelt_as;

/// Spells the variants of an enum as words. Reading also takes a longer word, or an index counted from `$first`.
macro_rules! spelt_as_words {
    ($($type:ident from $first:literal),*) => {$(
        impl $crate::tcl::values::Value for $type {
            fn print(&self) -> String {
                let words = <Self as billet_solid::fields::Choice>::WORDS;
                words.iter().filter(|(_, choice)| choice == self).map(|(word, _)| *word).collect()
            }

            fn parse(text: &str) -> $crate::Result<Self> {
                let words = <Self as billet_solid::fields::Choice>::WORDS;
                let found = words.iter().zip($first..u8::MAX).rfind(|((word, _), index)| match text.parse::<u8>() {
                    Ok(number) => number == *index,
                    Err(_) => text.starts_with(word),
                });
                let all = || words.iter().fold(String::from("one of"), |all, (word, _)| all + " " + word);
                found.map(|((_, choice), _)| *choice).ok_or_else(|| $crate::tcl::values::expected(&all(), text))
            }
        }
    )*};
}
pub(super) use spelt_as_words;

spelt_as!(DVec2, [f64; 2], DVec2::to_array, DVec2::from);
spelt_as!(DVec3, [f64; 3], DVec3::to_array, DVec3::from);
spelt_as!(Matrix, [f64; 16], |matrix| matrix.0, Matrix);

pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut hex, byte| {
        let _ = write!(hex, "{byte:02x}");
        hex
    })
}

pub fn from_hex(text: &str) -> Result<Vec<u8>> {
    let digits: Option<Vec<u32>> =
        text.chars().filter(|digit| !digit.is_whitespace()).map(|digit| digit.to_digit(16)).collect();
    match digits.as_deref().map(<[u32]>::as_chunks::<2>) {
        Some((pairs, [])) => Ok(pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect()),
        _ => Err(expected("pairs of hexadecimal digits", text)),
    }
}

/// One key of one object.
pub trait Field {
    fn get(&self) -> String;
    fn set(&mut self, text: &str) -> Result<()>;
}

pub type Slot<'a> = Box<dyn Field + 'a>;

struct View<'a, T, V> {
    target: &'a mut T,
    get: fn(&T) -> V,
    set: fn(&mut T, V) -> Result<()>,
}

impl<T, V: Value> Field for View<'_, T, V> {
    fn get(&self) -> String {
        (self.get)(self.target).print()
    }

    fn set(&mut self, text: &str) -> Result<()> {
        (self.set)(self.target, V::parse(text)?)
    }
}

/// A key whose value is computed from `target`.
pub fn view<'a, T, V: Value + 'a>(target: &'a mut T, get: fn(&T) -> V, set: fn(&mut T, V) -> Result<()>) -> Slot<'a> {
    Box::new(View { target, get, set })
}

/// A key whose value is `target`.
pub fn slot<T: Value + Clone>(target: &mut T) -> Slot<'_> {
    view(target, T::clone, |target, value| {
        *target = value;
        Ok(())
    })
}

/// Splits a key such as `V12` into its letters and its index.
pub fn indexed(key: &str) -> (&str, Option<usize>) {
    let (letters, digits) = key.split_at(key.find(|letter: char| letter.is_ascii_digit()).unwrap_or(key.len()));
    digits.parse().map_or((key, None), |index| (letters, Some(index)))
}
