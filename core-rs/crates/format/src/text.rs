//! Stored bytes as text, without loss, and the order in which names are listed.
//!
//! Files declare no encoding. A byte that is not part of UTF-8 reads as the private-use character U+EF00 plus the
//! byte, and is written back as that byte.

use std::borrow::Cow;
use std::cmp::Ordering;

const ESCAPE_BASE: u32 = 0xEF00;
/// The first byte in UTF-8 of every escape.
const ESCAPE_LEAD: u8 = 0xEE;

fn is_escape(character: char) -> bool {
    ('\u{EF80}'..='\u{EFFF}').contains(&character)
}

fn escape(byte: u8) -> char {
    char::from_u32(ESCAPE_BASE + u32::from(byte)).expect("a private-use character")
}

/// The text that stands for `bytes`.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes)
        && !bytes.contains(&ESCAPE_LEAD)
    {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if is_escape(character) {
                text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(escape));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().iter().copied().map(escape));
    }
    text.into()
}

/// The bytes that `text` stands for.
pub fn encode(text: &str) -> Cow<'_, [u8]> {
    if !text.as_bytes().contains(&ESCAPE_LEAD) {
        return text.as_bytes().into();
    }
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        if is_escape(character) {
            bytes.push((character as u32 - ESCAPE_BASE) as u8);
        } else {
            bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
    bytes.into()
}

/// The text of a file as editors save it, with plain line ends.
pub fn saved(file: &[u8]) -> Cow<'_, str> {
    let utf16 = |body: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(body.as_chunks().0.iter().copied().map(unit)))
    };
    let text = match file {
        [0xFF, 0xFE, body @ ..] | body @ [1..0x80, 0, 1..0x80, 0, ..] => utf16(body, u16::from_le_bytes).into(),
        [0xFE, 0xFF, body @ ..] | body @ [0, 1..0x80, 0, 1..0x80, ..] => utf16(body, u16::from_be_bytes).into(),
        _ => decode(file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file)),
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// Splits off the bytes before the first NUL, and drops that NUL.
pub(crate) fn until_nul(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = bytes.iter().position(|&byte| byte == 0)?;
    Some((&bytes[..end], &bytes[end + 1..]))
}

/// Orders names as people do: `s2` comes before `s10`. As in BRL-CAD, a digit comes before anything else.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    fn split_number(bytes: &[u8]) -> (&[u8], &[u8]) {
        let (digits, rest) = bytes.split_at(bytes.iter().take_while(|byte| byte.is_ascii_digit()).count());
        (&digits[digits.iter().take_while(|&&digit| digit == b'0').count()..], rest)
    }
    let (mut a, mut b) = (left.as_bytes(), right.as_bytes());
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        let order = if x.is_ascii_digit() && y.is_ascii_digit() {
            let (m, n);
            ((m, a), (n, b)) = (split_number(a), split_number(b));
            m.len().cmp(&n.len()).then_with(|| m.cmp(n))
        } else {
            (a, b) = (&a[1..], &b[1..]);
            (!x.is_ascii_digit(), x).cmp(&(!y.is_ascii_digit(), y))
        };
        if order.is_ne() {
            return order;
        }
    }
    a.len().cmp(&b.len()).then_with(|| left.cmp(right))
}

/// A finite number as C's `%e` prints it.
pub(crate) fn exponential(number: f64, decimals: usize) -> String {
    let plain = format!("{number:.decimals$e}");
    let (digits, exponent) = plain.split_once('e').unwrap_or((&plain, "0"));
    format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}
