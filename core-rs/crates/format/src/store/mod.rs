//! Changes a v5 file in place so that, after every single write, it is a plain file that holds whole transactions.
//!
//! A commit never overwrites a live record:
//!
//! 1. It takes a hole, or grows the file by 8-byte free records (any number of which is valid), and makes that space
//!    one free record.
//! 2. Inside, unseen, it writes a [`journal`] that lists the records to retire, and then the new records.
//! 3. One 16-byte write shortens the free record, which reveals all the new records at once. The old ones are then
//!    marked free, and if that is cut short, whoever opens the file next finishes it from the journal.
//!
//! The file is synced after each step, so that the order also holds on the disk.

mod files;
mod holes;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use foldhash::HashMap;

pub use files::replace_file;
use files::{Replacing, Stamp};
pub(crate) use files::{open_locked, read_steadily};
use holes::Holes;

use crate::v5::journal::{self, Patch, Retired};
use crate::v5::record::{FREE_UNIT, free_head};
use crate::v5::{self, Extent, Layout};
use crate::{Error, Name, Object, Result};

/// A disk writes this many bytes all or not at all.
const SECTOR: u64 = 512;
const HEAD: usize = 16;
/// Less waste than this is never worth rewriting a file for.
const TOLERABLE_WASTE: u64 = 1 << 20;

/// The changes of one or more whole transactions.
#[derive(Default)]
pub(crate) struct Batch {
    pub records: Vec<u8>,
    /// Each changed name with the length of its new record, in the order of `records`; 0 if it was deleted.
    pub names: Vec<(Name, u64)>,
}

/// What a commit does to a file. Tests stop a commit after each of these.
pub(crate) trait Medium {
    fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> io::Result<()>;
    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()>;
    fn truncate(&mut self, length: u64) -> io::Result<()>;
    fn sync(&mut self) -> io::Result<()>;

    fn patch(&mut self, patches: impl IntoIterator<Item = Patch>) -> io::Result<()> {
        patches.into_iter().try_for_each(|(offset, bytes)| self.write_at(offset, &bytes))
    }
}

impl Medium for File {
    fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        self.seek(SeekFrom::Start(offset)).and_then(|_| self.read_exact(bytes))
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.seek(SeekFrom::Start(offset)).and_then(|_| self.write_all(bytes))
    }

    fn truncate(&mut self, length: u64) -> io::Result<()> {
        self.set_len(length)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.sync_data()
    }
}

/// Where the records and the holes of a file are.
pub(crate) struct Space {
    places: HashMap<Name, Extent>,
    holes: Holes,
    length: u64,
    /// Whether a commit failed after it had begun to show, so that none of this can be trusted.
    uncertain: bool,
}

fn head_is_atomic(offset: u64) -> bool {
    offset % SECTOR + HEAD as u64 <= SECTOR
}

impl Space {
    pub fn new(layout: Layout) -> Self {
        let mut holes = Holes::default();
        layout.holes.into_iter().for_each(|hole| holes.add(hole));
        Self { places: layout.places.into_iter().collect(), holes, length: layout.length, uncertain: false }
    }

    pub fn commit(&mut self, file: &mut impl Medium, batch: &Batch) -> io::Result<()> {
        let retired = self.retired_by(file, batch)?;
        // A lone deletion is one write, so it needs no room, even on a full disk.
        let staged = !batch.records.is_empty() || retired.len() > 1;
        let staged = if staged { Some(self.stage(file, &batch.records, &retired)?) } else { None };
        self.uncertain = true;
        let reveal = staged.as_ref().map(|staged| (staged.room.start, staged.head.to_vec()));
        file.patch(reveal.into_iter().chain(retired.iter().map(Retired::patch)))?;
        file.sync()?;
        let mut next = 0;
        if let Some(Staged { room, journal_length, .. }) = staged {
            file.patch((journal_length > 0).then(|| journal::erasure(room.start)))?;
            next = room.start + journal_length;
            self.holes.take(room.start);
            self.holes.add(self.length.min(room.start)..next);
            self.holes.add(next + batch.records.len() as u64..room.end);
            self.length = self.length.max(room.end);
        }
        for (name, length) in &batch.names {
            match length {
                0 => self.places.remove(name),
                _ => self.places.insert(name.clone(), next..next + length),
            };
            next += length;
        }
        retired.into_iter().for_each(|old| self.holes.add(old.extent));
        if let Some(last) = self.holes.take_ending_at(self.length) {
            self.length = last.start;
            file.truncate(last.start)?;
            file.sync()?;
        }
        self.uncertain = false;
        Ok(())
    }

    fn retired_by(&self, file: &mut impl Medium, batch: &Batch) -> io::Result<Vec<Retired>> {
        let mut record = Vec::new();
        let describe = |extent: &Extent| {
            record.resize((extent.end - extent.start) as usize, 0);
            file.read_at(extent.start, &mut record).map(|()| Retired::new(extent.clone(), &record))
        };
        batch.names.iter().filter_map(|(name, _)| self.places.get(name)).map(describe).collect()
    }

