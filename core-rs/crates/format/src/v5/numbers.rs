//! Big-endian integers of varying width, and reading that never runs past the end.

use crate::text;

/// The size of a stored integer: 1, 2, 4 or 8 bytes.
#[derive(Clone, Copy)]
pub struct Width(u8);

impl Width {
    /// The width that the low two bits of `code` give.
    pub fn from_code(code: u8) -> Self {
        Self(code & 3)
    }

    /// The smallest width that holds `number`.
    pub fn holding(number: u64) -> Self {
        (0..3).map(Self).find(|width| number <= width.largest()).unwrap_or(Self(3))
    }

    pub fn code(self) -> u8 {
        self.0
    }

    pub fn bytes(self) -> usize {
        1 << self.0
    }

    pub fn largest(self) -> u64 {
        u64::MAX >> (64 - 8 * self.bytes())
    }

    /// Appends the low bytes of `number`.
    pub fn write(self, out: &mut Vec<u8>, number: u64) {
        out.extend_from_slice(&number.to_be_bytes()[8 - self.bytes()..]);
    }
}

/// The bytes that are still to be read.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub fn number(&mut self, width: Width) -> Option<u64> {
        Some(self.take(width.bytes())?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    /// A length, and then that many bytes.
    pub fn counted(&mut self, width: Width) -> Option<&'a [u8]> {
        let count = usize::try_from(self.number(width)?).ok()?;
        self.take(count)
    }

    /// The bytes up to a NUL.
    pub fn string(&mut self) -> Option<&'a [u8]> {
        let string;
        (string, self.0) = text::until_nul(self.0)?;
        Some(string)
    }
}
