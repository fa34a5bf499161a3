//! Follows a device's clock: a delay-locked loop that turns jittery timestamps into a smooth, gapless time axis.

use crate::block::Grid;

/// The natural frequency of the loop in radians a second: slow enough that jitter is not heard as a wobble.
const BANDWIDTH: f64 = 0.25;
/// The most that the rate is bent; 0.2% is a thirtieth of a semitone.
const MAX_BEND: f64 = 0.002;
/// An error of more seconds than this is a jump, or a timestamp that was taken late.
const JUMP: f64 = 0.02;
/// So many jumps in a row are believed.
const JUMPS_BELIEVED: u32 = 3;

/// Where a device's frames lie in system time.
pub struct Tracker {
    nominal_period: f64,
    /// When the next frame sounds.
    next: Option<f64>,
    /// How much slower than nominal the device runs.
    drift: f64,
    jumps: u32,
}

/// The times given to one callback's frames.
pub struct Placement {
    pub grid: Grid,
    /// The device's own timestamp minus the start of the grid.
    pub error: f64,
    /// Whether the grid does not join on to the one before.
    pub jumped: bool,
}

impl Tracker {
    pub fn new(rate: u32) -> Self {
        Self { nominal_period: 1.0 / f64::from(rate), next: None, drift: 0.0, jumps: 0 }
    }

    /// Places `frames` frames, the first of which the device says sounds at `measured`. While `idle`, nobody hears a
    /// seam, so errors are taken up at once.
    pub fn place(&mut self, measured: f64, frames: usize, idle: bool) -> Placement {
        let mut start = self.next.unwrap_or(measured);
        let far = (measured - start).abs() > JUMP;
        self.jumps = if far { self.jumps + 1 } else { 0 };
        let jumped = self.jumps >= JUMPS_BELIEVED || (far && idle);
        if jumped {
            (start, self.jumps) = (measured, 0);
        } else if idle {
            start += (measured - start) / 2.0;
        }
        let error = measured - start;
        let believed = if far || idle { 0.0 } else { error };
        let duration = frames as f64 * self.nominal_period;
        self.drift = (self.drift + BANDWIDTH * BANDWIDTH * believed * duration).clamp(-MAX_BEND, MAX_BEND);
        let bend = (self.drift + 2.0 * BANDWIDTH * believed).clamp(-MAX_BEND, MAX_BEND);
        let grid = Grid { start, period: self.nominal_period * (1.0 + bend) };
        self.next = Some(grid.time(frames as u64));
        Placement { grid, error, jumped }
    }
}
