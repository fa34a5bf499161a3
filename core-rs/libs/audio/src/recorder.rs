//! Recording.

use std::sync::Mutex;

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_sound::Recorder;

use crate::{failure, lock};

static RECORDERS: Handles<Mutex<Recorder>> = Handles::new("recorder");

pub const CALLS: &[(&str, Handler)] = &[
    ("recorder_open", |call| {
        let recorder = Recorder::open(&call.request()?).map_err(failure)?;
        Reply::of(&RECORDERS.insert(Mutex::new(recorder)))
    }),
    ("recorder_clock", |call| {
        let (handle, clock) = call.request()?;
        lock(&*RECORDERS.get(handle)?).set_clock(clock);
        Reply::of(&())
    }),
    ("recorder_read", read),
    ("recorder_level", |call| Reply::of(&lock(&*RECORDERS.get(call.request()?)?).take_level())),
    ("recorder_stats", |call| Reply::of(&lock(&*RECORDERS.get(call.request()?)?).stats())),
    ("recorder_close", |call| Reply::of(&RECORDERS.remove(call.request()?).is_some())),
];

fn read(mut call: Call) -> Result<Reply, Failure> {
    let (handle, flush) = call.request()?;
    let [bytes] = call.take_buffers()?;
    Reply::of(&lock(&*RECORDERS.get(handle)?).read(bytes, flush).map_err(failure)?)
}
