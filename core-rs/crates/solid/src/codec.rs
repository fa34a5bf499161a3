//! Big-endian reading and writing of v5 bodies. Reading is bounds-checked, and a count is compared with the bytes
//! that remain before anything is allocated for it.

use glam::{DVec2, DVec3};

use crate::{Matrix, SolidError};

/// What remains of a body.
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Starts at the first byte.
    pub fn new(body: &'a [u8]) -> Self {
        Self(body)
    }

    /// The next `count` bytes.
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], SolidError> {
        let (head, tail) = self.0.split_at_checked(count).ok_or_else(|| malformed("the body is cut short"))?;
        self.0 = tail;
        Ok(head)
    }

    /// All remaining bytes.
    pub fn rest(&mut self) -> &'a [u8] {
        std::mem::take(&mut self.0)
    }

    /// The next value.
    #[inline]
    pub fn read<T: Codec>(&mut self) -> Result<T, SolidError> {
        T::read(self)
    }

    /// The next 32-bit count.
    pub fn count(&mut self) -> Result<usize, SolidError> {
        Ok(self.read::<u32>()? as usize)
    }

    /// The next `count` values.
    pub fn list<T: Codec>(&mut self, count: usize) -> Result<Vec<T>, SolidError> {
        self.list_with(count, T::read)
    }

    /// The next `count` items, each at least a byte long, as `item` reads them.
    pub fn list_with<T>(
        &mut self,
        count: usize,
        mut item: impl FnMut(&mut Self) -> Result<T, SolidError>,
    ) -> Result<Vec<T>, SolidError> {
        if count > self.0.len() {
            return Err(malformed(format!("a count of {count} does not fit the {} bytes that remain", self.0.len())));
        }
        let mut items = Vec::with_capacity(count.min(self.0.len() / size_of::<T>().max(1)));
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Whether these bytes come next.
    pub fn starts_with(&self, bytes: &[u8]) -> bool {
        self.0.starts_with(bytes)
    }

    /// Checks that nothing but padding remains.
    pub fn finish(self) -> Result<(), SolidError> {
        match self.0.iter().all(|&byte| byte == 0) {
            true => Ok(()),
            false => Err(malformed(format!("the body is {} bytes too long", self.0.len()))),
        }
    }
}

/// A body being written.
#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// Appends bytes as they are.
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }

    /// Appends a value.
    #[inline]
    pub fn put(&mut self, value: &impl Codec) -> &mut Self {
        value.write(self);
        self
    }

    /// Appends a 32-bit count.
    pub fn count(&mut self, count: usize) -> &mut Self {
        self.put(&(count as u32))
    }

    /// Appends values with no count.
    pub fn list(&mut self, values: &[impl Codec]) -> &mut Self {
        values.iter().for_each(|value| value.write(self));
        self
    }
}

/// A value with a stored form.
pub trait Codec: Sized {
    /// Reads the stored form.
    fn read(reader: &mut Reader) -> Result<Self, SolidError>;
    /// Writes the stored form.
    fn write(&self, writer: &mut Writer);
}

pub(crate) fn malformed(message: impl Into<String>) -> SolidError {
    SolidError::Malformed(message.into())
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Codec for $number {
            #[inline]
            fn read(reader: &mut Reader) -> Result<Self, SolidError> {
                let mut bytes = [0; size_of::<Self>()];
                bytes.copy_from_slice(reader.bytes(size_of::<Self>())?);
                Ok(Self::from_be_bytes(bytes))
            }

            #[inline]
            fn write(&self, writer: &mut Writer) {
                writer.bytes(&self.to_be_bytes());
            }
        }
    )*};
}
numbers!(u8, u16, u32, i32, u64, f64);

/// Stores a struct as the listed fields, in that order.
macro_rules! stored_as {
    (if then $($rest:tt)*) => {};
    (if stored then $($rest:tt)*) => { $crate::codec::stored_as!($($rest)*); };
    ($name:ty: $($field:tt),+) => {
        impl $crate::codec::Codec for $name {
            #[inline]
            fn read(reader: &mut $crate::codec::Reader) -> Result<Self, $crate::SolidError> {
                Ok(Self { $($field: reader.read()?),+ })
            }

            #[inline]
            fn write(&self, writer: &mut $crate::codec::Writer) {
                $(writer.put(&self.$field);)+
            }
        }
    };
}
pub(crate) use stored_as;

stored_as!(DVec2: x, y);
stored_as!(DVec3: x, y, z);
stored_as!(Matrix: 0);

/// A 32-bit flag.
impl Codec for bool {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(reader.read::<u32>()? != 0)
    }

    fn write(&self, writer: &mut Writer) {
        writer.put(&u32::from(*self));
    }
}

/// Text ended by a NUL.
impl Codec for String {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let length = reader.0.iter().position(|&byte| byte == 0).ok_or_else(|| malformed("a string has no end"))?;
        Ok(Self::from_utf8_lossy(&reader.bytes(length + 1)?[..length]).into_owned())
    }

    fn write(&self, writer: &mut Writer) {
        writer.0.extend(self.bytes().filter(|&byte| byte != 0).chain([0]));
    }
}

impl<T: Codec + Copy + Default, const N: usize> Codec for [T; N] {
    #[inline]
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let mut values = [T::default(); N];
        for value in &mut values {
            *value = reader.read()?;
        }
        Ok(values)
    }

    #[inline]
    fn write(&self, writer: &mut Writer) {
        writer.list(self);
    }
}

/// A 32-bit count, then the items.
impl<T: Codec> Codec for Vec<T> {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        let count = reader.count()?;
        reader.list(count)
    }

    fn write(&self, writer: &mut Writer) {
        writer.count(self.len()).list(self);
    }
}

/// Serde's view of a list of triples as one flat list.
pub(crate) mod flat {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub fn serialize<S: Serializer, T: Copy + Into<[N; 3]>, N: Serialize>(
        triples: &[T],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(triples.iter().flat_map(|&triple| triple.into()))
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: From<[N; 3]>, N: Copy + Deserialize<'de>>(
        deserializer: D,
    ) -> Result<Vec<T>, D::Error> {
        let numbers = Vec::<N>::deserialize(deserializer)?;
        match numbers.as_chunks() {
            (triples, []) => Ok(triples.iter().map(|&triple| T::from(triple)).collect()),
            _ => Err(D::Error::custom(format!("a list of {} numbers is not a list of triples", numbers.len()))),
        }
    }
}
