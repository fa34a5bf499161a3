//! Writes WAV, AU or bare bytes. The header is brought up to date after every write, so the file is valid even if the
//! process is killed.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::{Encoding, Error, Format, au, remap_channels};

/// Sizes are 32-bit in both containers, and WAV's includes the header.
const MAX_SIZE: u64 = u32::MAX as u64 - 64;
/// What the header of a file with no samples says.
const EMPTY: Format = Format { rate: 8000, channels: 1, encoding: Encoding::Linear16 };

#[derive(Clone, Copy, PartialEq)]
enum Container {
    Wav,
    Au,
    Bare,
}

/// A sound file being written. The first samples fix its format.
pub struct Writer {
    path: PathBuf,
    container: Container,
    file: Option<File>,
    format: Option<Format>,
    /// Bytes of samples so far.
    size: u64,
}

impl Writer {
    /// Creates or empties the file. A name that ends in `.wav`, `.au` or `.snd` gets a header.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let container = match path.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref() {
            Some("wav") => Container::Wav,
            Some("au" | "snd") => Container::Au,
            _ => Container::Bare,
        };
        let file = billet_files::create_growing(path).map_err(Error::io(path))?;
        let mut writer = Self { path: path.to_owned(), container, file: Some(file), format: None, size: 0 };
        writer.put(&[])?;
        Ok(writer)
    }

    /// Lets go of the file until [`Self::resume`].
    pub fn suspend(&mut self) {
        self.file = None;
    }

    /// Carries on at the end of the file, or starts it afresh if something else has removed or changed it.
    pub fn resume(&mut self) -> Result<(), Error> {
        let length = (self.header().len() + self.padding().len()) as u64 + self.size;
        match billet_files::open_in_place(&self.path) {
            Ok(file) if file.metadata().is_ok_and(|metadata| metadata.len() == length) => self.file = Some(file),
            _ => *self = Self::create(&self.path)?,
        }
        Ok(())
    }

    /// Adds `bytes`, which are audio if they have a `format`. Audio is converted to the file's encoding and channels.
    pub fn append(&mut self, format: Option<Format>, bytes: &[u8]) -> Result<(), Error> {
        if self.container == Container::Bare {
            return self.put(bytes);
        }
        let name = self.path.display();
        let given = format.ok_or_else(|| Error::Format(format!("{name} takes only data with an audio header")))?;
        let samples = given.decode(bytes)?;
        let own = *self.format.get_or_insert(given);
        if given.rate != own.rate {
            return Err(Error::Unsupported(format!("cannot add {} Hz audio to {name} at {} Hz", given.rate, own.rate)));
        }
        let mut data = bytes.to_vec();
        if given != own {
            let samples = remap_channels(samples, given.channels, own.channels);
            data.resize(samples.len() * own.encoding.width(), 0);
            own.encoding.encode(&samples, &mut data);
        }
        if self.size + data.len() as u64 > MAX_SIZE {
            return Err(Error::Limit(format!("{name} is full: a WAV or AU file holds at most 4 GiB")));
        }
        if self.container == Container::Au {
            data.chunks_exact_mut(own.encoding.width()).for_each(<[u8]>::reverse);
        }
        self.put(&data)
    }

    fn put(&mut self, data: &[u8]) -> Result<(), Error> {
        let end = self.header().len() as u64 + self.size;
        self.size += data.len() as u64;
        let outcome = self.write_at(end, data);
        if outcome.is_err() {
            self.size -= data.len() as u64;
        }
        outcome.map_err(Error::io(&self.path))
    }

    /// The samples go first, so that the header never promises more than is there.
    fn write_at(&self, end: u64, data: &[u8]) -> io::Result<()> {
        let mut file = self.file.as_ref().ok_or_else(|| io::Error::other("the file is closed"))?;
        file.seek(SeekFrom::Start(end))?;
        file.write_all(data)?;
        file.write_all(self.padding())?;
        file.rewind()?;
        file.write_all(&self.header())
    }

    /// RIFF chunks have even lengths.
    fn padding(&self) -> &'static [u8] {
        if self.container == Container::Wav && self.size % 2 == 1 { &[0] } else { &[] }
    }

    fn header(&self) -> Vec<u8> {
        let format = self.format.unwrap_or(EMPTY);
        match self.container {
            Container::Wav => wav_header(format, self.size as u32),
            Container::Au => au::header(format, self.size as u32),
            Container::Bare => Vec::new(),
        }
    }
}

fn wav_header(format: Format, size: u32) -> Vec<u8> {
    let chunk = |name: &[u8], size: u32, body: &[u8]| [name, &size.to_le_bytes(), body].concat();
    let frame = format.frame_bytes() as u32;
    let tag: u16 = match format.encoding {
        Encoding::Linear16 => 1,
        Encoding::Float32 => 3,
        Encoding::MuLaw => 7,
    };
    let mut layout = [tag, format.channels as u16].map(u16::to_le_bytes).concat();
    layout.extend([format.rate, format.rate * frame].map(u32::to_le_bytes).concat());
    layout.extend([frame as u16, 8 * format.encoding.width() as u16].map(u16::to_le_bytes).concat());
    let mut fact = Vec::new();
    if format.encoding != Encoding::Linear16 {
        // Other encodings need the size of an (empty) extension, and the number of frames.
        layout.extend([0, 0]);
        fact = chunk(b"fact", 4, &(size / frame).to_le_bytes());
    }
    let body =
        [b"WAVE".to_vec(), chunk(b"fmt ", layout.len() as u32, &layout), fact, chunk(b"data", size, &[])].concat();
    chunk(b"RIFF", body.len() as u32 + size.next_multiple_of(2), &body)
}
