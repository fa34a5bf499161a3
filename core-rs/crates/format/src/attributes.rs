//! An object's attributes, kept as the block in which they are stored.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::{Block, Error, Result, text};

/// Keys and values, in stored order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(pub Block);

impl Attributes {
    /// Each key with its value. A damaged block ends at the damage.
    pub fn iter(&self) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let (key, tail) = text::until_nul(rest).filter(|(key, _)| !key.is_empty())?;
            let (value, tail) = text::until_nul(tail)?;
            rest = tail;
            Some((text::decode(key), text::decode(value)))
        })
    }

    /// The value of exactly this key.
    pub fn get(&self, key: &str) -> Option<Cow<'_, str>> {
        self.iter().filter(|(known, _)| known == key).last().map(|(_, value)| value)
    }

    /// A block of these keys and values.
    pub fn from_pairs<K: AsRef<str>, V: AsRef<str>>(pairs: impl IntoIterator<Item = (K, V)>) -> Result<Self> {
        let mut block = Vec::new();
        for (key, value) in pairs {
            let (key, value) = (key.as_ref(), value.as_ref());
            if key.is_empty() {
                return Err(Error::invalid("an attribute needs a name"));
            }
            for part in [key, value] {
                if part.contains('\0') {
                    return Err(Error::invalid(format!("the attribute {key:?} holds a NUL character")));
                }
                block.extend_from_slice(&text::encode(part));
                block.push(0);
            }
        }
        if !block.is_empty() {
            block.push(0);
        }
        Ok(Self(block.into()))
    }

    /// A copy in which each key has its new value, or is removed. Other keys keep their order.
    pub fn changed<'a>(&self, changes: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Result<Self> {
        // For each key: its turn among those that are added, whether it keeps any place that it has, and its value.
        let mut last: HashMap<&str, (usize, bool, Option<&str>)> = HashMap::default();
        for (order, (key, value)) in changes.into_iter().enumerate() {
            let change = last.entry(key).or_insert((order, true, value));
            // A key that is removed and set again goes to the end.
            *change = if change.2.is_none() { (order, false, value) } else { (change.0, change.1, value) };
        }
        let mut pairs = Vec::new();
        for (key, old) in self.iter() {
            match last.get_mut(&*key) {
                None => pairs.push((key, old)),
                Some((_, true, value)) => pairs.extend(value.take().map(|value| (key, value.into()))),
                Some(_) => {}
            }
        }
        let mut added: Vec<_> =
            last.into_iter().filter_map(|(key, (order, _, value))| Some((order, key, value?))).collect();
        added.sort_unstable();
        Self::from_pairs(pairs.into_iter().chain(added.into_iter().map(|(_, key, value)| (key.into(), value.into()))))
    }
}
