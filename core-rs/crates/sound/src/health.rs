//! What a device's callback tells the other threads, through atomics alone.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use serde::Serialize;
use ts_rs::TS;

use crate::tracker::Placement;

/// A float with one writer.
#[derive(Default)]
pub struct Gauge(AtomicU64);

impl Gauge {
    pub fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    pub fn set(&self, value: f64) {
        self.0.store(value.to_bits(), Relaxed);
    }
}

/// The state of one open device.
#[derive(Default)]
pub struct Health {
    pub callbacks: AtomicU64,
    /// Times that the device ran dry or overflowed.
    pub dropouts: AtomicU64,
    /// Seconds between a callback and the sound of its first frame.
    pub latency: Gauge,
    /// The system time that the frames exchanged so far reach.
    pub reached: Gauge,
    /// The number of the callback that the latest error stood in the way of, counting from 1.
    pub failed_at: AtomicU64,
    resyncs: AtomicU64,
    errors: AtomicU64,
    error_sum: Gauge,
    error_max: Gauge,
    /// The bits of a float that is not negative, which order as integers do.
    peak: AtomicU32,
}

/// The figures that playing and recording share.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Timing {
    resyncs: u64,
    latency: f64,
    mean_error: f64,
    max_error: f64,
}

impl Health {
    /// Notes how well frames that somebody hears were placed.
    pub fn note_placement(&self, placement: &Placement) {
        self.resyncs.fetch_add(placement.jumped.into(), Relaxed);
        self.errors.fetch_add(1, Relaxed);
        self.error_sum.set(self.error_sum.get() + placement.error.abs());
        self.error_max.set(self.error_max.get().max(placement.error.abs()));
    }

    pub fn note_level(&self, samples: &[f32]) {
        self.peak.fetch_max(samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak)).to_bits(), Relaxed);
    }

    /// The largest sample since the last call.
    pub fn take_level(&self) -> f32 {
        f32::from_bits(self.peak.swap(0, Relaxed))
    }

    pub fn timing(&self) -> Timing {
        Timing {
            resyncs: self.resyncs.load(Relaxed),
            latency: self.latency.get(),
            mean_error: self.error_sum.get() / self.errors.load(Relaxed).max(1) as f64,
            max_error: self.error_max.get(),
        }
    }
}
