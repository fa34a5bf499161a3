//! Sound files and sample encodings.

use std::path::PathBuf;
use std::sync::Mutex;

use billet_abi::{Call, Entry, Handles, Result, calls};
use billet_pcm::{Encoding, Format, Reader, Writer};

use crate::{failure, lock};

static READERS: Handles<Mutex<Reader>> = Handles::new("sound file");
static WRITERS: Handles<Mutex<Writer>> = Handles::new("sound file");

pub const CALLS: &[Entry] = calls![
    ("transcode", transcode),
    ("reader_open", open_reader),
    ("reader_read", read),
    ("reader_close", |handle: u64, _| Ok(READERS.remove(handle).is_some())),
    ("writer_create", |path: PathBuf, _| {
        let writer = Writer::create(&path).map_err(failure)?;
        Ok(WRITERS.insert(Mutex::new(writer)))
    }),
    ("writer_append", append),
    ("writer_suspend", |handle: u64, _| {
        lock(&*WRITERS.get(handle)?).suspend();
        Ok(())
    }),
    ("writer_resume", |handle: u64, _| lock(&*WRITERS.get(handle)?).resume().map_err(failure)),
    ("writer_close", |handle: u64, _| Ok(WRITERS.remove(handle).is_some())),
];

fn transcode((from, to): (Format, Encoding), call: &mut Call) -> Result<()> {
    let [input, output] = call.take_buffers()?;
    to.encode(&from.decode(input).map_err(failure)?, output);
    Ok(())
}

fn open_reader(path: PathBuf, _: &mut Call) -> Result<(u64, Format, Option<u64>)> {
    let reader = Reader::open(&path).map_err(failure)?;
    let (format, frames) = (reader.format(), reader.frames());
    Ok((READERS.insert(Mutex::new(reader)), format, frames))
}

fn read((handle, from): (u64, u64), call: &mut Call) -> Result<usize> {
    let [bytes] = call.take_buffers()?;
    let reader = READERS.get(handle)?;
    let mut reader = lock(&reader);
    let format = reader.format();
    let samples = reader.read(from, bytes.len() / format.frame_bytes()).map_err(failure)?;
    format.encoding.encode(&samples, bytes);
    Ok(samples.len() / format.channels)
}

fn append((handle, format): (u64, Option<Format>), call: &mut Call) -> Result<()> {
    let [bytes] = call.take_buffers()?;
    lock(&*WRITERS.get(handle)?).append(format, bytes).map_err(failure)
}
