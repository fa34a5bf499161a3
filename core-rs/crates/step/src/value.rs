//! Entities and their attributes, as places in the file. A line may break anywhere, even within a word or a number.

use std::borrow::Cow;
use std::fmt::Display;

use billet_base::{Error, Result};

use crate::exchange::{Exchange, after_string, skip_blanks};

/// An attribute, or an item of a list.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    file: &'a Exchange<'a>,
    start: usize,
}

/// The items of a list, or the attributes of an entity.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    file: &'a Exchange<'a>,
    /// The opening bracket, or the start of the item that was given last.
    at: usize,
    started: bool,
}

/// An entity: of one type, or complex, with a part for each of several.
#[derive(Clone, Copy)]
pub struct Entity<'a> {
    /// What follows its `#`.
    pub number: u64,
    body: Value<'a>,
}

/// The comma or closing bracket that ends the value at `at`, or whatever ends the statement first.
#[inline]
fn end_of_value(bytes: &[u8], mut at: usize) -> usize {
    let mut depth = 0_usize;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b',' | b')' if depth == 0 => break,
            b';' => break,
            b'(' => depth += 1,
            b')' => depth -= 1,
            b'\'' => at = after_string(bytes, at) - 1,
            b'/' => at = skip_blanks(bytes, at).max(at + 1) - 1,
            _ => {}
        }
        at += 1;
    }
    at
}

impl<'a> Iterator for Items<'a> {
    type Item = Value<'a>;

    #[inline]
    fn next(&mut self) -> Option<Value<'a>> {
        let bytes = self.file.bytes;
        if std::mem::replace(&mut self.started, true) {
            self.at = end_of_value(bytes, self.at);
            bytes.get(self.at).filter(|&&byte| byte == b',')?;
        }
        self.at = skip_blanks(bytes, self.at + 1);
        bytes.get(self.at).filter(|&&byte| byte != b')').map(|_| Value::at(self.file, self.at))
    }
}

impl<'a> Value<'a> {
    pub fn at(file: &'a Exchange<'a>, start: usize) -> Self {
        Self { file, start }
    }

    #[inline]
    fn first(self) -> u8 {
        self.file.bytes.get(self.start).copied().unwrap_or(b';')
    }

    /// The word or number that starts `skip` bytes in, in capitals, and the place after it.
    #[inline]
    fn word(self, skip: usize, belongs: impl Fn(u8) -> bool) -> (Cow<'a, str>, usize) {
        let rest = self.file.bytes.get(self.start + skip..).unwrap_or_default();
        let plain = rest.iter().take_while(|&&byte| belongs(byte)).count();
        let is_odd = |byte: u8| byte == b'\n' || byte == b'\r' || belongs(byte.to_ascii_uppercase());
        if !rest.get(plain).copied().is_some_and(is_odd) {
            return (str::from_utf8(&rest[..plain]).unwrap_or_default().into(), self.start + skip + plain);
        }
        let all = &rest[..rest.iter().take_while(|&&byte| is_odd(byte)).count()];
        let kept = all.iter().filter(|&&byte| byte > b' ').map(|byte| char::from(byte.to_ascii_uppercase()));
        (kept.collect(), self.start + skip + all.len())
    }

    #[inline]
    fn keyword(self, skip: usize) -> (Cow<'a, str>, usize) {
        self.word(skip, |byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
    }

    /// An error that names its line.
    #[cold]
    pub fn fault(self, what: impl Display) -> Error {
        self.file.fault(self.start, what)
    }

    #[cold]
    fn unexpected(self, wanted: &str) -> Error {
        let rest = self.file.bytes.get(self.start..).unwrap_or_default();
        let shown = rest.iter().take(24).take_while(|byte| byte.is_ascii_graphic() && !b",);".contains(byte));
        self.fault(format_args!("expected {wanted}, and found `{}`", String::from_iter(shown.map(|&b| char::from(b)))))
    }

    /// The value, unless it is left out.
    pub fn given(self) -> Option<Self> {
        (!matches!(self.first(), b'$' | b'*')).then_some(self)
    }

    /// Whether it refers to an entity.
    pub fn is_reference(self) -> bool {
        self.first() == b'#'
    }

    /// Whether it is a list.
    pub fn is_list(self) -> bool {
        self.first() == b'('
    }

    /// The number that follows a `#`, and the place after it.
    #[inline]
    pub fn entity_number(self) -> Result<(u64, usize)> {
        let (digits, end) = self.word(1, |byte| byte.is_ascii_digit());
        let number = digits.parse().ok().filter(|_| self.is_reference());
        Ok((number.ok_or_else(|| self.unexpected("an entity's number"))?, end))
    }

    /// The entity that it refers to.
    #[inline]
    pub fn entity(self) -> Result<Entity<'a>> {
        let number = self.entity_number()?.0;
        self.file.entity(number).ok_or_else(|| self.fault(format_args!("#{number} is not in the file")))
    }

