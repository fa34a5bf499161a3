//! Turns the v4 `hf` solid, which v5 does not have, into a `dsp`.

use std::collections::BTreeMap;

use billet_solid::types::{DataSource, Dsp};
use billet_solid::{Matrix, Solid};
use glam::DVec3;

use super::shapes::{blank_dsp, key_values};
use crate::loader::Loader;
use crate::tcl::values::Value;
use crate::{Error, Kind, Object, Result, text};

struct Keys(BTreeMap<String, String>);

impl Keys {
    fn get<T: Value>(&self, key: &str, default: T) -> Result<T> {
        self.0.get(key).map_or(Ok(default), |value| T::parse(value).map_err(|error| error.about(key)))
    }
}

/// Samples that a dsp cannot read from their file go into a binary array called `name.data`.
pub fn read(name: &str, mut keys: BTreeMap<String, String>, loader: &mut Loader) -> Result<Solid> {
    let unreadable = |file: &str, cause| Error::new("unsupported", Error::io("read", file.as_ref(), &cause));
    if let Some(file) = keys.get("cfile").filter(|file| !file.is_empty()) {
        let settings = loader.data_file(file).map_err(|cause| unreadable(file, cause))?;
        keys.extend(key_values(&text::decode(&settings)));
    }
    let keys = Keys(keys);
    let (width, length) = (keys.get("w", 0u32)?, keys.get("n", 0u32)?);
    let (x, y) = (keys.get("x", DVec3::X)?.normalize_or_zero(), keys.get("y", DVec3::Y)?.normalize_or_zero());
    let columns = [
        x * keys.get("xlen", 1000.0)? / f64::from(width.max(2) - 1),
        y * keys.get("ylen", 1000.0)? / f64::from(length.max(2) - 1),
        x.cross(y) * keys.get("file2mm", 1.0)?,
        keys.get("v", DVec3::ZERO)?,
    ];
    let matrix =
        Matrix(std::array::from_fn(|at| if at < 12 { columns[at % 4][at / 4] } else { Matrix::IDENTITY.0[at] }));
    let mut dsp =
        Dsp { data_name: keys.get("dfile", String::new())?, width, length, matrix, smooth: false, ..blank_dsp() };
    let format = keys.get("fmt", String::from("nd"))?;
    if format != "nus" {
        let samples = loader.data_file(&dsp.data_name).map_err(|cause| unreadable(&dsp.data_name, cause))?;
        let heights: Vec<u8> = heights(&format, &samples)?.into_iter().flat_map(u16::to_be_bytes).collect();
        (dsp.source, dsp.data_name) = (DataSource::Object, format!("{name}.data"));
        loader.add(Object::new(dsp.data_name.as_str(), Kind { major: Kind::BINARY, minor: 5 }, heights));
    }
    Ok(Solid::Dsp(dsp))
}

/// A format is `n` for big-endian or `h` for this machine's order, then `u` or `s` for the sign, then the size.
fn heights(format: &str, samples: &[u8]) -> Result<Vec<u16>> {
    fn convert<const N: usize>(samples: &[u8], swap: bool, height: fn([u8; N]) -> u16) -> Vec<u16> {
        let ordered = |sample: &[u8; N]| std::array::from_fn(|at| sample[if swap { N - 1 - at } else { at }]);
        samples.as_chunks().0.iter().map(ordered).map(height).collect()
    }
    let swap = cfg!(target_endian = "little") && !format.starts_with('n');
    Ok(match format.trim_start_matches(['n', 'h']) {
        "d" => convert(samples, swap, |bytes| f64::from_be_bytes(bytes) as u16),
        "f" => convert(samples, swap, |bytes| f32::from_be_bytes(bytes) as u16),
        "us" | "u16" => convert(samples, swap, u16::from_be_bytes),
        "s" | "ss" | "s16" | "16" => convert(samples, swap, |bytes| i16::from_be_bytes(bytes).max(0) as u16),
        "c" | "uc" | "u8" => convert(samples, swap, |[byte]| byte.into()),
        _ => return Err(Error::new("unsupported", format!("{format:?} is not a known format of samples"))),
    })
}
