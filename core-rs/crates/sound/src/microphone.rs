//! The callback of a device that records, and the rings that carry its frames away.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use billet_pcm::remap_channels;
use cpal::InputCallbackInfo;
use cpal::traits::DeviceTrait;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::block::{Block, Grid};
use crate::device::{Callback, DeviceSample, Port, SETTLING_CALLBACKS, error_callback};
use crate::health::Health;
use crate::system_time;
use crate::tracker::Tracker;

/// Seconds of sound that wait in the ring for a busy reader.
const RING_SECONDS: usize = 10;
/// The most callbacks in a second that the ring has room for.
const CALLBACK_RATE: usize = 1000;

/// The times and the number of the samples of one callback.
type Mark = (Grid, usize);

/// All that the callback owns.
pub struct Microphone {
    samples: Producer<f32>,
    marks: Producer<Mark>,
    health: Arc<Health>,
    tracker: Tracker,
    channels: usize,
}

/// The reading end of the rings.
pub struct Captured {
    samples: Consumer<f32>,
    marks: Consumer<Mark>,
    channels: usize,
}

impl Microphone {
    pub fn new(health: Arc<Health>, rate: u32, channels: usize) -> (Self, Captured) {
        let (samples, samples_out) = RingBuffer::new(RING_SECONDS * rate as usize * channels);
        let (marks, marks_out) = RingBuffer::new(RING_SECONDS * CALLBACK_RATE);
        let captured = Captured { samples: samples_out, marks: marks_out, channels };
        (Self { samples, marks, health, tracker: Tracker::new(rate), channels }, captured)
    }

    /// Stores `input`, whose first frame was heard at the system time `heard`. What does not fit is lost and counted.
    pub fn store<T: DeviceSample>(&mut self, heard: f64, input: &[T]) {
        let settling = self.health.callbacks.fetch_add(1, Relaxed) < SETTLING_CALLBACKS;
        let placement = self.tracker.place(heard, input.len() / self.channels, settling);
        if !settling {
            self.health.note_placement(&placement);
        }
        let room = self.samples.write_chunk_uninit(input.len()).ok().filter(|_| !self.marks.is_full());
        let stored = room.map(|room| room.fill_from_iter(input.iter().map(|sample| sample.to_float_sample())));
        if stored.is_none_or(|count| self.marks.push((placement.grid, count)).is_err()) {
            self.health.dropouts.fetch_add(1, Relaxed);
        }
    }
}

impl Callback for Microphone {
    fn build<T: DeviceSample>(mut self, port: &Port) -> Result<cpal::Stream, cpal::Error> {
        let on_error = error_callback(self.health.clone());
        let on_data = move |input: &[T], info: &InputCallbackInfo| {
            let latency = info.timestamp().callback.duration_since(info.timestamp().capture).as_secs_f64();
            self.health.latency.set(latency);
            self.store(system_time() - latency, input);
        };
        port.device.build_input_stream(port.config, on_data, on_error, None)
    }
}

impl Captured {
    /// The oldest callback's frames, in system time and with `channels` channels.
    pub fn next_block(&mut self, channels: usize) -> Option<Block> {
        let (grid, count) = self.marks.pop().ok()?;
        let samples = self.samples.read_chunk(count).ok()?.into_iter().collect();
        Some(Block::new(grid, channels, remap_channels(samples, self.channels, channels)))
    }
}