    /// The items of a list.
    #[inline]
    pub fn items(self) -> Result<Items<'a>> {
        match self.first() {
            b'(' => Ok(Items { file: self.file, at: self.start, started: false }),
            _ => Err(self.unexpected("a list")),
        }
    }

    /// The entities that a list refers to.
    pub fn entities(self) -> Result<Vec<Entity<'a>>> {
        self.items()?.map(Self::entity).collect()
    }

    /// The bracket after a type's name.
    fn after_name(self) -> Self {
        Self::at(self.file, skip_blanks(self.file.bytes, self.keyword(0).1))
    }

    /// What a value such as `LENGTH_MEASURE(2.)` holds; any other value is itself.
    #[inline]
    fn untyped(self) -> Self {
        let inner = self.first().is_ascii_alphabetic().then(|| self.after_name().items().ok()?.next());
        inner.flatten().unwrap_or(self)
    }

    /// A finite number.
    #[inline]
    pub fn number(self) -> Result<f64> {
        let text = self.untyped().word(0, |byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'E')).0;
        text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| self.unexpected("a number"))
    }

    /// A whole number from 0 to `most`.
    pub fn count(self, most: usize) -> Result<usize> {
        let number = self.number()?;
        let fits = number.fract() == 0.0 && (0.0..=most as f64).contains(&number);
        fits.then_some(number as usize).ok_or_else(|| self.unexpected(&format!("a whole number up to {most}")))
    }

    /// The word between the dots of an enumeration; empty for any other value.
    pub fn choice(self) -> Cow<'a, str> {
        if self.first() == b'.' { self.keyword(1).0 } else { "".into() }
    }

    /// Whether it is `.F.`.
    pub fn is_false(self) -> bool {
        matches!(&*self.choice(), "F" | "FALSE")
    }

    /// A string's text; empty for any other value.
    pub fn text(self) -> String {
        let (bytes, string) = (self.file.bytes, self.untyped());
        let end = if string.first() == b'\'' { after_string(bytes, string.start) - 1 } else { string.start };
        crate::text::decode(bytes.get(string.start + 1..end).unwrap_or_default())
    }
}

impl<'a> Entity<'a> {
    pub fn at(file: &'a Exchange<'a>, (number, start): (u64, u32)) -> Self {
        Self { number, body: Value::at(file, start as usize) }
    }

    /// An error that names the entity and its line.
    #[cold]
    pub fn fault(self, what: impl Display) -> Error {
        self.body.fault(format_args!("#{} ({}) {what}", self.number, self.first_type()))
    }

    /// Takes `count` from what the file may be made into.
    pub fn spend(self, count: usize) -> Result<()> {
        match self.body.file.allows(count) {
            true => Ok(()),
            false => Err(self.fault("makes far more geometry than a file of this size can hold")),
        }
    }

    fn is_complex(self) -> bool {
        self.body.first() == b'('
    }

    /// Its parts, each at its type's name.
    fn parts(self) -> impl Iterator<Item = Value<'a>> {
        let Value { file, start } = self.body;
        let after = move |at: usize| Value::at(file, skip_blanks(file.bytes, at + 1));
        let next = move |part: &Value<'a>| {
            let mut attributes = part.after_name().items().ok().filter(|_| self.is_complex())?;
            attributes.by_ref().for_each(drop);
            Some(after(attributes.at)).filter(|next| next.first().is_ascii_alphabetic())
        };
        std::iter::successors(Some(if self.is_complex() { after(start) } else { self.body }), next)
    }

    /// The name of its type, or of its first part.
    #[inline]
    pub fn first_type(self) -> Cow<'a, str> {
        let Value { file, start } = self.body;
        Value::at(file, if self.is_complex() { skip_blanks(file.bytes, start + 1) } else { start }).keyword(0).0
    }

    /// The name of its type; for a complex entity, the first of `wanted` that it has a part for.
    pub fn kind(self, wanted: &[&'static str]) -> Cow<'a, str> {
        if !self.is_complex() {
            return self.first_type();
        }
        let ranks =
            self.parts().map(|part| part.keyword(0).0).filter_map(|name| wanted.iter().position(|w| *w == name));
        ranks.min().map_or_else(|| self.first_type(), |rank| wanted[rank].into())
    }

    /// Whether it is of a type, or has a part for it.
    pub fn is(self, name: &'static str) -> bool {
        self.kind(&[name]) == name
    }

    /// All the attributes of an entity of one type.
    pub fn attributes(self) -> Result<Items<'a>> {
        self.body.after_name().items()
    }

    /// The first attributes that the type `part` declares. In an entity of one type, `inherited` others come first.
    #[inline]
    pub fn own<const N: usize>(self, part: &str, inherited: usize) -> Result<[Value<'a>; N]> {
        let (name, skipped) = match self.is_complex() {
            true => (self.parts().find(|name| name.keyword(0).0 == part), 0),
            false => (Some(self.body), inherited),
        };
        let name = name.ok_or_else(|| self.fault(format_args!("stands where {part} should")))?;
        let (mut attributes, mut own) = (name.after_name().items()?.skip(skipped), [self.body; N]);
        for value in &mut own {
            *value = attributes.next().ok_or_else(|| self.fault(format_args!("has too few attributes for {part}")))?;
        }
        Ok(own)
    }

    /// The same, for an entity that must be of that very type.
    #[inline]
    pub fn exactly<const N: usize>(self, part: &'static str, inherited: usize) -> Result<[Value<'a>; N]> {
        if self.is(part) {
            self.own(part, inherited)
        } else {
            Err(self.fault(format_args!("stands where {part} should")))
        }
    }

    /// The name of a representation item.
    pub fn name(self) -> String {
        self.own("REPRESENTATION_ITEM", 0).map(|[name]| name.text()).unwrap_or_default()
    }
}
