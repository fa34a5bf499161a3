//! Cuts a run of equal blocks into packets for Symphonia's decoders. A block of PCM is one frame.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters};
use symphonia::core::errors::Result;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

const PACKET_FRAMES: u64 = 2048;

/// What a header says of the samples.
pub struct Layout {
    pub codec: AudioCodecId,
    pub rate: u32,
    pub channels: u16,
    /// The bits in a decoded sample, unless the codec implies them.
    pub bits: Option<u32>,
    /// Where the first block is.
    pub start: u64,
    pub block_bytes: u64,
    pub block_frames: u64,
    /// The length that the header promises.
    pub frames: Option<u64>,
}

impl Layout {
    fn packet_blocks(&self) -> u64 {
        PACKET_FRAMES.div_ceil(self.block_frames)
    }

    pub fn parameters(&self) -> AudioCodecParameters {
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(self.codec)
            .with_sample_rate(self.rate)
            .with_channels(Channels::Discrete(self.channels))
            .with_frames_per_block(self.block_frames)
            .with_max_frames_per_packet(self.packet_blocks() * self.block_frames);
        parameters.bits_per_sample = self.bits;
        parameters
    }
}

/// The samples of an AU or WAV file.
pub struct Blocks {
    file: File,
    layout: Layout,
    next: u64,
}

impl Blocks {
    pub fn new(file: File, layout: Layout) -> Self {
        Self { file, layout, next: 0 }
    }

    /// Goes to the block that holds `frame`.
    pub fn seek(&mut self, frame: u64) {
        self.next = frame / self.layout.block_frames;
    }

    pub fn next_packet(&mut self) -> Result<Option<Packet>> {
        let Layout { start, block_bytes, block_frames, frames, .. } = self.layout;
        let left = frames.map_or(u64::MAX, |frames| frames.div_ceil(block_frames)).saturating_sub(self.next);
        let offset = self.next.saturating_mul(block_bytes).saturating_add(start);
        let mut data = Vec::new();
        if offset < self.file.metadata()?.len() {
            self.file.seek(SeekFrom::Start(offset))?;
            (&self.file).take(left.min(self.layout.packet_blocks()) * block_bytes).read_to_end(&mut data)?;
        }
        // The last block of ADPCM may be short. What is decoded from its padding lies past the length.
        let ends_short = block_frames > 1 && (data.len() as u64).div_ceil(block_bytes) == left;
        let count = if ends_short { left } else { data.len() as u64 / block_bytes };
        data.resize((count * block_bytes) as usize, 0);
        let first = Timestamp::new((self.next * block_frames) as i64);
        self.next += count;
        Ok((count > 0).then(|| Packet::new(0, first, Duration::new(count * block_frames), data)))
    }
}
