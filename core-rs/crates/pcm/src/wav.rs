//! The header of a WAV file: RIFF, its big-endian twin RIFX, and RF64 and BW64, whose sizes have 64 bits. Symphonia reads
//! only the first, and believes the sizes that a program writing to a pipe has had to make up.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use symphonia::core::codecs::audio::{AudioCodecId, well_known as codec};
use symphonia::core::errors::{Error, Result};

use crate::blocks::Layout;

pub const MAGICS: [[u8; 4]; 4] = [*b"RIFF", *b"RIFX", *b"RF64", *b"BW64"];
/// How many chunks may come before the samples.
const MOST_CHUNKS: usize = 10_000;
const NONSENSE: Error = Error::DecodeError("the WAV header makes no sense");

const PCM: u64 = 1;
const MS_ADPCM: u64 = 2;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const IMA_ADPCM: u64 = 0x11;
const EXTENSIBLE: u64 = 0xfffe;

/// The start of a chunk, padded with zeros.
struct Fields {
    bytes: [u8; 40],
    big_endian: bool,
}

impl Fields {
    fn read(file: &mut File, length: u64, big_endian: bool) -> Result<Self> {
        let mut bytes = [0; 40];
        file.read_exact(&mut bytes[..length.min(40) as usize])?;
        Ok(Self { bytes, big_endian })
    }

    fn number(&self, at: usize, width: usize) -> u64 {
        let (bytes, push) = (self.bytes[at..at + width].iter(), |number: u64, &byte| number << 8 | u64::from(byte));
        if self.big_endian { bytes.fold(0, push) } else { bytes.rev().fold(0, push) }
    }
}

pub fn read_header(file: &mut File, magic: [u8; 4]) -> Result<Layout> {
    let (big_endian, file_length) = (magic == *b"RIFX", file.metadata()?.len());
    let head = Fields::read(file, 12, big_endian)?;
    if &head.bytes[8..12] != b"WAVE" {
        return Err(Error::DecodeError("not a WAV, AU, FLAC or MP3 file"));
    }
    let (mut whole, mut long_size, mut format, mut stated_frames) = (head.number(4, 4), None, None, None);
    for _ in 0..MOST_CHUNKS {
        let chunk = Fields::read(file, 8, big_endian)?;
        let (size, start) = (chunk.number(4, 4), file.stream_position()?);
        let mut body = || Fields::read(file, size, big_endian);
        match &chunk.bytes[..4] {
            b"fmt " => format = Some(body()?),
            b"fact" => stated_frames = Some(body()?.number(0, 4)),
            b"ds64" => (whole, long_size) = body().map(|sizes| (sizes.number(0, 8), Some(sizes.number(8, 8))))?,
            b"data" => {
                let size = long_size.filter(|_| size == u32::MAX.into()).unwrap_or(size);
                let made_up = is_placeholder(size) && whole != file_length - 8;
                let size = if made_up { file_length - start } else { size };
                return layout(&format.ok_or(NONSENSE)?, start, size, stated_frames.filter(|_| !made_up));
            }
            _ => {}
        }
        file.seek(SeekFrom::Start(start + size.next_multiple_of(2)))?;
    }
    Err(NONSENSE)
}

/// Whether a size is one that programs write when they cannot come back: nothing, or about the most that fits.
fn is_placeholder(size: u64) -> bool {
    size == 0 || [1 << 31, 1 << 32, 1 << 63, u64::MAX].iter().any(|&most| (most - (1 << 17)..=most).contains(&size))
}

fn layout(format: &Fields, start: u64, size: u64, stated_frames: Option<u64>) -> Result<Layout> {
    let [tag, channels, rate, block_bytes, bits] =
        [(0, 2), (2, 2), (4, 4), (12, 2), (14, 2)].map(|(at, width)| format.number(at, width));
    // The real tag starts a GUID. In RIFX some programs swap two of its bytes, and some four.
    let tag = if tag == EXTENSIBLE { format.number(24, 2).max(format.number(26, 2)) } else { tag };
    if channels == 0 || block_bytes < channels {
        return Err(NONSENSE);
    }
    // Each channel starts a block of ADPCM with a preamble that holds whole samples. The rest has two to a byte.
    let adpcm_frames = |bytes: u64| match tag {
        IMA_ADPCM => bytes.checked_sub(4 * channels).map(|rest| 1 + rest / (4 * channels) * 8),
        _ => bytes.checked_sub(7 * channels).map(|rest| 2 + rest * 2 / channels),
    };
    let (codec, bits, block_frames, frames) = match (tag, bits) {
        (IMA_ADPCM | MS_ADPCM, 4) if !format.big_endian => {
            let block_frames = adpcm_frames(block_bytes).ok_or(NONSENSE)?;
            let held = (size / block_bytes).saturating_mul(block_frames);
            let held = held.saturating_add(adpcm_frames(size % block_bytes).unwrap_or(0));
            // The stated length can only say how much of the last block is padding.
            let frames = stated_frames.filter(|&frames| frames <= held && held - frames < block_frames);
            let codec = if tag == IMA_ADPCM { codec::CODEC_ID_ADPCM_IMA_WAV } else { codec::CODEC_ID_ADPCM_MS };
            (codec, Some(16), block_frames, frames.unwrap_or(held))
        }
        _ => {
            let width = block_bytes / channels;
            let codec = pcm_codec(tag, width, format.big_endian)?;
            if block_bytes % channels != 0 || bits > 8 * width {
                return Err(NONSENSE);
            }
            (codec, matches!(tag, PCM | FLOAT).then_some(8 * width as u32), 1, size / block_bytes)
        }
    };
    let (rate, channels) = (rate as u32, channels as u16);
    Ok(Layout { codec, rate, channels, bits, start, block_bytes, block_frames, frames: Some(frames) })
}

fn pcm_codec(tag: u64, width: u64, big_endian: bool) -> Result<AudioCodecId> {
    let [little, big] = match (tag, width) {
        (PCM, 1) => [codec::CODEC_ID_PCM_U8; 2],
        (PCM, 2) => [codec::CODEC_ID_PCM_S16LE, codec::CODEC_ID_PCM_S16BE],
        (PCM, 3) => [codec::CODEC_ID_PCM_S24LE, codec::CODEC_ID_PCM_S24BE],
        (PCM, 4) => [codec::CODEC_ID_PCM_S32LE, codec::CODEC_ID_PCM_S32BE],
        (FLOAT, 4) => [codec::CODEC_ID_PCM_F32LE, codec::CODEC_ID_PCM_F32BE],
        (FLOAT, 8) => [codec::CODEC_ID_PCM_F64LE, codec::CODEC_ID_PCM_F64BE],
        (A_LAW, 1) => [codec::CODEC_ID_PCM_ALAW; 2],
        (MU_LAW, 1) => [codec::CODEC_ID_PCM_MULAW; 2],
        _ => return Err(Error::Unsupported("a WAV encoding other than PCM, mu-law, A-law, or IMA or Microsoft ADPCM")),
    };
    Ok(if big_endian { big } else { little })
}
