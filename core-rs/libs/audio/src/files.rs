//! Sound files and sample encodings.

use std::path::PathBuf;
use std::sync::Mutex;

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_pcm::{Encoding, Format, Reader, Writer};

use crate::{failure, lock};

static READERS: Handles<Mutex<Reader>> = Handles::new("sound file");
static WRITERS: Handles<Mutex<Writer>> = Handles::new("sound file");

pub const CALLS: &[(&str, Handler)] = &[
    ("transcode", transcode),
    ("reader_open", open_reader),
    ("reader_read", read),
    ("reader_close", |call| Reply::of(&READERS.remove(call.request()?).is_some())),
    ("writer_create", |call| {
        let writer = Writer::create(&call.request::<PathBuf>()?).map_err(failure)?;
        Reply::of(&WRITERS.insert(Mutex::new(writer)))
    }),
    ("writer_append", append),
    ("writer_suspend", |call| {
        lock(&*WRITERS.get(call.request()?)?).suspend();
        Reply::of(&())
    }),
    ("writer_resume", |call| Reply::of(&lock(&*WRITERS.get(call.request()?)?).resume().map_err(failure)?)),
    ("writer_close", |call| Reply::of(&WRITERS.remove(call.request()?).is_some())),
];

fn transcode(mut call: Call) -> Result<Reply, Failure> {
    let (from, to): (Format, Encoding) = call.request()?;
    let [input, output] = call.take_buffers()?;
    to.encode(&from.decode(input).map_err(failure)?, output);
    Reply::of(&())
}

fn open_reader(call: Call) -> Result<Reply, Failure> {
    let reader = Reader::open(&call.request::<PathBuf>()?).map_err(failure)?;
    let (format, frames) = (reader.format(), reader.frames());
    Reply::of(&(READERS.insert(Mutex::new(reader)), format, frames))
}

fn read(mut call: Call) -> Result<Reply, Failure> {
    let (handle, from) = call.request()?;
    let [bytes] = call.take_buffers()?;
    let reader = READERS.get(handle)?;
    let mut reader = lock(&reader);
    let format = reader.format();
    let samples = reader.read(from, bytes.len() / format.frame_bytes()).map_err(failure)?;
    format.encoding.encode(&samples, bytes);
    Reply::of(&(samples.len() / format.channels))
}

fn append(mut call: Call) -> Result<Reply, Failure> {
    let (handle, format) = call.request()?;
    let [bytes] = call.take_buffers()?;
    Reply::of(&lock(&*WRITERS.get(handle)?).append(format, bytes).map_err(failure)?)
}
