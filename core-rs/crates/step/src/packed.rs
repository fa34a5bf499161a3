//! Compressed STEP files, which writers make with either gzip or zip.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use billet_base::{Control, Error, Result};

/// A file unpacks to no more than this many times its size, which is far more than real ones do,
const MOST_RATIO: usize = 200;
/// and in steps of this many bytes, between which it can be stopped.
const STEP: u64 = 1 << 24;

/// The text of a file, compressed or not.
pub fn unpacked<'a>(bytes: &'a [u8], control: &Control) -> Result<Cow<'a, [u8]>> {
    let damaged = |cause: &dyn std::fmt::Display| Error::format(format!("it cannot be unpacked: {cause}"));
    let read = |from: &mut dyn Read| {
        let mut text = Vec::new();
        while from.take(STEP).read_to_end(&mut text).map_err(|cause| damaged(&cause))? > 0 {
            control.check()?;
            if text.len() > (MOST_RATIO * bytes.len()).clamp(1 << 24, u32::MAX as usize) {
                return Err(Error::new("limit", format!("it unpacks to over {MOST_RATIO} times its size, or 4 GiB")));
            }
        }
        Ok(Cow::Owned(text))
    };
    match bytes {
        [0x1f, 0x8b, ..] => read(&mut flate2::bufread::MultiGzDecoder::new(bytes)),
        [b'P', b'K', 3, 4, ..] => {
            let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(&cause))?;
            let count = archive.len();
            let is_text = |&index: &usize| {
                let mut start = Vec::new();
                archive.by_index(index).is_ok_and(|file| file.take(4096).read_to_end(&mut start).is_ok())
                    && crate::recognises(&start)
            };
            let found = Vec::from_iter((0..count).filter(is_text).take(2));
            let [index] = found[..] else { return Err(Error::format("the archive must hold one STEP file")) };
            read(&mut archive.by_index(index).map_err(|cause| damaged(&cause))?)
        }
        _ => Ok(Cow::Borrowed(bytes)),
    }
}