    /// Writes all that the commit adds, where no reader sees it yet. A failure gives back the room that it took.
    fn stage(&self, file: &mut impl Medium, records: &[u8], retired: &[Retired]) -> io::Result<Staged> {
        let journal_length = if retired.is_empty() { 0 } else { journal::length(retired.len()) };
        let needed = journal_length + records.len() as u64;
        let end = if head_is_atomic(self.length) { self.length } else { self.length + 8 };
        let room = self.holes.best_fit(needed, head_is_atomic).unwrap_or(end..end + needed);
        let mut content = records.to_vec();
        match room.end - room.start - needed {
            0 => {}
            8 => content.extend(FREE_UNIT),
            rest => content.extend(free_head(rest)),
        }
        if !retired.is_empty() {
            content.splice(..0, journal::encode(&content, retired));
        }
        if let Err(cause) = self.fill(file, &room, &content) {
            let _ = file.truncate(self.length);
            return Err(cause);
        }
        Ok(Staged { room, journal_length, head: std::array::from_fn(|at| content[at]) })
    }

    fn fill(&self, file: &mut impl Medium, room: &Extent, content: &[u8]) -> io::Result<()> {
        if room.end > self.length {
            file.write_at(self.length, &FREE_UNIT.repeat((room.end - self.length) as usize / 8))?;
            file.sync()?;
        }
        file.write_at(room.start, &free_head(room.end - room.start))?;
        file.sync()?;
        file.write_at(room.start + HEAD as u64, &content[HEAD..])?;
        file.sync()
    }
}

/// A commit that is written but for the head that reveals it.
struct Staged {
    room: Extent,
    journal_length: u64,
    head: [u8; HEAD],
}

/// A v5 file, and the lock that makes this its only writer.
pub(crate) struct Store {
    file: File,
    path: PathBuf,
    space: Space,
    stamp: Stamp,
    /// The free space that the file had when it was opened.
    inherited_waste: u64,
}

impl Store {
    /// Takes over the locked `file`, and finishes an interrupted commit.
    pub fn new(mut file: File, path: &Path, mut layout: Layout) -> Result<Self> {
        let failed = |cause: io::Error| Error::io("write", path, &cause);
        for patch in layout.patches.drain(..) {
            // A journal is voided only once all that it describes is on the disk.
            let voids = patch.1.iter().all(|&byte| byte == 0);
            if voids { file.sync() } else { Ok(()) }.and_then(|()| file.patch([patch])).map_err(failed)?;
        }
        let (stamp, space) = (Stamp::of(&file.metadata().map_err(failed)?), Space::new(layout));
        let path = fs::canonicalize(path).map_err(failed)?;
        Ok(Self { file, path, stamp, inherited_waste: space.holes.total(), space })
    }

    /// Makes a file that holds `objects`.
    pub fn create(path: &Path, objects: &[&Object], overwrite: bool) -> Result<Self> {
        Self::install(path, objects, if overwrite { Replacing::Other } else { Replacing::Nothing })
    }

    fn install(path: &Path, objects: &[&Object], replacing: Replacing) -> Result<Self> {
        match files::install(path, replacing, |out| v5::write(objects, out)) {
            Ok((file, layout)) => Self::new(file, path, layout),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                Err(Error::new("exists", format!("{} already exists", path.display())))
            }
            Err(cause) => Err(Error::io("write", path, &cause)),
        }
    }

    /// Writes all of `batch` or none of it.
    pub fn commit(&mut self, batch: &Batch) -> Result<()> {
        self.check_undisturbed()?;
        let outcome = self.space.commit(&mut self.file, batch);
        let stamped = self.file.metadata().map(|metadata| self.stamp = Stamp::of(&metadata));
        outcome.and(stamped).map_err(|cause| Error::io("write", &self.path, &cause))
    }

    /// Replaces the file by one that holds `objects` and no holes.
    pub fn rewrite(&mut self, objects: &[&Object]) -> Result<()> {
        self.check_undisturbed()?;
        *self = Self::install(&self.path, objects, Replacing::Own)?;
        Ok(())
    }

    /// Whether the commits since opening have left more free space than the objects take.
    pub fn is_wasteful(&self) -> bool {
        let waste = self.space.holes.total();
        waste.saturating_sub(self.inherited_waste) > TOLERABLE_WASTE.max(self.space.length - waste)
    }

    fn check_undisturbed(&self) -> Result<()> {
        let cause = if self.space.uncertain {
            "could not be written earlier"
        } else if !fs::metadata(&self.path).is_ok_and(|now| Stamp::of(&now) == self.stamp) {
            "has been changed by another program"
        } else {
            return Ok(());
        };
        Err(Error::new("locked", format!("{} {cause}; open it again before editing it", self.path.display())))
    }
}
