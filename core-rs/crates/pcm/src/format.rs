//! How samples are laid out as bytes, and conversion between layouts.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Error;

const RATES: RangeInclusive<u32> = 1_000..=384_000;
const CHANNELS: RangeInclusive<usize> = 1..=32;
const FULL_SCALE: f32 = 32768.0;
/// G.711 shifts magnitudes by this much so that its segments start at powers of two.
const MU_LAW_BIAS: i32 = 0x84;

/// How one sample is stored. The wider encodings are little-endian.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    /// G.711 µ-law, one byte.
    MuLaw,
    /// A signed 16-bit integer.
    Linear16,
    /// An IEEE single.
    Float32,
}

impl Encoding {
    /// The bytes in a sample.
    pub fn width(self) -> usize {
        match self {
            Self::MuLaw => 1,
            Self::Linear16 => 2,
            Self::Float32 => 4,
        }
    }

    /// The samples in `bytes`. Values that are not finite become silence.
    pub fn decode(self, bytes: &[u8]) -> Vec<f32> {
        let decode = |sample: &[u8]| match self {
            Self::MuLaw => f32::from(expand(sample[0])) / FULL_SCALE,
            Self::Linear16 => f32::from(i16::from_le_bytes([sample[0], sample[1]])) / FULL_SCALE,
            Self::Float32 => f32::from_le_bytes([sample[0], sample[1], sample[2], sample[3]]),
        };
        bytes.chunks_exact(self.width()).map(decode).map(|value| if value.is_finite() { value } else { 0.0 }).collect()
    }

    /// Stores `samples` at the start of `bytes`. The integer encodings clip at full scale.
    pub fn encode(self, samples: &[f32], bytes: &mut [u8]) {
        for (&sample, slot) in samples.iter().zip(bytes.chunks_exact_mut(self.width())) {
            let linear = (sample * FULL_SCALE).round() as i16;
            match self {
                Self::MuLaw => slot[0] = compress(linear),
                Self::Linear16 => slot.copy_from_slice(&linear.to_le_bytes()),
                Self::Float32 => slot.copy_from_slice(&sample.to_le_bytes()),
            }
        }
    }
}

fn expand(code: u8) -> i16 {
    let code = i32::from(!code);
    let magnitude = ((((code & 15) << 3) + MU_LAW_BIAS) << ((code >> 4) & 7)) - MU_LAW_BIAS;
    (if code & 0x80 == 0 { magnitude } else { -magnitude }) as i16
}

fn compress(sample: i16) -> u8 {
    // G.711 codes 14-bit samples, so round to those first.
    let rounded = (i32::from(sample) + 2) & !3;
    let biased = (rounded.abs() + MU_LAW_BIAS).min(0x7fff);
    let segment = biased.ilog2() as i32 - 7;
    let sign = if rounded < 0 { 0x80 } else { 0 };
    !(sign | (segment << 4) | ((biased >> (segment + 3)) & 15)) as u8
}

/// The layout of a run of frames.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize, TS)]
pub struct Format {
    /// Frames a second.
    #[serde(rename = "sampleRate")]
    pub rate: u32,
    /// Samples in a frame.
    pub channels: usize,
    /// How each sample is stored.
    #[serde(rename = "format")]
    pub encoding: Encoding,
}

impl Format {
    /// This format, if its rate and channel count are in range.
    pub fn checked(self) -> Result<Self, Error> {
        let Self { rate, channels, .. } = self;
        if !RATES.contains(&rate) {
            let (low, high) = RATES.into_inner();
            return Err(Error::Unsupported(format!("unsupported sample rate {rate} Hz: use {low} to {high}")));
        }
        if !CHANNELS.contains(&channels) {
            let (low, high) = CHANNELS.into_inner();
            return Err(Error::Unsupported(format!("unsupported channel count {channels}: use {low} to {high}")));
        }
        Ok(self)
    }

    /// The bytes in a frame.
    pub fn frame_bytes(self) -> usize {
        self.channels * self.encoding.width()
    }

    /// The samples in `bytes`, which must be whole frames.
    pub fn decode(self, bytes: &[u8]) -> Result<Vec<f32>, Error> {
        let frame = self.checked()?.frame_bytes();
        if !bytes.len().is_multiple_of(frame) {
            return Err(Error::Format(format!("{} bytes of audio are not whole frames of {frame} bytes", bytes.len())));
        }
        Ok(self.encoding.decode(bytes))
    }
}

/// Changes the channel count. Mono goes to every channel, and channels with no place are shared among the rest.
pub fn remap_channels(samples: Vec<f32>, from: usize, to: usize) -> Vec<f32> {
    if from == to {
        return samples;
    }
    let mut remapped = Vec::with_capacity(samples.len() / from * to);
    for frame in samples.chunks_exact(from) {
        if from > to {
            let share = frame[to..].iter().sum::<f32>() / to as f32;
            remapped.extend(frame[..to].iter().map(|sample| (sample + share) * to as f32 / from as f32));
        } else {
            remapped.extend(frame);
            remapped.extend(std::iter::repeat_n(if from == 1 { frame[0] } else { 0.0 }, to - from));
        }
    }
    remapped
}
