//! The callback of a device that plays.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cpal::traits::DeviceTrait;
use cpal::{FromSample, OutputCallbackInfo};

use crate::block::{Block, logical_grid, mix};
use crate::device::{Callback, DeviceSample, Port, error_callback};
use crate::health::Health;
use crate::tracker::Tracker;
use crate::{Clock, system_time};

/// Frames mixed at a time.
const SLICE: usize = 1024;

/// What is to be played next. It reaches the callback through a triple buffer, whose writer frees the old ones.
#[derive(Clone, Default)]
pub struct Playlist {
    pub clock: Clock,
    pub blocks: Vec<Arc<Block>>,
}

/// All that the callback owns.
pub struct Speaker {
    programs: triple_buffer::Output<Playlist>,
    health: Arc<Health>,
    tracker: Tracker,
    channels: usize,
    gain: f32,
    mixed: Vec<f32>,
    sounding: bool,
}

impl Speaker {
    pub fn new(
        programs: triple_buffer::Output<Playlist>,
        health: Arc<Health>,
        rate: u32,
        channels: usize,
        gain: f32,
    ) -> Self {
        let mixed = vec![0.0; SLICE * channels];
        Self { programs, health, tracker: Tracker::new(rate), channels, gain, mixed, sounding: false }
    }

    /// Fills `output`, whose first frame will be heard at the system time `heard`.
    pub fn fill<T: FromSample<f32>>(&mut self, heard: f64, output: &mut [T]) {
        let frames = output.len() / self.channels;
        let placement = self.tracker.place(heard, frames, !self.sounding);
        if self.sounding {
            self.health.note_placement(&placement);
        }
        self.health.reached.set(placement.grid.time(frames as u64));
        let Playlist { clock, blocks } = self.programs.read();
        self.sounding = false;
        for (index, slice) in output.chunks_mut(self.mixed.len()).enumerate() {
            let grid = logical_grid(*clock, placement.grid.skip((index * SLICE) as u64));
            let mixed = &mut self.mixed[..slice.len()];
            self.sounding |= mix(blocks.iter().map(Arc::as_ref), grid, self.gain, mixed);
            self.health.note_level(mixed);
            slice.iter_mut().zip(mixed).for_each(|(slot, sample)| *slot = T::from_sample_(*sample));
        }
        self.health.callbacks.fetch_add(1, Relaxed);
    }
}

impl Callback for Speaker {
    fn build<T: DeviceSample>(mut self, port: &Port) -> Result<cpal::Stream, cpal::Error> {
        let on_error = error_callback(self.health.clone());
        let on_data = move |output: &mut [T], info: &OutputCallbackInfo| {
            let latency = info.timestamp().playback.duration_since(info.timestamp().callback).as_secs_f64();
            self.health.latency.set(latency);
            self.fill(system_time() + latency, output);
        };
        port.device.build_output_stream(port.config, on_data, on_error, None)
    }
}
