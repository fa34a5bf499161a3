//! System time and logical time, both in seconds.

use std::sync::LazyLock;
use std::time::Instant;

use serde::Deserialize;
use ts_rs::TS;

static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);

/// Seconds on the monotonic clock since this was first called.
pub fn system_time() -> f64 {
    ORIGIN.elapsed().as_secs_f64()
}

/// Logical time as a straight line over system time.
#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[ts(rename = "NativeClock")]
pub struct Clock {
    /// The [`system_time`] from which this line holds.
    pub since: f64,
    /// The logical time then.
    pub value: f64,
    /// Logical seconds in a system second.
    pub speed: f64,
}

impl Clock {
    /// The logical time at the system time `time`.
    pub fn at(self, time: f64) -> f64 {
        self.value + (time - self.since) * self.speed
    }
}
