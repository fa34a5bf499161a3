//! The chunks and little-endian fields of an archive. Reading is bounds-checked, and a count is compared with the bytes
//! that remain before anything is allocated for it.

use std::fmt::Display;

use crc32fast::Hasher;
use glam::DVec3;

use crate::Result;

/// A UUID, as one number in the order in which it is printed.
pub type Id = u128;

/// In a code: the value is the datum, and nothing follows.
const SHORT: u32 = 0x8000_0000;
/// In a code: the chunk ends with the CRC-32 of its own bytes, which leave out those of nested chunks.
const CHECKED: u32 = 0x8000;

/// Fields that belong together.
pub const GROUP: u32 = 0x4000_8000;
/// The last chunk of a table.
pub const TABLE_END: u32 = 0xFFFF_FFFF;
const OBJECT: u32 = 0x0002_7FFA;
const CLASS: u32 = 0x0002_FFFB;
const FIELDS: u32 = 0x0002_FFFC;
const OBJECT_END: u32 = 0x8002_7FFF;

/// The first three groups of a UUID are little-endian, and the rest is in order.
fn swap_groups(mut bytes: [u8; 16]) -> [u8; 16] {
    [0..4, 4..6, 6..8].into_iter().for_each(|group| bytes[group].reverse());
    bytes
}

/// What remains of one chunk.
#[derive(Clone)]
pub struct Reader<'a> {
    /// The archive, up to the end of the chunk's fields.
    file: &'a [u8],
    at: usize,
    /// The chunk's code.
    pub code: u32,
    /// The datum of a short chunk.
    pub value: u64,
    /// The version of the archive.
    pub version: u32,
    /// The version of the library that wrote it.
    pub writer: u64,
    /// The checksum of the chunk's own bytes up to `summed`, and what it should come to.
    sum: Hasher,
    summed: usize,
    expected: Option<u32>,
}

/// An instance of a class.
pub struct Object<'a> {
    pub class: Id,
    pub fields: Reader<'a>,
    /// The chunks that follow the fields: the data of plug-ins.
    pub extras: Reader<'a>,
}

impl<'a> Reader<'a> {
    /// Reads all of `file` from offset `at`.
    pub fn new(file: &'a [u8], at: usize, version: u32) -> Self {
        Self { file, at, code: 0, value: 0, version, writer: 0, sum: Hasher::new(), summed: at, expected: None }
    }

    /// The offset in the archive.
    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn is_empty(&self) -> bool {
        self.at == self.file.len()
    }

    /// A message that says where.
    pub fn fault(&self, what: impl Display) -> String {
        format!("byte {}: {what}", self.at)
    }

    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let bytes = self.file[self.at..].get(..count).ok_or_else(|| self.fault("the data is cut short"))?;
        self.at += count;
        Ok(bytes)
    }

    pub fn rest(&mut self) -> &'a [u8] {
        &self.file[std::mem::replace(&mut self.at, self.file.len())..]
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.bytes(N)?);
        Ok(array)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    pub fn int(&mut self) -> Result<i32> {
        self.array().map(i32::from_le_bytes)
    }

    /// An index, or none if it is negative.
    pub fn index(&mut self) -> Result<Option<usize>> {
        Ok(usize::try_from(self.int()?).ok())
    }

    pub fn number(&mut self) -> Result<f64> {
        let number = f64::from_le_bytes(self.array()?);
        if number.is_finite() { Ok(number) } else { Err(self.fault("a number is not finite")) }
    }

    pub fn span(&mut self) -> Result<[f64; 2]> {
        Ok([self.number()?, self.number()?])
    }

    pub fn vector(&mut self) -> Result<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    pub fn id(&mut self) -> Result<Id> {
        Ok(Id::from_be_bytes(swap_groups(self.array()?)))
    }

    /// The minor number of a one-byte version, whose major number must be `major`.
    pub fn minor(&mut self, major: u8) -> Result<u8> {
        match self.byte()? {
            byte if byte >> 4 == major => Ok(byte & 15),
            byte => Err(self.fault(format_args!("layout {}.{} is not known", byte >> 4, byte & 15))),
        }
    }

    /// A count of items that each take at least `size` bytes.
    pub fn count(&mut self, size: usize) -> Result<usize> {
        let (count, left) = (self.int()?, self.file.len() - self.at);
        let fits = usize::try_from(count).ok().filter(|&count| count <= left / size);
        fits.ok_or_else(|| self.fault(format_args!("a count of {count} does not fit the {left} bytes that remain")))
    }

    /// A count, and that many items of at least `size` bytes.
    pub fn list<T>(&mut self, size: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.count(size)?).map(|_| item(self)).collect()
    }

    pub fn text(&mut self) -> Result<String> {
        let units = self.list(2, |reader| reader.array().map(u16::from_le_bytes))?;
        Ok(String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default()))
    }

    /// The next chunk.
    pub fn chunk(&mut self) -> Result<Self> {
        if self.expected.is_some() {
            self.sum.update(&self.file[self.summed..self.at]);
        }
        let code = self.int()? as u32;
        let value = if self.version < 50 { u64::from(self.int()? as u32) } else { u64::from_le_bytes(self.array()?) };
        let (start, left) = (self.at, self.file.len() - self.at);
        if code & SHORT == 0 && value > left as u64 {
            return Err(self.fault(format_args!("it is cut short: a chunk needs {value} bytes, and {left} remain")));
        }
        let body = self.bytes(if code & SHORT == 0 { value as usize } else { 0 })?;
        self.summed = self.at;
        let expected = body.last_chunk().filter(|_| code & CHECKED != 0).copied().map(u32::from_le_bytes);
        let file = &self.file[..self.at - expected.map_or(0, |_| 4)];
        Ok(Self { code, value, writer: self.writer, expected, ..Self::new(file, start, self.version) })
    }

    /// The next chunk, which must have this code.
    pub fn chunk_of(&mut self, code: u32) -> Result<Self> {
        let chunk = self.chunk()?;
        match chunk.code {
            found if found == code => Ok(chunk),
            found => Err(chunk.fault(format_args!("chunk {found:#010x} stands where {code:#010x} should"))),
        }
    }

    /// The next group that starts with two 32-bit version numbers, and the minor one.
    pub fn versioned(&mut self) -> Result<(Self, i32)> {
        let mut group = self.chunk_of(GROUP)?;
        match (group.int()?, group.int()?) {
            (1, minor) => Ok((group, minor)),
            (major, minor) => Err(group.fault(format_args!("layout {major}.{minor} is not known"))),
        }
    }

    /// The next object. A null one has class 0 and no fields.
    pub fn object(&mut self) -> Result<Object<'a>> {
        let mut extras = self.chunk_of(OBJECT)?;
        let class = extras.chunk_of(CLASS)?.id()?;
        let fields = if class == 0 { Self::new(&[], 0, self.version) } else { extras.chunk_of(FIELDS)? };
        Ok(Object { class, fields, extras })
    }

    /// Checks the checksum. That is possible only if every field has been read, since the rest may hold chunks.
    pub fn verify(mut self) -> Result<()> {
        self.sum.update(&self.file[self.summed..self.at]);
        match self.expected.filter(|_| self.is_empty()) {
            Some(expected) if expected != self.sum.clone().finalize() => {
                Err(self.fault("the data before this point is damaged: its checksum is wrong"))
            }
            _ => Ok(()),
        }
    }
}

