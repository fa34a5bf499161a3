//! Recording.

use std::sync::Mutex;

use billet_abi::{Call, Entry, Handles, Result, calls};
use billet_sound::{Clock, Recorded, Recorder};

use crate::{failure, lock};

static RECORDERS: Handles<Mutex<Recorder>> = Handles::new("recorder");

pub const CALLS: &[Entry] = calls![
    ("recorder_open", |settings, _| {
        let recorder = Recorder::open(&settings).map_err(failure)?;
        Ok(RECORDERS.insert(Mutex::new(recorder)))
    }),
    ("recorder_clock", |(handle, clock): (u64, Clock), _| {
        lock(&*RECORDERS.get(handle)?).set_clock(clock);
        Ok(())
    }),
    ("recorder_read", read),
    ("recorder_level", |handle: u64, _| Ok(lock(&*RECORDERS.get(handle)?).take_level())),
    ("recorder_stats", |handle: u64, _| Ok(lock(&*RECORDERS.get(handle)?).stats())),
    ("recorder_close", |handle: u64, _| Ok(RECORDERS.remove(handle).is_some())),
];

fn read((handle, flush): (u64, bool), call: &mut Call) -> Result<Option<Recorded>> {
    let [bytes] = call.take_buffers()?;
    lock(&*RECORDERS.get(handle)?).read(bytes, flush).map_err(failure)
}
