//! Reads any stretch of a WAV, AU, FLAC or MP3 file. The content tells the kind, not the name.

use std::fs::File;
use std::io::{ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use symphonia::core::codecs::audio::well_known::{CODEC_ID_MP3, CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::{Error as Fault, SeekErrorKind};
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;
use symphonia::core::units::Timestamp;

use crate::blocks::Blocks;
use crate::{Encoding, Error, Format, au, wav};

/// Frames decoded before the target of a seek, because an MP3 packet depends on those before it.
const RUN_UP: u64 = 4 * 1152;

enum Packets {
    Blocks(Blocks),
    Other { reader: Box<dyn FormatReader>, track_id: u32 },
}

/// An open sound file.
pub struct Reader {
    path: PathBuf,
    _input: billet_files::Input,
    packets: Packets,
    decoder: Box<dyn AudioDecoder>,
    format: Format,
    frames: Option<u64>,
    /// Decoded samples that have not been asked for yet, and the frame at which they start.
    decoded: Vec<f32>,
    position: u64,
}

impl Reader {
    /// Opens the file and reads its header.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::io(path))?;
        let (packets, parameters, frames) = open_container(file).map_err(|fault| explain(path, fault))?;
        let narrow = parameters.bits_per_sample.is_some_and(|bits| bits <= 16)
            || [CODEC_ID_MP3, CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW].contains(&parameters.codec);
        let format = Format {
            rate: parameters.sample_rate.unwrap_or(0),
            channels: parameters.channels.as_ref().map_or(0, |channels| channels.count()),
            encoding: if narrow { Encoding::Linear16 } else { Encoding::Float32 },
        };
        format.checked().map_err(|error| Error::Unsupported(format!("{}: {error}", path.display())))?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(&parameters, &Default::default())
            .map_err(|fault| explain(path, fault))?;
        let _input = billet_files::Input::hold(path);
        Ok(Self { path: path.to_owned(), _input, packets, decoder, format, frames, decoded: Vec::new(), position: 0 })
    }

    /// The file's rate and channels, with the narrower linear encoding that holds its samples.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The length, if the file states it.
    pub fn frames(&self) -> Option<u64> {
        self.frames
    }

    /// Up to `count` frames from frame `from`, and none at the end. In a file that is cut off, everything that is
    /// there is returned first, and reading on from the cut is the error.
    pub fn read(&mut self, from: u64, count: usize) -> Result<Vec<f32>, Error> {
        if self.frames.is_some_and(|frames| from >= frames) {
            return Ok(Vec::new());
        }
        let left = self.frames.map_or(u64::MAX, |frames| frames - from);
        let wanted = left.min(count as u64) as usize * self.format.channels;
        match self.fill(from, wanted) {
            Err(fault) if !is_end(&fault) => return Err(explain(&self.path, fault)),
            _ => {}
        }
        let samples: Vec<f32> = self.decoded.drain(..wanted.min(self.decoded.len())).collect();
        self.position += (samples.len() / self.format.channels) as u64;
        match self.frames {
            Some(frames) if samples.is_empty() => {
                let [reached, whole] = [from, frames].map(|frame| frame as f64 / f64::from(self.format.rate));
                let name = self.path.display();
                Err(Error::Format(format!("{name} is cut off: no sound at {reached:.3} s of its {whole:.3} s")))
            }
            _ => Ok(samples),
        }
    }

    fn fill(&mut self, from: u64, wanted: usize) -> Result<(), Fault> {
        if from != self.position {
            self.seek(from)?;
        }
        let channels = self.format.channels;
        let mut samples = Vec::new();
        while self.decoded.len() < wanted {
            let Some(packet) = self.next_packet()? else { break };
            let audio = self.decoder.decode(&packet)?;
            if audio.spec().channels().count() != channels || audio.spec().rate() != self.format.rate {
                return Err(Fault::Unsupported("a change of rate or channels in mid-file"));
            }
            audio.copy_to_vec_interleaved::<f32>(&mut samples);
            // A seek lands on the start of a packet, somewhat before the frame that is wanted.
            let next = (from + (self.decoded.len() / channels) as u64) as i64;
            let early = next - packet.pts.get() - packet.trim_start.get() as i64;
            let early = usize::try_from(early).map_err(|_| Fault::DecodeError("part of the sound is missing"))?;
            self.decoded.extend(samples.iter().skip(early * channels));
        }
        Ok(())
    }

    fn seek(&mut self, frame: u64) -> Result<(), Fault> {
        self.decoded.clear();
        self.decoder.reset();
        self.position = frame;
        match &mut self.packets {
            Packets::Blocks(blocks) => blocks.seek(frame),
            Packets::Other { reader, track_id } => {
                reader.seek(
                    SeekMode::Accurate,
                    SeekTo::Timestamp { ts: Timestamp::new(frame.saturating_sub(RUN_UP) as i64), track_id: *track_id },
                )?;
            }
        }
        Ok(())
    }

    fn next_packet(&mut self) -> Result<Option<Packet>, Fault> {
        match &mut self.packets {
            Packets::Blocks(blocks) => blocks.next_packet(),
            Packets::Other { reader, .. } => reader.next_packet(),
        }
    }
}

fn open_container(mut file: File) -> Result<(Packets, AudioCodecParameters, Option<u64>), Fault> {
    let mut magic = [0; 4];
    file.read_exact(&mut magic)?;
    file.rewind()?;
    if magic == au::MAGIC || wav::MAGICS.contains(&magic) {
        let layout = if magic == au::MAGIC { au::read_header(&mut file) } else { wav::read_header(&mut file, magic) }?;
        let (parameters, frames) = (layout.parameters(), layout.frames);
        return Ok((Packets::Blocks(Blocks::new(file, layout)), parameters, frames));
    }
    let stream = MediaSourceStream::new(Box::new(file), Default::default());
    let reader = symphonia::default::get_probe()
        .probe(&Default::default(), stream, Default::default(), Default::default())
        .map_err(|fault| match fault {
            Fault::Unsupported(cause) if cause.contains("probe") => {
                Fault::DecodeError("not a WAV, AU, FLAC or MP3 file")
            }
            fault => fault,
        })?;
    let track = reader.default_track(TrackType::Audio);
    let audio = track.and_then(|track| Some((track, track.codec_params.as_ref()?.audio()?.clone())));
    let (track, parameters) = audio.ok_or(Fault::DecodeError("there is no sound in it"))?;
    // Without an encoder's tag, the length of an MP3 is only a guess.
    let frames = track.num_frames.filter(|_| parameters.codec != CODEC_ID_MP3 || track.delay.is_some());
    let track_id = track.id;
    Ok((Packets::Other { reader, track_id }, parameters, frames))
}

fn is_end(fault: &Fault) -> bool {
    match fault {
        Fault::IoError(error) => error.kind() == ErrorKind::UnexpectedEof,
        fault => matches!(fault, Fault::SeekError(SeekErrorKind::OutOfRange)),
    }
}

fn explain(path: &Path, fault: Fault) -> Error {
    let name = path.display();
    match fault {
        fault if is_end(&fault) => Error::Format(format!("{name} is cut off in its header")),
        Fault::IoError(error) => Error::io(path)(error),
        Fault::Unsupported(cause) => Error::Unsupported(format!("{name}: unsupported: {cause}")),
        Fault::DecodeError(cause) => Error::Format(format!("{name}: {cause}")),
        fault => Error::Format(format!("{name}: {fault}")),
    }
}
