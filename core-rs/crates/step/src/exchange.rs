//! The exchange structure of ISO 10303-21. One pass finds where each entity starts; an entity is read only when it is
//! asked for, and straight from the file's bytes.

use std::fmt::Display;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use billet_base::{Control, Error, Result};
use rustc_hash::FxHashMap;

use crate::value::{Entity, Value};

/// Lines are counted once for each block of this many bytes, and progress is reported as often.
const BLOCK: usize = 1 << 18;

/// Where entities start, by their numbers.
enum Index {
    /// Zero where there is none.
    Dense(Vec<u32>),
    Sparse(FxHashMap<u64, u32>),
}

/// A file's entities.
pub struct Exchange<'a> {
    pub bytes: &'a [u8],
    index: Index,
    listed: FxHashMap<&'static str, Vec<(u64, u32)>>,
    lines_before_block: OnceLock<Vec<usize>>,
    /// How many more points, edges and faces may be made. Entities can be shared, so a small file could ask for any number.
    allowance: AtomicUsize,
}

/// Whether a file starts as an exchange structure does.
pub fn recognises(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    bytes[skip_blanks(bytes, 0)..].get(..12).is_some_and(|start| start.eq_ignore_ascii_case(b"ISO-10303-21"))
}

/// The first place from `at` on that is not a blank or in a comment.
#[inline]
pub fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            Some(..=b' ') => at += 1,
            Some(b'/') if bytes.get(at + 1) == Some(&b'*') => at = after_comment(bytes, at),
            _ => return at,
        }
    }
}

fn after_comment(bytes: &[u8], at: usize) -> usize {
    memchr::memmem::find(&bytes[at + 2..], b"*/").map_or(bytes.len(), |end| at + end + 4)
}

/// The place after the string that opens at `at`.
#[inline]
pub fn after_string(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at) == Some(&b'\'') {
        let start = at + 1;
        at = match bytes.get(start) {
            Some(b'\'') => start + 1,
            _ => memchr::memchr(b'\'', &bytes[start..]).map_or(bytes.len(), |end| start + end + 1),
        };
        // `\S\'` is one character, and ends nothing.
        if bytes[start..at].ends_with(b"\\S\\'") && !matches!(bytes.get(at), None | Some(b',' | b')' | b'\'')) {
            at -= 1;
        }
    }
    at
}

/// The place after the semicolon that ends the statement at `at`.
fn after_statement(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr3(b';', b'\'', b'/', &bytes[at..])?;
        at = match bytes[at] {
            b';' => return Some(at + 1),
            b'\'' => after_string(bytes, at),
            _ => skip_blanks(bytes, at).max(at + 1),
        };
    }
}

impl<'a> Exchange<'a> {
    /// Finds the entities, and lists those whose type `listing` gives a name to.
    pub fn scan(bytes: &'a [u8], listing: fn(&str) -> Option<&'static str>, control: &Control) -> Result<Self> {
        if !recognises(bytes) {
            return Err(Error::format(if bytes.is_empty() {
                "the file is empty"
            } else {
                "line 1: a STEP file starts with ISO-10303-21"
            }));
        }
        if u32::try_from(bytes.len()).is_err() {
            return Err(Error::new("limit", "a STEP file may hold up to 4 GiB"));
        }
        let mut file = Self {
            bytes,
            index: Index::Dense(Vec::new()),
            listed: FxHashMap::default(),
            lines_before_block: OnceLock::new(),
            allowance: AtomicUsize::new(1_000_000 + 2 * bytes.len()),
        };
        let (mut found, mut listed, mut at, mut reported) = (Vec::new(), FxHashMap::<_, Vec<_>>::default(), 0, 0);
        loop {
            at = skip_blanks(bytes, at);
            if bytes[at..].get(..16).is_some_and(|word| word.eq_ignore_ascii_case(b"END-ISO-10303-21")) {
                break;
            }
            let next = after_statement(bytes, at).ok_or_else(|| file.fault(at, "the file is cut off here"))?;
            if bytes[at] == b'#' {
                let (number, end) = Value::at(&file, at).entity_number()?;
                let equals = skip_blanks(bytes, end);
                if bytes[equals] != b'=' {
                    return Err(file.fault(at, format_args!("#{number} is not followed by =")));
                }
                let entry = (number, skip_blanks(bytes, equals + 1) as u32);
                found.push(entry);
                if let Some(name) = listing(&Entity::at(&file, entry).first_type()) {
                    listed.entry(name).or_default().push(entry);
                }
            }
            at = next;
            if at - reported > BLOCK {
                control.advance(at - std::mem::replace(&mut reported, at))?;
            }
        }
        control.advance(bytes.len() - reported)?;
        (file.index, file.listed) = (file.index_of(found)?, listed);
        Ok(file)
    }

    fn index_of(&self, found: Vec<(u64, u32)>) -> Result<Index> {
        let highest = found.iter().map(|entry| entry.0).max().unwrap_or(0);
        let mut index = match highest < 16 * found.len() as u64 {
            true => Index::Dense(vec![0; highest as usize + 1]),
            false => Index::Sparse(FxHashMap::default()),
        };
        for (number, start) in found {
            let slot = match &mut index {
                Index::Dense(starts) => &mut starts[number as usize],
                Index::Sparse(starts) => starts.entry(number).or_default(),
            };
            if std::mem::replace(slot, start) != 0 {
                return Err(self.fault(start as usize, format_args!("#{number} is defined twice")));
            }
        }
        Ok(index)
    }

    /// The entity with a number.
    #[inline]
    pub fn entity(&self, number: u64) -> Option<Entity<'_>> {
        let start = match &self.index {
            Index::Dense(starts) => starts.get(usize::try_from(number).ok()?),
            Index::Sparse(starts) => starts.get(&number),
        };
        start.filter(|&&start| start != 0).map(|&start| Entity::at(self, (number, start)))
    }

    /// The entities that were listed under `name`, in the file's order.
    pub fn listed(&self, name: &str) -> impl Iterator<Item = Entity<'_>> {
        self.listed.get(name).into_iter().flatten().map(|&entry| Entity::at(self, entry))
    }

    /// Takes `count` from the allowance, and says whether there was as much.
    pub fn allows(&self, count: usize) -> bool {
        self.allowance.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(count)).is_ok()
    }

    /// An error that names the line of a place.
    #[cold]
    pub fn fault(&self, at: usize, what: impl Display) -> Error {
        let lines = |part: &[u8]| memchr::memchr_iter(b'\n', part).count();
        let before = self.lines_before_block.get_or_init(|| {
            let sums = self.bytes.chunks(BLOCK).scan(0, |sum, block| Some(std::mem::replace(sum, *sum + lines(block))));
            sums.collect()
        });
        let at = at.min(self.bytes.len().saturating_sub(1));
        Error::format(format!("line {}: {what}", 1 + before[at / BLOCK] + lines(&self.bytes[at / BLOCK * BLOCK..at])))
    }
}
