//! The record of a commit that takes more than one write. It lives inside a free record, where BRL-CAD ignores it.
//!
//! After the free record's 16-byte head come big-endian 64-bit numbers: a mark, a checksum of the rest, the length
//! and checksum of the new records (which follow the journal), the number of old records, and for each of those its
//! offset, length and checksum. The checksums make a journal void once any other program has changed what it names.

use bytes::Bytes;

use super::Extent;
use super::record::{END, free_head, freed_head};

const MARK: u64 = u64::from_be_bytes(*b"BilletJ1");
/// How far into the free record the mark is.
const MARK_OFFSET: u64 = 16;

/// Bytes to write at an offset.
pub type Patch = (u64, Vec<u8>);

/// A record that a commit frees.
pub struct Retired {
    pub extent: Extent,
    checksum: u64,
    head: [u8; 6],
}

impl Retired {
    /// Describes `record`, which lies at `extent`, whether or not it has been freed yet.
    pub fn new(extent: Extent, record: &[u8]) -> Self {
        Self { extent, checksum: checksum(&record[6..]), head: freed_head(record) }
    }

    /// The write that frees it.
    pub fn patch(&self) -> Patch {
        (self.extent.start, self.head.to_vec())
    }
}

fn checksum(bytes: &[u8]) -> u64 {
    crc32fast::hash(bytes).into()
}

/// The length of a journal for `count` old records.
pub fn length(count: usize) -> u64 {
    MARK_OFFSET + 48 + 24 * count as u64
}

/// The free record that describes replacing `retired` by `added`.
pub fn encode(added: &[u8], retired: &[Retired]) -> Vec<u8> {
    let entries = retired.iter().flat_map(|old| [old.extent.start, old.extent.end - old.extent.start, old.checksum]);
    let numbers = [added.len() as u64, checksum(added), retired.len() as u64].into_iter().chain(entries);
    let payload: Vec<u8> = numbers.chain([END.into()]).flat_map(u64::to_be_bytes).collect();
    [&free_head(length(retired.len()))[..], &MARK.to_be_bytes(), &checksum(&payload).to_be_bytes(), &payload].concat()
}

/// The write that makes the journal at `offset` void.
pub fn erasure(offset: u64) -> Patch {
    (offset + MARK_OFFSET, vec![0; 8])
}

/// A file whose interrupted commit has been finished in memory.
pub struct Finished {
    pub file: Bytes,
    pub patches: Vec<Patch>,
}

/// Finishes any commit that had begun to show, and voids every journal in `holes`. `None` if there is no journal.
pub fn finish(file: &[u8], holes: &[Extent]) -> Option<Finished> {
    let marked = holes
        .iter()
        .filter(|hole| hole.end - hole.start >= length(0) && number(file, hole.start + MARK_OFFSET) == Some(MARK));
    let patches_for = |hole: &Extent| remaining(file, hole).into_iter().flatten().chain([erasure(hole.start)]);
    let patches: Vec<Patch> = marked.flat_map(patches_for).collect();
    let mut file = (!patches.is_empty()).then(|| file.to_vec())?;
    for (offset, bytes) in &patches {
        file[*offset as usize..][..bytes.len()].copy_from_slice(bytes);
    }
    Some(Finished { file: file.into(), patches })
}

fn slice(file: &[u8], offset: u64, length: u64) -> Option<&[u8]> {
    file.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(length).ok()?)
}

fn number(file: &[u8], offset: u64) -> Option<u64> {
    Some(u64::from_be_bytes(slice(file, offset, 8)?.try_into().ok()?))
}

/// The writes of the commit whose journal is in `hole`, if it is whole, still true, and had begun to show.
fn remaining(file: &[u8], hole: &Extent) -> Option<Vec<Patch>> {
    let field = |index: u64| number(file, hole.start + MARK_OFFSET + 8 * index);
    let count = field(4).filter(|&count| count <= (hole.end - hole.start - length(0)) / 24)?;
    let own_length = length(count as usize);
    let payload = slice(file, hole.start + MARK_OFFSET + 16, own_length - MARK_OFFSET - 16)?;
    if checksum(payload) != field(1)? || checksum(slice(file, hole.start + own_length, field(2)?)?) != field(3)? {
        return None;
    }
    let mut begun = hole.end - hole.start == own_length;
    let mut patches = vec![(hole.start, free_head(own_length).to_vec())];
    for first in (0..count).map(|entry| 5 + 3 * entry) {
        let (offset, length) = (field(first)?, field(first + 1).filter(|&length| length >= 8)?);
        let record = slice(file, offset, length)?;
        let old =
            Some(Retired::new(offset..offset + length, record)).filter(|old| Some(old.checksum) == field(first + 2))?;
        begun |= record.starts_with(&old.head);
        patches.push(old.patch());
    }
    begun.then_some(patches)
}
