//! An array's metadata, which is the file `zarr.json`.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};
use flate2::bufread::MultiGzDecoder;
use glam::DVec3;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::samples::SampleType;
use crate::{Header, Layout};

pub const METADATA: &str = "zarr.json";
/// Voxels along x, y and z of a chunk.
const CHUNK: [usize; 3] = [256, 256, 32];
const MAX_CHUNKS: usize = 1 << 26;

/// Here every triple is in the order x, y, z.
pub struct Array {
    pub layout: Layout,
    pub chunk: [usize; 3],
    pub sample: SampleType,
    /// What Billet put in the attributes; none for the stores of other programs.
    pub header: Option<Header>,
    gzipped: bool,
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

impl Array {
    pub fn open(store: &Path) -> Result<Self> {
        let path = store.join(METADATA);
        Self::parse(&std::fs::read_to_string(&path).map_err(|cause| Error::io("read", &path, &cause))?)
    }

    pub fn parse(text: &str) -> Result<Self> {
        let json: Value =
            serde_json::from_str(text).map_err(|cause| Error::format(format!("{METADATA} is damaged: {cause}")))?;
        let unsupported = |what: String| Error::new("unsupported", what);
        let triple = |value: &Value| match <[usize; 3]>::deserialize(value) {
            Ok([z, y, x]) if x.min(y).min(z) > 0 => Ok([x, y, z]),
            _ => Err(Error::format("it is not a Zarr 3 array of three dimensions")),
        };
        let (shape, chunk) = (triple(&json["shape"])?, triple(&json["chunk_grid"]["configuration"]["chunk_shape"])?);
        let codecs: Vec<&str> =
            json["codecs"].as_array().into_iter().flatten().filter_map(|it| it["name"].as_str()).collect();
        if codecs != ["bytes"] && codecs != ["bytes", "gzip"] {
            return Err(unsupported(format!("its codecs are {}; only bytes and gzip can be read", codecs.join(", "))));
        }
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
        let array = Self { layout, chunk, sample, header, gzipped: codecs.len() == 2, separator };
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
        let source: &mut dyn Read = if self.gzipped { &mut MultiGzDecoder::new(stored) } else { &mut { stored } };
        let mut values = Vec::with_capacity(length.min(1 << 24));
        source.take(length as u64 + 1).read_to_end(&mut values).ok().filter(|&read| read == length).map(|_| values)
    }

    /// Whether `file` is a whole chunk. Most are the same as `empty`, which saves unpacking them.
    pub fn is_sound(&self, file: &Path, empty: &[u8]) -> bool {
        std::fs::read(file).is_ok_and(|stored| stored == empty || self.unpack(&stored).is_some())
    }
}
