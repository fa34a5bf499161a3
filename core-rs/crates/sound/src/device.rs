//! Finds cpal's devices, agrees a format with them, and watches their streams.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use billet_pcm::Error;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{
    BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig, SupportedBufferSize,
    SupportedStreamConfig,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::health::Health;
use crate::system_time;

/// The sample formats that the callbacks convert, best first.
const SAMPLE_FORMATS: [SampleFormat; 3] = [SampleFormat::F32, SampleFormat::I32, SampleFormat::I16];
/// A device that makes no callback for so many seconds is gone.
const PATIENCE: f64 = 15.0;
/// The same, after an error. One may pass: ALSA's PulseAudio plugin fails until it first learns its latency.
const PATIENCE_AFTER_ERROR: f64 = 2.0;
/// A device's timestamps mean little until its buffer has been filled and begun to move.
pub const SETTLING_CALLBACKS: u64 = 5;

/// Where sound goes or comes from.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase", tag = "kind", content = "name")]
#[ts(rename = "NativeDevice")]
pub enum Device {
    /// Silence in, nothing out.
    Null,
    /// A sound file, in real time.
    File(PathBuf),
    /// One of [`list_devices`], or `default`.
    System(String),
}

/// A device of the operating system.
#[derive(Debug, Serialize, TS)]
pub struct DeviceInfo {
    name: String,
    description: String,
    plays: bool,
    records: bool,
}

/// The devices that the operating system lists.
pub fn list_devices() -> Vec<DeviceInfo> {
    silence_alsa();
    let describe = |device: cpal::Device| {
        Some(DeviceInfo {
            name: name_of(&device)?,
            description: device.description().ok()?.name().to_owned(),
            plays: device.supports_output(),
            records: device.supports_input(),
        })
    };
    cpal::default_host().devices().into_iter().flatten().filter_map(describe).collect()
}

fn name_of(device: &cpal::Device) -> Option<String> {
    Some(device.id().ok()?.id().to_owned())
}

/// ALSA prints a screenful on standard error for each device that it fails to open. This keeps it off this thread's.
fn silence_alsa() {
    #[cfg(target_os = "linux")]
    drop(alsa::Output::local_error_handler());
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Play,
    Record,
}

/// One of [`SAMPLE_FORMATS`].
pub trait DeviceSample: SizedSample<Float = f32> + FromSample<f32> {}

impl<T: SizedSample<Float = f32> + FromSample<f32>> DeviceSample for T {}

/// What runs on a device's thread.
pub trait Callback {
    fn build<T: DeviceSample>(self, port: &Port) -> Result<cpal::Stream, cpal::Error>;
}

/// A device and the format agreed with it.
pub struct Port {
    pub device: cpal::Device,
    pub config: StreamConfig,
    sample_format: SampleFormat,
    /// Names the device in messages.
    label: String,
}

impl Port {
    /// Asks for the rate, the channels and a callback every `period` seconds, or else takes the device's own format.
    pub fn find(name: &str, direction: Direction, rate: u32, channels: usize, period: f64) -> Result<Self, Error> {
        silence_alsa();
        let host = cpal::default_host();
        let label = format!("sound {} \"{name}\"", if direction == Direction::Play { "output" } else { "input" });
        let device = match (name, direction) {
            ("default", Direction::Play) => host.default_output_device(),
            ("default", Direction::Record) => host.default_input_device(),
            _ => host.devices().into_iter().flatten().find(|device| name_of(device).as_deref() == Some(name)),
        };
        let device = device.ok_or_else(|| unavailable(&label, "there is no such device"))?;
        let agreed = agree(&device, direction, rate, channels).map_err(|error| unavailable(&label, reason(&error)))?;
        let frames = (period * f64::from(agreed.sample_rate())) as u32;
        let buffer_size = match *agreed.buffer_size() {
            SupportedBufferSize::Range { min, max } => BufferSize::Fixed(frames.min(max).max(min)),
            SupportedBufferSize::Unknown => BufferSize::Default,
        };
        let config = StreamConfig { buffer_size, ..agreed.config() };
        Ok(Self { device, config, sample_format: agreed.sample_format(), label })
    }

