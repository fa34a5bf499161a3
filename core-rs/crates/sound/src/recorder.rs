//! Records while the clock runs at speed 1. The sound is read on an even grid of system time, so a second of logical
//! time has exactly a second's frames however the device's own clock drifts.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use billet_pcm::{Error, Format, Reader, remap_channels};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::block::{Block, Grid, TAIL, mix};
use crate::device::{Direction, Port, Stream};
use crate::health::{Health, Timing};
use crate::microphone::{Captured, Microphone};
use crate::{Clock, Device, system_time};

/// Frames read from a file at a time.
const SLICE: usize = 4096;
/// Seconds of sound that wait for a reader that has stopped reading.
const MAX_BACKLOG: f64 = 120.0;

/// How to record.
#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RecorderSettings {
    device: Device,
    format: Format,
    gain: f32,
    /// Seconds of sound in each read.
    cycle_time: f64,
}

/// What a recorder has done.
#[derive(Debug, Serialize, TS)]
pub struct RecorderStats {
    #[serde(flatten)]
    timing: Timing,
    overruns: u64,
}

/// The frames of one read.
#[derive(Debug, Serialize, TS)]
pub struct Recorded {
    /// The logical time at which the first was heard.
    time: f64,
    frames: u64,
}

enum Input {
    System {
        stream: Stream,
        captured: Captured,
    },
    /// A file starts to sound when recording first starts.
    File {
        reader: Box<Reader>,
        grid: Option<Grid>,
        frames: u64,
    },
    Null,
}

/// A stretch of system time in which the clock ran at speed 1.
struct RunningSpan {
    clock: Clock,
    end: f64,
    frames_read: u64,
}

/// An open input.
pub struct Recorder {
    input: Input,
    format: Format,
    gain: f32,
    health: Arc<Health>,
    /// Sound in system time.
    heard: VecDeque<Block>,
    takes: VecDeque<RunningSpan>,
}

impl Recorder {
    /// Opens the device and waits until it runs. Nothing is recorded before [`Self::set_clock`].
    pub fn open(settings: &RecorderSettings) -> Result<Self, Error> {
        let format = settings.format.checked()?;
        let health = Arc::<Health>::default();
        let input = match &settings.device {
            Device::Null => Input::Null,
            Device::File(path) => Input::File { reader: Box::new(Reader::open(path)?), grid: None, frames: 0 },
            Device::System(name) => {
                let period = (settings.cycle_time / 2.0).clamp(0.0025, 0.25);
                let port = Port::find(name, Direction::Record, format.rate, format.channels, period)?;
                let (microphone, captured) =
                    Microphone::new(health.clone(), port.config.sample_rate, port.config.channels.into());
                Input::System { stream: port.start(microphone, health.clone())?, captured }
            }
        };
        Ok(Self { input, format, gain: settings.gain, health, heard: VecDeque::new(), takes: VecDeque::new() })
    }

    /// Ends the present take, and starts another if `clock` runs at speed 1.
    pub fn set_clock(&mut self, clock: Clock) {
        if let Some(take) = self.takes.back_mut() {
            take.end = take.end.min(clock.since);
        }
        if clock.speed == 1.0 {
            self.takes.push_back(RunningSpan { clock, end: f64::INFINITY, frames_read: 0 });
            if let Input::File { reader, grid, .. } = &mut self.input {
                grid.get_or_insert(Grid::at_rate(clock.since, reader.format().rate));
            }
        }
    }

    /// Fills `bytes` with the next frames, if that many have been heard. Fewer are given at the end of a take, and
    /// with `flush`.
    pub fn read(&mut self, bytes: &mut [u8], flush: bool) -> Result<Option<Recorded>, Error> {
        let reached = self.listen()?;
        let room = (bytes.len() / self.format.frame_bytes()) as u64;
        while let Some(take) = self.takes.front_mut() {
            let grid = Grid::at_rate(take.clock.since, self.format.rate).skip(take.frames_read);
            let frames = (((reached.min(take.end) - grid.start) / grid.period) as u64).min(room);
            let over = reached >= take.end || flush;
            if frames == 0 && over {
                self.takes.pop_front();
                continue;
            }
            if frames < room && !over {
                break;
            }
            let mut samples = vec![0.0; frames as usize * self.format.channels];
            mix(&self.heard, Some(grid), self.gain, &mut samples);
            self.health.note_level(&samples);
            self.format.encoding.encode(&samples, bytes);
            take.frames_read += frames;
            return Ok(Some(Recorded { time: take.clock.at(grid.start), frames }));
        }
        Ok(None)
    }

    /// Takes in what the device has heard, and returns the system time up to which the sound is complete.
    fn listen(&mut self) -> Result<f64, Error> {
        let (now, channels) = (system_time(), self.format.channels);
        let next = |take: &RunningSpan| Grid::at_rate(take.clock.since, self.format.rate).time(take.frames_read);
        let needed = self.takes.front().map_or(now, next).max(now - MAX_BACKLOG) - TAIL;
        while self.heard.pop_front_if(|block| block.end() < needed).is_some() {}
        match &mut self.input {
            Input::System { stream, captured } => {
                self.heard.extend(std::iter::from_fn(|| captured.next_block(channels)));
                stream.check()?;
                Ok(self.heard.back().map_or(f64::NEG_INFINITY, |block| block.end() - TAIL))
            }
            Input::File { reader, grid: Some(grid), frames } => {
                while grid.time(*frames) < now + TAIL {
                    let samples = remap_channels(reader.read(*frames, SLICE)?, reader.format().channels, channels);
                    if samples.is_empty() {
                        break;
                    }
                    let block = Block::new(grid.skip(*frames), channels, samples);
                    *frames += block.frames();
                    self.heard.push_back(block);
                }
                Ok(now)
            }
            Input::File { .. } | Input::Null => Ok(now),
        }
    }

    /// The largest sample recorded since the last call.
    pub fn take_level(&self) -> f32 {
        self.health.take_level()
    }

    /// The figures so far.
    pub fn stats(&self) -> RecorderStats {
        RecorderStats { timing: self.health.timing(), overruns: self.health.dropouts.load(Relaxed) }
    }
}
