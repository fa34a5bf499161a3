//! An array's metadata, which is the file `zarr.json`.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};
use flate2::bufread::MultiGzDecoder;
use glam::DVec3;
use ruzstd::decoding::FrameDecoder;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::samples::SampleType;
use crate::{Header, Layout};

pub const METADATA: &str = "zarr.json";
/// Voxels along x, y and z of a chunk.
const CHUNK: [usize; 3] = [256, 256, 32];
const MAX_CHUNKS: usize = 1 << 26;

#[derive(Clone, Copy)]
enum Compressor {
    Gzip,
    Zstd,
}

/// Here every triple is in the order x, y, z.
pub struct Array {
    pub layout: Layout,
    pub chunk: [usize; 3],
    pub sample: SampleType,
    /// What Billet put in the attributes; none for the stores of other programs.
    pub header: Option<Header>,
    /// The codec after `bytes`, if there is one.
    compressor: Option<Compressor>,
    separator: &'static str,
}

/// The text of `zarr.json`.
pub fn metadata(header: &Header) -> String {
    let [x, y, z] = header.layout.shape;
    let mut attributes = json!(header);
    attributes["units"] = "mm".into();
    let metadata = json!({
        "zarr_format": 3,
        "node_type": "array",
        "shape": [z, y, x],
        "dimension_names": ["z", "y", "x"],
        "data_type": header.field.element().named(["uint8", "uint32", "float32"]),
        "fill_value": 0,
        "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": [z.min(CHUNK[2]), y.min(CHUNK[1]), x.min(CHUNK[0])]}},
        "chunk_key_encoding": {"name": "default", "configuration": {"separator": "/"}},
        "codecs": [{"name": "bytes", "configuration": {"endian": "little"}}, {"name": "gzip", "configuration": {"level": 1}}],
        "attributes": attributes,
    });
    format!("{metadata:#}\n")
}

/// The metadata of an array or a group.
pub fn read_metadata(node: &Path) -> Result<Value> {
    let path = node.join(METADATA);
    if node.is_file() {
        return Err(crate::formats::mistaken(node, "a Zarr store, which is a folder"));
    } else if !path.exists() && [".zarray", ".zgroup"].iter().any(|name| node.join(name).exists()) {
        return Err(Error::new("unsupported", "it is a store of Zarr version 2; only version 3 can be read"));
    }
    let text = std::fs::read(&path).map_err(|cause| Error::io("read", &path, &cause))?;
    serde_json::from_slice(&text).map_err(|cause| Error::format(format!("{METADATA} is damaged: {cause}")))
}

/// The arrays that a group's metadata lists: the levels of a pyramid, or the fields. None leads out of the group.
pub fn members(group: &Value) -> Vec<String> {
    let levels = group["attributes"]["ome"]["multiscales"][0]["datasets"].as_array();
    let names: Vec<&Value> = match levels {
        Some(levels) => levels.iter().map(|level| &level["path"]).collect(),
        None => group["attributes"]["fields"].as_array().into_iter().flatten().collect(),
    };
    let is_inside =
        |name: &&str| Path::new(name).components().all(|part| matches!(part, std::path::Component::Normal(_)));
    names.into_iter().filter_map(Value::as_str).filter(is_inside).map(String::from).collect()
}

impl Array {
    pub fn parse(json: &Value) -> Result<Self> {
        let unsupported = |what: String| Error::new("unsupported", what);
        let triple = |value: &Value| match <[usize; 3]>::deserialize(value) {
            Ok([z, y, x]) if x.min(y).min(z) > 0 => Ok([x, y, z]),
            _ => Err(Error::format("it is not a Zarr 3 array of three dimensions")),
        };
        let (shape, chunk) = (triple(&json["shape"])?, triple(&json["chunk_grid"]["configuration"]["chunk_shape"])?);
        let codecs: Vec<&str> =
            json["codecs"].as_array().into_iter().flatten().filter_map(|it| it["name"].as_str()).collect();
        let compressor = match codecs[..] {
            ["bytes"] => None,
            ["bytes", "gzip"] => Some(Compressor::Gzip),
            ["bytes", "zstd"] => Some(Compressor::Zstd),
            _ => {
                return Err(unsupported(format!(
                    "its codecs are {}; only bytes, gzip and zstd can be read",
                    codecs.join(", ")
                )));
            }
        };
        if json["chunk_key_encoding"]["name"] != "default"
            || !(json["fill_value"].as_f64() == Some(0.0) || json["fill_value"] == false)
        {
            return Err(unsupported("only the default chunk keys and a fill value of 0 can be read".into()));
        }
        let name = json["data_type"].as_str().unwrap_or_default().replace("bool", "uint8");
        let sample = SampleType::named(&name, json["codecs"][0]["configuration"]["endian"] == "big");
        let sample = sample.ok_or_else(|| unsupported(format!("its type \"{name}\" cannot be read")))?;
        sample.length(chunk)?;
        let header = Header::deserialize(&json["attributes"]).ok().filter(|header| header.layout.shape == shape);
        let layout =
            header.as_ref().map_or(Layout { origin: DVec3::ZERO, size: DVec3::ONE, shape }, |header| header.layout);
        let separator = if json["chunk_key_encoding"]["configuration"]["separator"] == "." { "." } else { "/" };
        let array = Self { layout, chunk, sample, header, compressor, separator };
        match array.counts().into_iter().fold(1, usize::saturating_mul) {
            0..=MAX_CHUNKS => Ok(array),
            count => Err(Error::new("limit", format!("it has {count} chunks; the limit is {MAX_CHUNKS}"))),
        }
    }

    /// Chunks along each axis.
    pub fn counts(&self) -> [usize; 3] {
        [0, 1, 2].map(|axis| self.layout.shape[axis].div_ceil(self.chunk[axis]))
    }

    /// The chunks of one slab, x fastest.
    pub fn slab(&self, slab: usize) -> impl Iterator<Item = [usize; 3]> + use<> {
        let [across, deep, _] = self.counts();
        (0..across * deep).map(move |index| [index % across, index / across, slab])
    }

    pub fn key(&self, [i, j, k]: [usize; 3]) -> String {
        ["c".into(), k.to_string(), j.to_string(), i.to_string()].join(self.separator)
    }

    /// The values in a chunk's file, unless it is damaged.
    pub fn unpack(&self, stored: &[u8]) -> Option<Vec<u8>> {
        let length = self.sample.length(self.chunk).ok()?;
        let source: &mut dyn Read = match self.compressor {
            None => &mut { stored },
            Some(Compressor::Gzip) => &mut MultiGzDecoder::new(stored),
            Some(Compressor::Zstd) => {
                let (mut decoder, mut values) = (FrameDecoder::new(), vec![0; length]);
                let whole = decoder.decode_all(stored, &mut values).is_ok_and(|read| read == length);
                let sound =
                    decoder.get_checksum_from_data().is_none_or(|sum| Some(sum) == decoder.get_calculated_checksum());
                return (whole && sound).then_some(values);
            }
        };
        let mut values = Vec::with_capacity(length.min(1 << 24));
        source.take(length as u64 + 1).read_to_end(&mut values).ok().filter(|&read| read == length).map(|_| values)
    }

    /// Whether `file` is a whole chunk. Most are the same as `empty`, which saves unpacking them.
    pub fn is_sound(&self, file: &Path, empty: &[u8]) -> bool {
        std::fs::read(file).is_ok_and(|stored| stored == empty || self.unpack(&stored).is_some())
    }
}
