//! What the readers share: numbers of any type, turned into a grid of one of the fields.

use std::io::Read;
use std::path::Path;

use billet_format::{Error, Result};
use glam::DVec3;

use crate::side_file::header_beside;
use crate::{Element, Field, Header, Layout, LegendEntry};

const MAX_BYTES: usize = 1 << 32;

/// A grid in memory.
pub struct Grid {
    /// What it is.
    pub header: Header,
    /// Its layers, one after another.
    pub values: Vec<u8>,
    /// What may be wrong with it.
    pub warnings: Vec<String>,
}

impl Grid {
    /// How many voxels are not empty (for fills, at least half full), and their volume in mm³.
    pub fn totals(&self) -> (u64, f64) {
        let (header, [nx, ny, _]) = (&self.header, self.header.layout.shape);
        let (element, mut filled, mut covered) = (header.field.element(), 0, 0.0);
        for index in 0..self.values.len() / element.bytes() {
            let fill = match (header.field, element.read(&self.values, index)) {
                (Field::Fill, value) => value,
                (Field::Sdf, value) => f64::from(value < 0.0),
                (_, value) => f64::from(value != 0.0),
            };
            filled += u64::from(fill >= 0.5);
            let graded =
                header.edges.as_ref().map(|_| header.voxel_volume([index % nx, index / nx % ny, index / nx / ny]));
            covered += fill * graded.unwrap_or(1.0);
        }
        (filled, if header.edges.is_some() { covered } else { covered * header.layout.size.element_product() })
    }
}

/// Exactly `N` numbers, among blanks, commas and brackets.
pub(crate) fn numbers<T: std::str::FromStr, const N: usize>(text: &str) -> Option<[T; N]> {
    let words = text.split(|c: char| c.is_whitespace() || ",()".contains(c)).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect::<Option<Vec<T>>>()?.try_into().ok()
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

    pub fn is(self, element: Element) -> bool {
        Self::of(element) == self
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

    pub fn of(element: Element) -> Self {
        Self { kind: if element == Element::F32 { b'f' } else { b'u' }, bytes: element.bytes(), big_endian: false }
    }

    pub fn values(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        bytes.chunks_exact(self.bytes).map(move |bytes| self.value(bytes))
    }

    /// The inverse of [`SampleType::values`].
    pub fn store(self, values: &[f64]) -> Vec<u8> {
        let bytes = |&value: &f64| {
            let word = match (self.kind, self.bytes) {
                (b'f', 4) => (value as f32).to_bits().into(),
                (b'f', _) => value.to_bits(),
                _ => value as i64 as u64,
            };
            (0..self.bytes).map(move |at| (word >> (8 * if self.big_endian { self.bytes - 1 - at } else { at })) as u8)
        };
        values.iter().flat_map(bytes).collect()
    }
}

/// An array, and as much as its file says about it.
pub(crate) struct Stored {
    pub sample: SampleType,
    pub bytes: Vec<u8>,
    pub shape: [usize; 3],
    pub field: Option<Field>,
    layout: Option<Layout>,
    edges: Option<[Vec<f64>; 3]>,
    /// None if side files are to be asked.
    legend: Option<Vec<LegendEntry>>,
}

impl Stored {
    pub fn new(sample: SampleType, bytes: Vec<u8>, shape: [usize; 3]) -> Self {
        Self { sample, bytes, shape, field: None, layout: None, edges: None, legend: None }
    }

    /// The array is called `name`, which may be that of a field.
    pub fn named(self, name: &str) -> Self {
        Self { field: Field::named(name), ..self }
    }

    pub fn at(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Its voxels lie between these planes. It is graded unless they are evenly spaced.
    pub fn between(self, edges: [Vec<f64>; 3]) -> Self {
        let end =
            |pick: fn(&[f64]) -> Option<&f64>| DVec3::from(edges.each_ref().map(|it| *pick(it).unwrap_or(&f64::NAN)));
        let (origin, shape) = (end(<[f64]>::first), self.shape);
        let size = (end(<[f64]>::last) - origin) / DVec3::from(shape.map(|side| side as f64));
        let is_even = |axis: usize| {
            let off = |(index, plane): (usize, &f64)| (origin[axis] + index as f64 * size[axis] - plane).abs();
            edges[axis].iter().enumerate().map(off).all(|off| off <= 1e-9 * size[axis])
        };
        let even = (0..3).all(is_even);
        Self { edges: (!even).then_some(edges), ..self.at(Layout { origin, size, shape }) }
    }

    /// The file says all that there is to say.
    pub fn described(self, Header { layout, field, legend, edges, .. }: Header) -> Self {
        Self { layout: Some(layout), field: Some(field), legend: Some(legend), edges, ..self }
    }

    /// Adds what the side files of `path` say. Where nothing names the field, it is `wanted`, or the values suggest one.
    pub fn into_grid(mut self, path: &Path, wanted: Option<Field>) -> Result<Grid> {
        let mut warnings = Vec::new();
        if let Some(beside) = self.legend.is_none().then(|| header_beside(path, &self, &mut warnings)).flatten() {
            // The file's own place counts, but it has been rounded if it is that of a voxel's middle.
            let near = |a: DVec3, b: DVec3| ((a - b) / beside.layout.size).abs().max_element() < 1e-9;
            let differs = |own: &Layout| !near(own.origin, beside.layout.origin) || !near(own.size, beside.layout.size);
            let own = self.layout.filter(differs).map(|layout| (layout, self.edges.take()));
            let (layout, edges) = own.unwrap_or((beside.layout, self.edges.take().or(beside.edges)));
            self = self.described(Header { layout, edges, ..beside });
        }
        let Self { sample, bytes, shape, field, layout, edges, legend } = self;
        let values = || sample.values(&bytes);
        let field =
            field.or(wanted).unwrap_or_else(|| match (sample.kind == b'f', values().all(|value| value <= 1.0)) {
                (true, true) => Field::Fill,
                (true, false) => Field::Density,
                (false, true) => Field::Solid,
                (false, false) => Field::Region,
            });
        crate::formats::pick(&[field.name()], wanted)?;
        let layout = layout.unwrap_or(Layout { origin: DVec3::ZERO, size: DVec3::ONE, shape });
        let header = Header { legend: legend.unwrap_or_default(), edges, ..Header::new(layout, field) };
        header.check()?;
        let values = match field.element() {
            element if sample.is(element) => bytes,
            Element::U8 => values().map(|value| u8::from(value > 0.0)).collect(),
            Element::U32 => values().flat_map(|value| (value as u32).to_le_bytes()).collect(),
            Element::F32 => values().flat_map(|value| (value as f32).to_le_bytes()).collect(),
        };
        Ok(Grid { header, values, warnings })
    }
}
