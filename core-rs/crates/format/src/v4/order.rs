//! The byte order of a v4 file, which it does not declare.

use super::RECORD;

/// How 16-bit integers and 32-bit floats are stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Little,
    Big,
}

impl Order {
    /// The order in which more of the file's numbers are of a size that a model might have. BRL-CAD looks only at
    /// matrices; this also settles files that have none.
    pub fn of(file: &[u8]) -> Self {
        let score = |order: Self| {
            let plausible = |number: &&f64| (1e-6..1e8).contains(&number.abs());
            let of_record = |record: &[u8; RECORD]| match record[0] {
                b'S' => order.floats::<24>(&record[20..]).iter().filter(plausible).count(),
                b'M' => order.floats::<16>(&record[36..]).iter().filter(plausible).count(),
                b'B' | b'Q' => order.floats::<14>(&record[8..]).iter().filter(plausible).count(),
                b'A' | b'b' | b'C' => usize::from((1..4096).contains(&order.short(&record[18..]))),
                b'D' => usize::from((1..256).contains(&order.short(&record[2..]))),
                _ => 0,
            };
            file.as_chunks().0.iter().map(of_record).sum::<usize>()
        };
        if score(Self::Big) > score(Self::Little) { Self::Big } else { Self::Little }
    }

    fn big_endian<const N: usize>(self, bytes: &[u8]) -> [u8; N] {
        std::array::from_fn(|at| bytes[if self == Self::Big { at } else { N - 1 - at }])
    }

    pub fn short(self, bytes: &[u8]) -> i64 {
        i16::from_be_bytes(self.big_endian(bytes)).into()
    }

    pub fn count(self, bytes: &[u8]) -> usize {
        u16::from_be_bytes(self.big_endian(bytes)).into()
    }

    pub fn floats<const N: usize>(self, bytes: &[u8]) -> [f64; N] {
        std::array::from_fn(|at| f32::from_be_bytes(self.big_endian(&bytes[4 * at..])).into())
    }
}
