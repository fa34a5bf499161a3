//! What the readers share: numbers of any type, turned into a grid of one of the fields.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};

use crate::legend::legend_path;
use crate::{Element, Field, Header, Layout};

const MAX_BYTES: usize = 1 << 32;

/// A grid in memory.
pub struct Grid {
    /// What it is.
    pub header: Header,
    /// Its layers, one after another.
    pub values: Vec<u8>,
}

impl Grid {
    /// How many voxels are not empty (for fills, at least half full), and their volume in mm³.
    pub fn totals(&self) -> (u64, f64) {
        let (element, fractional) = (self.header.field.element(), self.header.field == Field::Fill);
        let (mut filled, mut covered) = (0, 0.0);
        for value in (0..self.values.len() / element.bytes()).map(|index| element.read(&self.values, index)) {
            let fill = if fractional { value } else { f64::from(value != 0.0) };
            (filled, covered) = (filled + u64::from(fill >= 0.5), covered + fill);
        }
        (filled, covered * self.header.layout.size.element_product())
    }
}

/// How a file stores a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SampleType {
    /// NumPy's letter: `u`, `i` or `f`.
    kind: u8,
    pub bytes: usize,
    big_endian: bool,
}

impl SampleType {
    /// From NumPy's spelling, such as `u1` or `f4`.
    pub fn new(code: &str, big_endian: bool) -> Option<Self> {
        let (kind, bytes) = match *code.as_bytes() {
            [b'b', b'1'] => (b'u', 1),
            [kind @ (b'u' | b'i'), size @ (b'1' | b'2' | b'4' | b'8')] | [kind @ b'f', size @ (b'4' | b'8')] => {
                (kind, size - b'0')
            }
            _ => return None,
        };
        Some(Self { kind, bytes: bytes.into(), big_endian: big_endian && bytes > 1 })
    }

    /// From C's spelling without `_t`, such as `uint8` or `float32`.
    pub fn named(name: &str, big_endian: bool) -> Option<Self> {
        let (kind, bits) = [("uint", 'u'), ("int", 'i'), ("float", 'f')]
            .iter()
            .find_map(|(word, kind)| Some((kind, name.strip_prefix(word)?)))?;
        Self::new(&format!("{kind}{}", bits.parse::<u8>().ok()? / 8), big_endian)
    }

    fn is(self, element: Element) -> bool {
        Self::new(element.named(["u1", "u4", "f4"]), false) == Some(self)
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let push = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        let word = if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        let spare = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (b'f', 4) => f32::from_bits(word as u32).into(),
            (b'f', _) => f64::from_bits(word),
            (b'i', _) => ((word << spare) as i64 >> spare) as f64,
            _ => word as f64,
        }
    }

    /// The bytes in a grid of this type, if that can be held in memory.
    pub fn length(self, shape: [usize; 3]) -> Result<usize> {
        let length = shape.iter().fold(self.bytes, |total, &side| total.saturating_mul(side));
        let [x, y, z] = shape;
        let limit =
            || Error::new("limit", format!("{x} × {y} × {z} voxels take more than the 4 GiB that can be loaded"));
        Some(length).filter(|&length| length <= MAX_BYTES).ok_or_else(limit)
    }

    /// Reads all the values of a grid.
    pub fn read_all(self, shape: [usize; 3], source: impl Read) -> Result<Vec<u8>> {
        let (length, mut bytes) = (self.length(shape)?, Vec::new());
        source
            .take(length as u64)
            .read_to_end(&mut bytes)
            .map_err(|cause| Error::format(format!("its values cannot be read: {cause}")))?;
        if bytes.len() < length {
            return Err(Error::format(format!("it is cut short: it has {} of {length} bytes of values", bytes.len())));
        }
        Ok(bytes)
    }

    /// Makes a grid of `bytes`. Where the file does not name the field, the values suggest one.
    pub fn grid(self, bytes: Vec<u8>, layout: Layout, field: Option<Field>) -> Result<Grid> {
        layout.check()?;
        let values = || bytes.chunks_exact(self.bytes).map(|bytes| self.value(bytes));
        let field = field.unwrap_or_else(|| match (self.kind == b'f', values().all(|value| value <= 1.0)) {
            (true, true) => Field::Fill,
            (true, false) => Field::Density,
            (false, true) => Field::Solid,
            (false, false) => Field::Region,
        });
        let element = field.element();
        let values = match element {
            _ if self.is(element) => bytes,
            Element::U8 => values().map(|value| u8::from(value > 0.0)).collect(),
            Element::U32 => values().flat_map(|value| (value as u32).to_le_bytes()).collect(),
            Element::F32 => values().flat_map(|value| (value as f32).to_le_bytes()).collect(),
        };
        Ok(Grid { header: Header::new(layout, field), values })
    }
}

/// The header in the legend file beside a grid, if there is one of the right shape and type.
pub(crate) fn header_beside(path: &Path, shape: [usize; 3], sample: SampleType) -> Option<Header> {
    let header: Header = serde_json::from_slice(&std::fs::read(legend_path(path)).ok()?).ok()?;
    (header.layout.shape == shape && sample.is(header.field.element())).then_some(header)
}
