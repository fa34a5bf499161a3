//! Stops commits at every point, as a kill or a power failure would, and reads what is left.

use std::collections::BTreeMap;
use std::io;

use super::{Medium, SECTOR, Space};
use crate::{Database, Kind, Name, Object, v5};

/// A small seeded generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}

#[derive(Clone)]
enum Event {
    /// At most one sector.
    Write(usize, Vec<u8>),
    Truncate(usize),
    Sync,
}

impl Event {
    fn apply(&self, file: &mut Vec<u8>) {
        match self {
            Self::Write(offset, bytes) => {
                // A file system does not let a file grow past what is missing.
                if *offset <= file.len() {
                    file.splice(*offset..file.len().min(offset + bytes.len()), bytes.iter().copied());
                }
            }
            Self::Truncate(length) => file.truncate(*length),
            Self::Sync => {}
        }
    }
}

/// A file that records what is done to it, and has limited room.
struct Disk {
    bytes: Vec<u8>,
    events: Vec<Event>,
    room: usize,
}

impl Disk {
    fn record(&mut self, event: Event) -> io::Result<()> {
        event.apply(&mut self.bytes);
        self.events.push(event);
        Ok(())
    }
}

impl Medium for Disk {
    fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn write_at(&mut self, mut offset: u64, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let piece;
            (piece, bytes) = bytes.split_at(bytes.len().min((SECTOR - offset % SECTOR) as usize));
            if offset as usize + piece.len() > self.room {
                return Err(io::ErrorKind::StorageFull.into());
            }
            self.record(Event::Write(offset as usize, piece.into()))?;
            offset += piece.len() as u64;
        }
        Ok(())
    }

    fn truncate(&mut self, length: u64) -> io::Result<()> {
        self.record(Event::Truncate(length as usize))
    }

    fn sync(&mut self) -> io::Result<()> {
        self.record(Event::Sync)
    }
}

type Contents = BTreeMap<Name, Vec<u8>>;

fn contents(database: &Database) -> Contents {
    database.objects().map(|object| (object.name.clone(), object.body().into_owned())).collect()
}

fn contents_of(file: &[u8]) -> Contents {
    contents(&v5::read(file.to_vec().into()).expect("the file is a run of whole records").0)
}

fn edit_at_random(database: &mut Database, random: &mut Random) {
    database.begin();
    for _ in 0..=random.below(4) {
        let name = format!("object{}", random.below(12));
        let length = [30, 200, 1500][random.below(3)];
        let body = Vec::from_iter((0..random.below(length)).map(|_| random.below(256) as u8));
        if random.below(3) > 0 || database.delete(&name).is_err() {
            database.put(Object::new(name, Kind { major: Kind::BINARY, minor: 4 }, body));
        }
    }
    database.commit();
}

/// Makes random commits, and has `check` look at each: the file before it, its events, and the contents after it.
fn commit_at_random(room: usize, mut check: impl FnMut(&[u8], &[Event], &Contents)) -> (usize, usize) {
    let (mut database, layout) = v5::read(v5::HEADER.to_vec().into()).unwrap();
    let mut disk = Disk { bytes: v5::HEADER.into(), events: Vec::new(), room };
    let (mut space, mut random, mut refused, mut longest) = (Space::new(layout), Random(7), 0, 0);
    for _ in 0..400 {
        database.history.unsaved = Some(Default::default());
        edit_at_random(&mut database, &mut random);
        let before = disk.bytes.clone();
        if space.commit(&mut disk, &database.take_unsaved()).is_err() {
            database.retract().unwrap();
            refused += 1;
        }
        assert_eq!(contents_of(&disk.bytes), contents(&database));
        check(&before, &std::mem::take(&mut disk.events), &contents(&database));
        longest = longest.max(disk.bytes.len());
    }
    (refused, longest)
}

#[test]
fn a_kill_after_any_write_leaves_the_state_before_or_after() {
    let (_, longest) = commit_at_random(usize::MAX, |before, events, after| {
        let (mut file, before) = (before.to_vec(), contents_of(before));
        for event in events {
            event.apply(&mut file);
            assert!([&before, after].contains(&&contents_of(&file)));
        }
    });
    assert!(longest < 30_000, "holes are used again, but the file reached {longest} bytes");
}

#[test]
fn a_power_failure_that_keeps_any_of_the_unsynced_sectors_does_too() {
    let mut random = Random(11);
    commit_at_random(usize::MAX, |before, events, after| {
        let (mut synced, before) = (before.to_vec(), contents_of(before));
        for unsynced in events.split(|event| matches!(event, Event::Sync)) {
            for _ in 0..6 {
                let mut file = synced.clone();
                unsynced.iter().filter(|_| random.below(2) == 0).for_each(|event| event.apply(&mut file));
                assert!([&before, after].contains(&&contents_of(&file)));
            }
            unsynced.iter().for_each(|event| event.apply(&mut synced));
        }
    });
}

#[test]
fn a_full_disk_refuses_the_commit_and_takes_later_ones() {
    let (refused, _) = commit_at_random(4096, |_, _, _| {});
    assert!((20..380).contains(&refused), "{refused} commits were refused");
}
