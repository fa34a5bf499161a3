//! The free space of a file.

use std::collections::{BTreeMap, BTreeSet};

use crate::v5::Extent;

/// Runs of free records. Neighbours are joined.
#[derive(Default)]
pub struct Holes {
    end_by_start: BTreeMap<u64, u64>,
    /// Length and start.
    by_length: BTreeSet<(u64, u64)>,
}

impl Holes {
    pub fn add(&mut self, mut hole: Extent) {
        if let Some(before) = self.take_ending_at(hole.start) {
            hole.start = before.start;
        }
        if let Some(after) = self.take(hole.end) {
            hole.end = after.end;
        }
        if !hole.is_empty() {
            self.end_by_start.insert(hole.start, hole.end);
            self.by_length.insert((hole.end - hole.start, hole.start));
        }
    }

    /// Removes the hole that begins at `start`.
    pub fn take(&mut self, start: u64) -> Option<Extent> {
        let end = self.end_by_start.remove(&start)?;
        self.by_length.remove(&(end - start, start));
        Some(start..end)
    }

    pub fn take_ending_at(&mut self, end: u64) -> Option<Extent> {
        let (&start, _) = self.end_by_start.range(..end).next_back().filter(|hole| *hole.1 == end)?;
        self.take(start)
    }

    /// The smallest hole of at least `length` bytes whose start is `usable`.
    pub fn best_fit(&self, length: u64, usable: impl Fn(u64) -> bool) -> Option<Extent> {
        self.by_length.range((length, 0)..).find(|hole| usable(hole.1)).map(|&(length, start)| start..start + length)
    }

    pub fn total(&self) -> u64 {
        self.by_length.iter().map(|hole| hole.0).sum()
    }
}
