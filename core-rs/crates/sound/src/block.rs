//! Samples placed on a time axis, and read back at any times by windowed-sinc interpolation.
//!
//! A block is silent outside itself and interpolation is linear, so the sum over adjoining blocks has no seams and
//! needs no state. A streaming resampler could not jump, reverse or change its ratio at a given sample.

use std::f64::consts::PI;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Zero crossings of the kernel on each side.
const CROSSINGS: usize = 24;
/// Table entries from one crossing to the next.
const STEPS: usize = 512;
/// How far, in seconds, a block is heard beyond its ends at normal speed and the lowest sample rate.
pub const TAIL: f64 = CROSSINGS as f64 / 1000.0;
/// Faster clocks play silence, which bounds the work in a callback.
const MAX_SPEED: f64 = 16.0;

/// Half of a sinc under a Blackman window.
static KERNEL: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let weight = |index: usize| {
        let angle = PI * index as f64 / STEPS as f64;
        let phase = angle / CROSSINGS as f64;
        (angle.sin() / angle * (0.42 + 0.5 * phase.cos() + 0.08 * (2.0 * phase).cos())) as f32
    };
    std::iter::once(1.0).chain((1..CROSSINGS * STEPS).map(weight)).chain([0.0; 2]).collect()
});

/// Evenly spaced times.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// The time of frame 0.
    pub start: f64,
    /// Seconds from one frame to the next.
    pub period: f64,
}

impl Grid {
    pub fn at_rate(start: f64, rate: u32) -> Self {
        Self { start, period: 1.0 / f64::from(rate) }
    }

    pub fn time(self, frame: u64) -> f64 {
        self.start + frame as f64 * self.period
    }

    pub fn skip(self, frames: u64) -> Self {
        Self { start: self.time(frames), ..self }
    }
}

/// Frames and the times at which they sound.
pub struct Block {
    pub grid: Grid,
    channels: usize,
    samples: Vec<f32>,
    played: AtomicU64,
}

impl Block {
    pub fn new(grid: Grid, channels: usize, samples: Vec<f32>) -> Self {
        // Here, so that a callback never has to.
        LazyLock::force(&KERNEL);
        Self { grid, channels, samples, played: AtomicU64::new(0) }
    }

    pub fn frames(&self) -> u64 {
        (self.samples.len() / self.channels) as u64
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(self.samples.as_slice())
    }

    pub fn end(&self) -> f64 {
        self.grid.time(self.frames())
    }

    /// How many frames lie before `time`.
    pub fn frames_before(&self, time: f64) -> u64 {
        // The small shift keeps rounding errors from deciding when `time` is that of a frame.
        (((time - self.grid.start) / self.grid.period - 1e-3).ceil() as u64).min(self.frames())
    }

    /// How many frames [`Self::add_to`] has passed over.
    pub fn played(&self) -> u64 {
        self.played.load(Relaxed)
    }

    /// Adds the sound at the times `grid` to `output`, which has the same channels. Returns whether there was any.
    pub fn add_to(&self, grid: Grid, output: &mut [f32]) -> bool {
        let count = (output.len() / self.channels) as u64;
        let first = (grid.start - self.grid.start) / self.grid.period;
        let step = grid.period / self.grid.period;
        let last = first + step * count as f64;
        let reach = CROSSINGS as f64 * step.abs().max(1.0);
        if step == 0.0 || first.max(last) < -reach || first.min(last) > self.frames() as f64 + reach {
            return false;
        }
        self.played.fetch_add(self.frames_before(grid.start).abs_diff(self.frames_before(grid.time(count))), Relaxed);
        for (index, frame) in output.chunks_exact_mut(self.channels).enumerate() {
            if (step - 1.0).abs() < 1e-12 {
                // Equal rates: the nearest sample, unchanged.
                self.add_frame(first.round() as i64 + index as i64, 1.0, frame);
            } else {
                self.interpolate(first + step * index as f64, reach, frame);
            }
        }
        true
    }

    /// A `reach` beyond the kernel's own stretches it, which filters out what the output rate cannot carry.
    fn interpolate(&self, position: f64, reach: f64, output: &mut [f32]) {
        let kernel = KERNEL.as_slice();
        let cutoff = CROSSINGS as f64 / reach;
        let low = ((position - reach).ceil() as i64).max(0);
        let high = ((position + reach).floor() as i64).min(self.frames() as i64 - 1);
        for index in low..=high {
            let place = (index as f64 - position).abs() * cutoff * STEPS as f64;
            let entry = place as usize;
            let weight = kernel[entry] + (kernel[entry + 1] - kernel[entry]) * (place - entry as f64) as f32;
            self.add_frame(index, weight * cutoff as f32, output);
        }
    }

    fn add_frame(&self, index: i64, weight: f32, output: &mut [f32]) {
        let start = usize::try_from(index).ok().and_then(|index| self.samples.get(index * self.channels..));
        for (sum, sample) in output.iter_mut().zip(start.unwrap_or_default()) {
            *sum += weight * sample;
        }
    }
}

/// The logical times of frames that sound at the system times `grid`. A stopped or racing clock has none.
pub fn logical_grid(clock: crate::Clock, grid: Grid) -> Option<Grid> {
    let audible = clock.speed != 0.0 && clock.speed.abs() <= MAX_SPEED;
    audible.then(|| Grid { start: clock.at(grid.start), period: grid.period * clock.speed })
}

/// Sets `output` to the sum of `blocks` at the times `grid`, times `gain` and clipped. Returns whether any took part.
pub fn mix<'a>(blocks: impl IntoIterator<Item = &'a Block>, grid: Option<Grid>, gain: f32, output: &mut [f32]) -> bool {
    output.fill(0.0);
    let Some(grid) = grid else { return false };
    let sounding = blocks.into_iter().fold(false, |any, block| block.add_to(grid, output) | any);
    output.iter_mut().for_each(|sample| *sample = (*sample * gain).clamp(-1.0, 1.0));
    sounding
}
