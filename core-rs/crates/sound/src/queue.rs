//! The blocks that a player holds, and the account of what became of their frames.

use std::sync::Arc;

use billet_pcm::Error;
use serde::Serialize;
use ts_rs::TS;

use crate::Clock;
use crate::block::{Block, TAIL};

const MAX_BYTES: usize = 512 << 20;

struct Entry {
    block: Arc<Block>,
    stream: u32,
    late: u64,
}

impl Entry {
    fn unplayed(&self) -> u64 {
        self.block.frames().saturating_sub(self.late + self.block.played())
    }
}

/// Frames, each counted at the rate at which it arrived.
#[derive(Clone, Copy, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Account {
    pub accepted_frames: u64,
    pub played_frames: u64,
    pub late_frames: u64,
    pub skipped_frames: u64,
    pub queued_frames: u64,
    pub queued_seconds: f64,
}

/// Blocks in logical time.
#[derive(Default)]
pub struct Queue {
    entries: Vec<Entry>,
    bytes: usize,
    /// All but what the entries still have to tell.
    account: Account,
}

impl Queue {
    /// Adds a block. The device already has all that sounds before the system time `reached`.
    ///
    /// A source sends a block again after a seek, so one that is held with the same non-zero `stream` and the same
    /// time is not added twice.
    pub fn add(&mut self, block: Block, stream: u32, clock: Clock, reached: f64) -> Result<(), Error> {
        let same = |entry: &Entry| entry.stream == stream && entry.block.grid.start == block.grid.start;
        if stream != 0 && self.entries.iter().any(same) {
            return Ok(());
        }
        if self.bytes + block.bytes() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(Error::Limit(format!("the player holds {limit} MiB already; send audio nearer to its time")));
        }
        let before = block.frames_before(clock.at(reached));
        let late = match clock.speed {
            0.0 => 0,
            0.0.. => before,
            _ => block.frames() - before,
        };
        self.account.accepted_frames += block.frames();
        self.account.late_frames += late;
        self.bytes += block.bytes();
        self.entries.push(Entry { block: Arc::new(block), stream, late });
        Ok(())
    }

    /// The blocks that can be heard between the system times `from` and `to`.
    pub fn between(&self, clock: Clock, from: f64, to: f64) -> impl Iterator<Item = &Arc<Block>> {
        let (from, to) = (clock.at(from - TAIL), clock.at(to + TAIL));
        let blocks = self.entries.iter().map(|entry| &entry.block);
        blocks.filter(move |block| block.end() + TAIL >= from.min(to) && block.grid.start - TAIL <= from.max(to))
    }

    /// Lets go of the blocks that the clock had left behind at the system time `time`.
    pub fn retire(&mut self, clock: Clock, time: f64) {
        let now = clock.at(time - TAIL);
        let passed = |entry: &mut Entry| match clock.speed {
            0.0 => false,
            0.0.. => entry.block.end() + TAIL < now,
            _ => entry.block.grid.start - TAIL > now,
        };
        for entry in self.entries.extract_if(.., passed) {
            self.account.played_frames += entry.block.played();
            self.account.skipped_frames += entry.unplayed();
            self.bytes -= entry.block.bytes();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn account(&self) -> Account {
        self.entries.iter().fold(self.account, |mut account, entry| {
            account.played_frames += entry.block.played();
            account.queued_frames += entry.unplayed();
            account.queued_seconds += entry.unplayed() as f64 * entry.block.grid.period;
            account
        })
    }
}
