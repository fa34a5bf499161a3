//! Shell patterns: `*`, `?`, `[a-z]`, `[!a-z]`, `[[:digit:]]` and `\` to quote. A `/` is an ordinary character.

use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Literal(char),
    AnyOne,
    AnyRun,
    Set { ranges: Vec<RangeInclusive<char>>, negated: bool },
}

const CLASSES: [(&str, &[RangeInclusive<char>]); 12] = [
    ("[:alnum:]", &['0'..='9', 'A'..='Z', 'a'..='z']),
    ("[:alpha:]", &['A'..='Z', 'a'..='z']),
    ("[:blank:]", &[' '..=' ', '\t'..='\t']),
    ("[:cntrl:]", &['\0'..='\x1f', '\x7f'..='\x7f']),
    ("[:digit:]", &['0'..='9']),
    ("[:graph:]", &['!'..='~']),
    ("[:lower:]", &['a'..='z']),
    ("[:print:]", &[' '..='~']),
    ("[:punct:]", &['!'..='/', ':'..='@', '['..='`', '{'..='~']),
    ("[:space:]", &[' '..=' ', '\t'..='\r']),
    ("[:upper:]", &['A'..='Z']),
    ("[:xdigit:]", &['0'..='9', 'A'..='F', 'a'..='f']),
];

/// A pattern that must match a whole text. Every text is a valid pattern.
#[derive(Clone, Debug)]
pub struct Glob {
    pub(crate) pieces: Vec<Piece>,
}

impl Glob {
    /// Reads a pattern.
    pub fn new(pattern: &str) -> Self {
        let (mut pieces, mut rest) = (Vec::new(), pattern.chars());
        while let Some(next) = rest.next() {
            pieces.push(match next {
                '*' => Piece::AnyRun,
                '?' => Piece::AnyOne,
                '\\' => Piece::Literal(rest.next().unwrap_or('\\')),
                '[' => read_set(rest.as_str()).map_or(Piece::Literal('['), |(set, after)| {
                    rest = after.chars();
                    set
                }),
                other => Piece::Literal(other),
            });
        }
        Self { pieces }
    }

    /// Whether it matches all of `text`.
    pub fn matches(&self, text: &str) -> bool {
        let (mut pieces, mut rest) = (&self.pieces[..], text.chars());
        // Only the latest star ever needs to take more, so the time stays within length × length.
        let mut retry = None;
        loop {
            if let [Piece::AnyRun, after @ ..] = pieces {
                retry = Some((after, rest.clone()));
                pieces = after;
                continue;
            }
            match (pieces.split_first(), rest.next(), &mut retry) {
                (None, None, _) => return true,
                (Some((piece, after)), Some(letter), _) if piece.accepts(letter) => pieces = after,
                (_, Some(_), Some((after, from))) => {
                    from.next();
                    (pieces, rest) = (after, from.clone());
                }
                _ => return false,
            }
        }
    }
}

impl Piece {
    pub fn accepts(&self, letter: char) -> bool {
        match self {
            Self::Literal(own) => *own == letter,
            Self::AnyOne | Self::AnyRun => true,
            Self::Set { ranges, negated } => ranges.iter().any(|range| range.contains(&letter)) != *negated,
        }
    }
}

/// Reads what follows a `[`, if it is closed.
fn read_set(text: &str) -> Option<(Piece, &str)> {
    fn letter(text: &str) -> Option<(char, &str)> {
        let mut rest = text.strip_prefix('\\').unwrap_or(text).chars();
        Some((rest.next()?, rest.as_str()))
    }
    let negated = text.starts_with(['!', '^']);
    let (mut rest, mut ranges) = (&text[usize::from(negated)..], Vec::new());
    loop {
        if let Some(after) = rest.strip_prefix(']').filter(|_| !ranges.is_empty()) {
            return Some((Piece::Set { ranges, negated }, after));
        }
        if let Some((name, class)) = CLASSES.iter().find(|(name, _)| rest.starts_with(name)) {
            ranges.extend_from_slice(class);
            rest = &rest[name.len()..];
            continue;
        }
        let (first, after) = letter(rest)?;
        let last;
        (last, rest) =
            after.strip_prefix('-').filter(|end| !end.starts_with(']')).map_or(Some((first, after)), letter)?;
        ranges.push(first..=last);
    }
}
