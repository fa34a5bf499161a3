//! The Sun AU container, which Symphonia lacks: six big-endian words, a note, and big-endian samples.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecParameters, well_known as codec};
use symphonia::core::errors::{Error, Result};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use crate::{Encoding, Format};

pub const MAGIC: [u8; 4] = *b".snd";
const UNKNOWN_SIZE: u32 = u32::MAX;
const PACKET_FRAMES: u64 = 2048;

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

/// Cuts an AU file into packets for Symphonia's PCM decoder.
pub struct AuPackets {
    file: File,
    start: u64,
    frame_bytes: u64,
    position: u64,
    /// The length that the header promises.
    pub frames: Option<u64>,
    pub parameters: AudioCodecParameters,
}

impl AuPackets {
    pub fn open(mut file: File) -> Result<Self> {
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
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(codec)
            .with_sample_rate(rate)
            .with_channels(Channels::Discrete(channels))
            .with_max_frames_per_packet(PACKET_FRAMES);
        parameters.bits_per_sample = (!matches!(encoding, 1 | 27)).then_some(8 * width);
        let frame_bytes = u64::from(width) * u64::from(channels);
        let frames = (size != UNKNOWN_SIZE).then(|| u64::from(size) / frame_bytes);
        Ok(Self { file, start: start.into(), frame_bytes, position: 0, frames, parameters })
    }

    pub fn seek(&mut self, frame: u64) {
        self.position = frame;
    }

    pub fn next_packet(&mut self) -> Result<Option<Packet>> {
        let wanted = self.frames.unwrap_or(u64::MAX).saturating_sub(self.position).min(PACKET_FRAMES);
        let mut data = Vec::new();
        self.file.seek(SeekFrom::Start(self.start + self.position * self.frame_bytes))?;
        (&self.file).take(wanted * self.frame_bytes).read_to_end(&mut data)?;
        let frames = data.len() as u64 / self.frame_bytes;
        data.truncate((frames * self.frame_bytes) as usize);
        let packet = Packet::new(0, Timestamp::new(self.position as i64), Duration::new(frames), data);
        self.position += frames;
        Ok((frames > 0).then_some(packet))
    }
}
