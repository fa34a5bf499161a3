//! The keys of a cloud of points. Its `type` says what follows each position in `data`.

use billet_solid::types::{CloudPoint, Pnts};
use glam::DVec3;

use super::values::{Value, expected};
use super::{unknown_key, words};
use crate::{Error, Result};

pub const KEYS: [&str; 4] = ["count", "type", "scale", "data"];

pub fn print(cloud: &Pnts, key: &str) -> Option<String> {
    let kind = cloud.kind();
    let row = |point: &CloudPoint| {
        let parts = [
            Some(point.position.print()),
            (kind & Pnts::COLORED != 0).then(|| point.color.unwrap_or(DVec3::ONE).print()),
            (kind & Pnts::SIZED != 0).then(|| point.size.unwrap_or(cloud.size).print()),
            (kind & Pnts::ORIENTED != 0).then(|| point.normal.unwrap_or_default().print()),
        ];
        format!(" {{{}}}", parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
    };
    Some(match key {
        "count" => cloud.points.len().to_string(),
        "type" => kind.to_string(),
        "scale" => cloud.size.print(),
        "data" => cloud.points.iter().map(row).collect::<String>() + " ",
        _ => return None,
    })
}

pub fn adjust(cloud: &mut Pnts, pairs: &[[&str; 2]]) -> Result<()> {
    let (mut kind, mut data) = (cloud.kind(), None);
    for &[key, text] in pairs {
        match key {
            // As in BRL-CAD, the data decides the count.
            "count" => drop(u32::parse(text)?),
            "type" => {
                kind = text.parse().ok().filter(|&kind| kind < 8).ok_or_else(|| expected("a type from 0 to 7", text))?
            }
            "scale" => cloud.size = Value::parse(text)?,
            "data" => data = Some(text),
            _ => return Err(unknown_key(key, &KEYS)),
        }
    }
    match data {
        Some(data) => cloud.points = words::split(data)?.iter().map(|row| point(row, kind)).collect::<Result<_>>()?,
        None if kind != cloud.kind() && !cloud.points.is_empty() => {
            return Err(Error::invalid("another type needs data"));
        }
        None => {}
    }
    Ok(())
}

fn point(row: &str, kind: u16) -> Result<CloudPoint> {
    let numbers = <Vec<f64>>::parse(row)?;
    let counts = [(Pnts::COLORED, 3), (Pnts::SIZED, 1), (Pnts::ORIENTED, 3)];
    let [color, size, normal] = counts.map(|(bit, count)| if kind & bit == 0 { 0 } else { count });
    if numbers.len() != 3 + color + size + normal {
        return Err(expected(&format!("{} numbers for a point of type {kind}", 3 + color + size + normal), row));
    }
    Ok(CloudPoint {
        position: DVec3::from_slice(&numbers),
        color: (color > 0).then(|| DVec3::from_slice(&numbers[3..])),
        size: (size > 0).then(|| numbers[3 + color]),
        normal: (normal > 0).then(|| DVec3::from_slice(&numbers[3 + color + size..])),
    })
}
