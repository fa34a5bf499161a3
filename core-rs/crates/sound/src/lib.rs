//! Plays and records samples on a logical clock.
//!
//! Sound is kept as blocks of samples, each placed on a time axis. Playing reads the blocks at the logical times at
//! which the device's frames will be heard; recording places the device's frames at the times at which they were
//! heard, and reads them on an even grid. That one operation (`block`) does the scheduling, mixing, rate conversion,
//! speed changes and drift correction.
//!
//! A device's callback (`speaker`, `microphone`) takes no lock and allocates nothing.

mod block;
mod clock;
mod device;
mod health;
mod microphone;
mod player;
mod queue;
mod recorder;
mod speaker;
#[cfg(test)]
mod tests;
mod tracker;

pub use clock::{Clock, system_time};
pub use device::{Device, DeviceInfo, list_devices};
pub use player::{Player, PlayerSettings, PlayerStats};
pub use recorder::{Recorded, Recorder, RecorderSettings, RecorderStats};
