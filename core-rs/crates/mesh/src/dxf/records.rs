//! The pairs of a code and a value that a DXF file is made of, as text or in binary, gathered into records.

use std::borrow::Cow;
use std::fmt::Display;

use glam::DVec3;

use crate::Result;

pub const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const COMMENT: u16 = 999;

#[derive(Clone)]
pub enum Value<'a> {
    Text(Cow<'a, str>),
    Number(f64),
}

/// A pair with the code 0, and those up to the next.
pub struct Record<'a> {
    /// In capitals.
    pub kind: String,
    /// The line that it starts on, or in a binary file the byte.
    place: (&'static str, usize),
    pub pairs: Vec<(u16, Value<'a>)>,
}

impl Value<'_> {
    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }
}

impl Record<'_> {
    pub fn fault(&self, fault: impl Display) -> String {
        format!("{} {}: {} {fault}", self.place.0, self.place.1, self.kind.escape_debug())
    }

    fn find(&self, code: u16) -> Option<&Value<'_>> {
        self.pairs.iter().find(|pair| pair.0 == code).map(|pair| &pair.1)
    }

    pub fn text(&self, code: u16) -> &str {
        self.find(code).map_or("", Value::text)
    }

    /// One of its values as a finite number. Some programs write a decimal comma, and none parts thousands.
    pub fn parse(&self, value: &Value) -> Result<f64> {
        let number = match value {
            Value::Number(number) => Some(*number),
            Value::Text(text) => text.parse().or_else(|_| text.replace(',', ".").parse()).ok(),
        };
        let fault =
            || self.fault(format_args!("has \"{}\" where a finite number belongs", value.text().escape_debug()));
        number.filter(|number| number.is_finite()).ok_or_else(fault)
    }

    pub fn number(&self, code: u16, default: f64) -> Result<f64> {
        self.find(code).map_or(Ok(default), |value| self.parse(value))
    }

    pub fn integer(&self, code: u16) -> Result<i64> {
        self.number(code, 0.0).map(|number| number as i64)
    }

    /// The point whose x has this code.
    pub fn point(&self, code: u16, default: DVec3) -> Result<DVec3> {
        let part = |axis: u16| self.number(code + 10 * axis, default[usize::from(axis)]);
        Ok(DVec3::new(part(0)?, part(1)?, part(2)?))
    }

    pub fn numbers(&self, code: u16) -> Result<Vec<f64>> {
        self.pairs.iter().filter(|pair| pair.0 == code).map(|pair| self.parse(&pair.1)).collect()
    }

    /// The points whose x has this code, each with the value of `extra` that follows it, or 0.
    pub fn points(&self, code: u16, extra: Option<u16>) -> Result<Vec<(DVec3, f64)>> {
        let mut points: Vec<(DVec3, f64)> = Vec::new();
        for (found, value) in &self.pairs {
            match points.last_mut() {
                _ if *found == code => points.push((DVec3::X * self.parse(value)?, 0.0)),
                Some(last) if *found == code + 10 => last.0.y = self.parse(value)?,
                Some(last) if *found == code + 20 => last.0.z = self.parse(value)?,
                Some(last) if Some(*found) == extra => last.1 = self.parse(value)?,
                _ => {}
            }
        }
        Ok(points)
    }
}

/// Adds a pair to the last record or starts another. Says whether more may follow.
fn add<'a>(records: &mut Vec<Record<'a>>, code: u16, value: Value<'a>, place: (&'static str, usize)) -> bool {
    match records.last_mut() {
        _ if code == 0 => records.push(Record { kind: value.text().to_uppercase(), place, pairs: Vec::new() }),
        Some(last) if code != COMMENT => last.pairs.push((code, value)),
        _ => {}
    }
    records.last().is_none_or(|last| last.kind != "EOF")
}

pub fn of_text(text: &str) -> Result<Vec<Record<'_>>> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let lines = text.trim_start_matches('\u{feff}').split(ending).map(str::trim);
    let (mut lines, mut records) = (lines.zip(1..), Vec::new());
    while let Some((line, number)) = lines.find(|(line, _)| !line.is_empty() && *line != "\x1a") {
        let shown = || line.chars().take(40).collect::<String>();
        let code = line.parse().map_err(|_| format!("line {number}: {:?} is not a group code of DXF", shown()))?;
        let Some((value, _)) = lines.next() else { break };
        if !add(&mut records, code, Value::Text(value.into()), ("line", number)) {
            break;
        }
    }
    Ok(records)
}

pub fn of_binary(file: &[u8]) -> Vec<Record<'_>> {
    let (mut rest, mut records) = (&file[BINARY_MARK.len()..], Vec::new());
    // Up to release 12 a code has one byte, so the first, which is 0, is followed at once by its text.
    let is_wide = rest.get(1) == Some(&0);
    loop {
        let place = ("byte", file.len() - rest.len());
        if !binary_pair(&mut rest, is_wide).is_some_and(|(code, value)| add(&mut records, code, value, place)) {
            return records;
        }
    }
}

fn binary_pair<'a>(rest: &mut &'a [u8], is_wide: bool) -> Option<(u16, Value<'a>)> {
    fn take<const COUNT: usize>(rest: &mut &[u8]) -> Option<[u8; COUNT]> {
        rest.split_off(..COUNT)?.try_into().ok()
    }
    let code = match if is_wide { [255] } else { take(rest)? } {
        [255] => u16::from_le_bytes(take(rest)?),
        [code] => code.into(),
    };
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(take(rest)?),
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => i16::from_le_bytes(take(rest)?).into(),
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).into(),
        160..=169 => i64::from_le_bytes(take(rest)?) as f64,
        290..=299 => take::<1>(rest)?[0].into(),
        310..=319 | 1004 => take(rest).and_then(|[length]| rest.split_off(..usize::from(length))).map(|_| 0.0)?,
        _ => {
            let length = rest.iter().position(|&byte| byte == 0)?;
            return Some((code, Value::Text(String::from_utf8_lossy(&rest.split_off(..=length)?[..length]))));
        }
    };
    Some((code, Value::Number(number)))
}
