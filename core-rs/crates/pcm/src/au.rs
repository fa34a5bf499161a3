//! The Sun AU container, which Symphonia lacks: six big-endian words, a note, and big-endian samples.

use std::fs::File;
use std::io::Read;

use symphonia::core::codecs::audio::well_known as codec;
use symphonia::core::errors::{Error, Result};

use crate::blocks::Layout;
use crate::{Encoding, Format};

pub const MAGIC: [u8; 4] = *b".snd";
const UNKNOWN_SIZE: u32 = u32::MAX;

/// The header of a file that holds `size` bytes of samples.
pub fn header(format: Format, size: u32) -> Vec<u8> {
    let encoding = match format.encoding {
        Encoding::MuLaw => 1,
        Encoding::Linear16 => 3,
        Encoding::Float32 => 6,
    };
    let words = [u32::from_be_bytes(MAGIC), 32, size, encoding, format.rate, format.channels as u32, 0, 0];
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

pub fn read_header(file: &mut File) -> Result<Layout> {
    let mut head = [[0; 4]; 6];
    file.read_exact(head.as_flattened_mut())?;
    let [_, start, size, encoding, rate, channels] = head.map(u32::from_be_bytes);
    let (codec, width) = match encoding {
        1 => (codec::CODEC_ID_PCM_MULAW, 1),
        2 => (codec::CODEC_ID_PCM_S8, 1),
        3 => (codec::CODEC_ID_PCM_S16BE, 2),
        4 => (codec::CODEC_ID_PCM_S24BE, 3),
        5 => (codec::CODEC_ID_PCM_S32BE, 4),
        6 => (codec::CODEC_ID_PCM_F32BE, 4),
        7 => (codec::CODEC_ID_PCM_F64BE, 8),
        27 => (codec::CODEC_ID_PCM_ALAW, 1),
        _ => return Err(Error::Unsupported("an AU encoding other than PCM, mu-law or A-law")),
    };
    let channels = u16::try_from(channels).ok().filter(|&count| count > 0 && start >= 24);
    let channels = channels.ok_or(Error::DecodeError("the AU header makes no sense"))?;
    let block_bytes = u64::from(width) * u64::from(channels);
    let frames = (size != UNKNOWN_SIZE).then(|| u64::from(size) / block_bytes);
    let bits = (!matches!(encoding, 1 | 27)).then_some(8 * width);
    Ok(Layout { codec, rate, channels, bits, start: start.into(), block_bytes, block_frames: 1, frames })
}
