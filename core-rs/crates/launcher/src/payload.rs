//! Reads the files that `tools/offline_binary.ts` appends to the launcher.
//!
//! Each file is a line `SIZE MODE PATH` and then its bytes. The binary ends with the line `billet START ID`, where
//! `START` is the offset of the first file in 16 digits and `ID` is 32 digits of a hash of all the files.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Error, Read, Seek, SeekFrom};
use std::path::Path;

const TRAILER_BYTES: usize = "billet".len() + 1 + 16 + 1 + 32 + 1;

pub struct Payload {
    pub id: String,
    files: io::Take<File>,
}

fn damaged() -> Error {
    Error::other("this binary is incomplete; copy it again, or make one with `deno task compile --offline`")
}

impl Payload {
    pub fn open(binary: &Path) -> io::Result<Self> {
        let mut file = File::open(binary)?;
        let end = file.seek(SeekFrom::End(-(TRAILER_BYTES as i64)))?;
        let mut trailer = [0; TRAILER_BYTES];
        file.read_exact(&mut trailer)?;
        let fields =
            str::from_utf8(&trailer).ok().and_then(|line| line.strip_prefix("billet ")?.trim_end().split_once(' '));
        let (start, id) = fields.ok_or_else(damaged)?;
        let start = start.parse().ok().filter(|&start| start <= end).ok_or_else(damaged)?;
        file.seek(SeekFrom::Start(start))?;
        Ok(Self { id: id.to_owned(), files: file.take(end - start) })
    }

    pub fn unpack(self, folder: &Path) -> io::Result<()> {
        let mut files = BufReader::new(self.files);
        let mut line = String::new();
        while files.read_line(&mut line)? > 0 {
            let [size, mode, name] = line.trim_end().splitn(3, ' ').collect::<Vec<_>>()[..] else {
                return Err(damaged());
            };
            let (Ok(size), Ok(mode)) = (size.parse(), u32::from_str_radix(mode, 8)) else { return Err(damaged()) };
            let path = folder.join(name);
            fs::create_dir_all(path.with_file_name(""))?;
            if io::copy(&mut (&mut files).take(size), &mut create(&path, mode)?)? < size {
                return Err(damaged());
            }
            line.clear();
        }
        Ok(())
    }
}

#[cfg(unix)]
fn create(path: &Path, mode: u32) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    File::options().write(true).create_new(true).mode(mode).open(path)
}

#[cfg(not(unix))]
fn create(path: &Path, _mode: u32) -> io::Result<File> {
    File::create_new(path)
}
