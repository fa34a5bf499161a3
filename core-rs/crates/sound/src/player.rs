//! Plays blocks at their logical times. A thread of its own feeds a real device, so the caller may be busy.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use billet_pcm::{Encoding, Error, Format, Writer, remap_channels};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::block::{Block, Grid, logical_grid, mix};
use crate::device::{Direction, Port, Stream};
use crate::health::{Health, Timing};
use crate::queue::{Account, Queue};
use crate::speaker::{Playlist, Speaker};
use crate::{Clock, Device, system_time};

/// Frames that a simulated device mixes at a time.
const SLICE: u64 = 4096;

/// How to play.
#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct PlayerSettings {
    device: Device,
    sample_rate: u32,
    channels: usize,
    gain: f32,
    /// Seconds before it sounds that a block is handed to the device's side.
    send_ahead: f64,
}

/// What a player has done.
#[derive(Debug, Serialize, TS)]
pub struct PlayerStats {
    #[serde(flatten)]
    account: Account,
    #[serde(flatten)]
    timing: Timing,
    underruns: u64,
}

enum Output {
    System {
        stream: Stream,
        programs: triple_buffer::Input<Playlist>,
    },
    /// `null` and `file`: mixed up to the present by each call, so they have no latency and never run dry.
    Simulated {
        grid: Grid,
        frames: u64,
        file: Option<Writer>,
    },
    Closed,
}

struct State {
    output: Output,
    format: Format,
    gain: f32,
    send_ahead: f64,
    clock: Clock,
    queue: Queue,
    health: Arc<Health>,
    failure: Option<Error>,
}

/// An open output. Its clock stands at 0 until [`Player::set_clock`].
pub struct Player(Arc<Mutex<State>>);

impl Player {
    /// Opens the device and waits until it runs.
    pub fn open(settings: &PlayerSettings) -> Result<Self, Error> {
        let &PlayerSettings { sample_rate: rate, channels, gain, send_ahead, .. } = settings;
        let mut format = Format { rate, channels, encoding: Encoding::Linear16 }.checked()?;
        let health = Arc::<Health>::default();
        // The device holds two periods, and the rest of `send_ahead` is for whatever lies beyond it.
        let period = (0.4 * send_ahead).clamp(0.0025, 0.25);
        let simulated = |file| Output::Simulated { grid: Grid::at_rate(system_time(), rate), frames: 0, file };
        let output = match &settings.device {
            Device::Null => simulated(None),
            Device::File(path) => simulated(Some(Writer::create(path)?)),
            Device::System(name) => {
                let port = Port::find(name, Direction::Play, rate, channels, period)?;
                (format.rate, format.channels) = (port.config.sample_rate, port.config.channels.into());
                let (programs, reader) = triple_buffer::triple_buffer(&Playlist::default());
                let speaker = Speaker::new(reader, health.clone(), format.rate, format.channels, gain);
                let stream = port.start(speaker, health.clone())?;
                Output::System { stream, programs }
            }
        };
        let threaded = matches!(output, Output::System { .. });
        let (clock, queue) = Default::default();
        let state =
            Arc::new(Mutex::new(State { output, format, gain, send_ahead, clock, queue, health, failure: None }));
        if threaded {
            let watched = Arc::downgrade(&state);
            std::thread::spawn(move || {
                while watched.upgrade().is_some_and(|state| lock(&state).feed(system_time())) {
                    std::thread::sleep(Duration::from_secs_f64(period.min(0.05)));
                }
            });
        }
        Ok(Self(state))
    }

    /// Follows `clock` from now on.
    pub fn set_clock(&self, clock: Clock) {
        let mut state = lock(&self.0);
        state.feed(clock.since);
        state.clock = clock;
        state.feed(system_time());
    }

    /// Schedules `bytes` for the logical time `time`. Blocks that overlap are mixed.
    pub fn accept(&self, format: Format, time: f64, stream: u32, bytes: &[u8]) -> Result<(), Error> {
        let samples = format.decode(bytes)?;
        let mut state = lock(&self.0);
        let channels = state.format.channels;
        let block =
            Block::new(Grid::at_rate(time, format.rate), channels, remap_channels(samples, format.channels, channels));
        state.feed(system_time());
        let (clock, reached) = (state.clock, state.health.reached.get());
        state.queue.add(block, stream, clock, reached)?;
        state.feed(system_time());
        Ok(())
    }

    /// Whether all that was accepted has been heard. Fails, once, if the device has.
    pub fn is_idle(&self) -> Result<bool, Error> {
        let mut state = lock(&self.0);
        state.feed(system_time());
        state.failure.take().map_or(Ok(state.queue.is_empty()), Err)
    }

    /// The largest sample played since the last call.
    pub fn take_level(&self) -> f32 {
        lock(&self.0).health.take_level()
    }

    /// The figures so far.
    pub fn stats(&self) -> PlayerStats {
        let State { queue, health, .. } = &*lock(&self.0);
        PlayerStats { account: queue.account(), timing: health.timing(), underruns: health.dropouts.load(Relaxed) }
    }

    /// Stops the sound and lets go of the device.
    pub fn close(&self) {
        let mut state = lock(&self.0);
        state.feed(system_time());
        state.output = Output::Closed;
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl State {
    /// Brings the output up to the system time `now`. Returns whether it is still open.
    fn feed(&mut self, now: f64) -> bool {
        if let Err(error) = self.send(now) {
            (self.output, self.failure) = (Output::Closed, Some(error));
        }
        self.queue.retire(self.clock, now);
        !matches!(self.output, Output::Closed)
    }

    fn send(&mut self, now: f64) -> Result<(), Error> {
        let Self { clock, queue, health, format, .. } = self;
        match &mut self.output {
            Output::System { stream, programs } => {
                let until = now.max(health.reached.get()) + self.send_ahead.max(0.1);
                programs
                    .write(Playlist { clock: *clock, blocks: queue.between(*clock, now, until).cloned().collect() });
                stream.check()?;
            }
            Output::Simulated { grid, frames, file } => {
                let due = ((now - grid.start) / grid.period) as u64;
                while *frames < due {
                    let count = (due - *frames).min(SLICE);
                    let mut mixed = vec![0.0; count as usize * format.channels];
                    let blocks = queue.between(*clock, grid.time(*frames), grid.time(*frames + count));
                    mix(blocks.map(Arc::as_ref), logical_grid(*clock, grid.skip(*frames)), self.gain, &mut mixed);
                    health.note_level(&mixed);
                    if let Some(file) = file {
                        let mut bytes = vec![0; count as usize * format.frame_bytes()];
                        format.encoding.encode(&mixed, &mut bytes);
                        file.append(Some(*format), &bytes)?;
                    }
                    *frames += count;
                }
                health.reached.set(grid.time(*frames));
            }
            Output::Closed => {}
        }
        Ok(())
    }
}