/// An archive of version 4 that is being written.
#[derive(Default)]
pub struct Writer {
    pub bytes: Vec<u8>,
    /// The checksum of the open chunk's own bytes up to `summed`.
    sum: Hasher,
    summed: usize,
}

impl Writer {
    pub fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    pub fn ints(&mut self, values: impl IntoIterator<Item = i32>) -> &mut Self {
        self.bytes.extend(values.into_iter().flat_map(i32::to_le_bytes));
        self
    }

    /// Writes indices or counts.
    pub fn sizes(&mut self, values: impl IntoIterator<Item = usize>) -> &mut Self {
        self.ints(values.into_iter().map(|value| value as i32))
    }

    /// Writes a count and then indices.
    pub fn indices(&mut self, values: &[usize]) -> &mut Self {
        self.sizes([values.len()]).sizes(values.iter().copied())
    }

    pub fn numbers(&mut self, values: impl IntoIterator<Item = f64>) -> &mut Self {
        self.bytes.extend(values.into_iter().flat_map(f64::to_le_bytes));
        self
    }

    /// Writes a count and then numbers.
    pub fn list(&mut self, values: &[f64]) -> &mut Self {
        self.sizes([values.len()]).numbers(values.iter().copied())
    }

    pub fn vectors(&mut self, values: impl IntoIterator<Item = DVec3>) -> &mut Self {
        self.numbers(values.into_iter().flat_map(|vector| vector.to_array()))
    }

    /// A box that holds nothing, which makes a reader compute it.
    pub fn empty_box(&mut self) -> &mut Self {
        self.vectors([DVec3::X, DVec3::NEG_X])
    }

    pub fn short(&mut self, code: u32, value: i32) -> &mut Self {
        self.sum.update(&self.bytes[self.summed..]);
        self.summed = self.ints([code as i32, value]).bytes.len();
        self
    }

    pub fn chunk(&mut self, code: u32, body: impl FnOnce(&mut Self)) -> &mut Self {
        let start = self.short(code, 0).bytes.len();
        let outer = std::mem::take(&mut self.sum);
        body(self);
        self.sum.update(&self.bytes[self.summed..]);
        let sum = std::mem::replace(&mut self.sum, outer).finalize();
        self.summed = self.ints((code & CHECKED != 0).then_some(sum as i32)).bytes.len();
        self.bytes[start - 4..start].copy_from_slice(&((self.summed - start) as u32).to_le_bytes());
        self
    }

    pub fn object(&mut self, class: Id, fields: impl FnOnce(&mut Self)) -> &mut Self {
        self.chunk(OBJECT, |object| {
            object.chunk(CLASS, |id| _ = id.raw(&swap_groups(class.to_be_bytes())));
            object.chunk(FIELDS, fields).short(OBJECT_END, 0);
        })
    }
}