    /// Starts the stream, and waits until its timestamps have settled.
    pub fn start(self, callback: impl Callback, health: Arc<Health>) -> Result<Stream, Error> {
        let built = match self.sample_format {
            SampleFormat::I16 => callback.build::<i16>(&self),
            SampleFormat::I32 => callback.build::<i32>(&self),
            _ => callback.build::<f32>(&self),
        };
        let started = built.and_then(|stream| stream.play().map(|()| stream));
        let inner = started.map_err(|error| unavailable(&self.label, reason(&error)))?;
        let mut stream =
            Stream { _inner: inner, label: self.label, health, callbacks: 0, checked: system_time(), stalled: 0.0 };
        while stream.callbacks < SETTLING_CALLBACKS {
            std::thread::sleep(Duration::from_millis(5));
            stream.check()?;
        }
        Ok(stream)
    }
}

fn agree(
    device: &cpal::Device,
    direction: Direction,
    rate: u32,
    channels: usize,
) -> Result<SupportedStreamConfig, cpal::Error> {
    let (own, offers): (_, Vec<_>) = match direction {
        Direction::Play => (device.default_output_config()?, device.supported_output_configs()?.collect()),
        Direction::Record => (device.default_input_config()?, device.supported_input_configs()?.collect()),
    };
    let offer = |(rate, channels): (u32, usize)| {
        SAMPLE_FORMATS.iter().find_map(|&format| {
            let fitting =
                offers.iter().filter(|it| it.sample_format() == format && usize::from(it.channels()) == channels);
            fitting.copied().find_map(|it| it.try_with_sample_rate(rate))
        })
    };
    let agreed = [(rate, channels), (own.sample_rate(), own.channels().into())].into_iter().find_map(offer);
    agreed.ok_or_else(|| cpal::Error::with_message(ErrorKind::UnsupportedConfig, "it takes no 16- or 32-bit samples"))
}

fn reason(error: &cpal::Error) -> &str {
    match error.kind() {
        ErrorKind::DeviceNotAvailable => "there is no such device",
        ErrorKind::DeviceBusy => "another playlist is using it",
        ErrorKind::PermissionDenied => "permission denied",
        _ => error.message().unwrap_or("it refused"),
    }
}

fn unavailable(label: &str, reason: &str) -> Error {
    Error::Device(format!("cannot open the {label}: {reason}; the \"null\" and \"file\" devices need no hardware"))
}

/// The error callback of a stream.
pub fn error_callback(health: Arc<Health>) -> impl FnMut(cpal::Error) + Send + 'static {
    move |error| match error.kind() {
        ErrorKind::Xrun => drop(health.dropouts.fetch_add(1, Relaxed)),
        ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {}
        _ => {
            health.failed_at.store(health.callbacks.load(Relaxed) + 1, Relaxed);
            // cpal retries a broken stream at once, and would spin until it is closed.
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

/// A running device. Dropping it stops the callbacks.
pub struct Stream {
    _inner: cpal::Stream,
    label: String,
    health: Arc<Health>,
    callbacks: u64,
    checked: f64,
    stalled: f64,
}

impl Stream {
    /// Fails if the device has stopped.
    pub fn check(&mut self) -> Result<(), Error> {
        let (callbacks, now) = (self.health.callbacks.load(Relaxed), system_time());
        // A long time between checks says that this process stood still, not the device.
        self.stalled = if callbacks == self.callbacks { self.stalled + (now - self.checked).min(0.5) } else { 0.0 };
        (self.callbacks, self.checked) = (callbacks, now);
        if self.stalled > PATIENCE_AFTER_ERROR && self.health.failed_at.load(Relaxed) > callbacks {
            return Err(Error::Device(format!("the {} has gone away", self.label)));
        }
        if self.stalled > PATIENCE {
            return Err(Error::Device(format!("the {} does not respond", self.label)));
        }
        Ok(())
    }
}
