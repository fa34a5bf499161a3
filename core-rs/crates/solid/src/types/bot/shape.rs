//! A bot as a mesh that is ready for rays.

use std::borrow::Cow;

use glam::DVec3;

use super::{Bot, BotMode, BotOrientation};
use crate::SolidError;
use crate::shapes::{Mesh, MeshMode, Plate};

pub(super) fn prepare(bot: &Bot) -> Result<Mesh, SolidError> {
    if bot.faces.is_empty() {
        return Err(SolidError::Invalid("it has no faces".into()));
    }
    if !bot.vertices.iter().all(|vertex| vertex.is_finite()) || !bot.thickness.iter().all(|t| t.is_finite()) {
        return Err(SolidError::Invalid("it holds a number that is not finite".into()));
    }
    let count = bot.vertices.len();
    if let Some(at) = bot.faces.as_flattened().iter().position(|&vertex| vertex as usize >= count) {
        return Err(SolidError::Invalid(format!("face {} uses a vertex past the last of {count}", at / 3)));
    }
    let plate = |face: usize| Plate {
        thickness: bot.thickness.get(face).map_or(0.0, |thickness| thickness.max(0.0)),
        appended: bot.appended.get(face) == Some(&true),
    };
    let mode = match bot.mode {
        BotMode::Surface => MeshMode::Surface,
        BotMode::Solid if bot.orientation == BotOrientation::Unoriented => MeshMode::Unoriented,
        BotMode::Solid => MeshMode::Oriented,
        mode => MeshMode::Plate { plates: (0..bot.faces.len()).map(plate).collect(), oblique: mode == BotMode::Plate },
    };
    // Normals only smooth a picture, so faulty ones are done without.
    let normals =
        bot.normals.as_ref().filter(|_| bot.use_normals).and_then(|n| gather(&n.values, &wound(bot, &n.faces)));
    Ok(Mesh::new(bot.vertices.clone(), &wound(bot, &bot.faces), mode).with_corner_normals(normals.unwrap_or_default()))
}

/// The faces with their corners counter-clockwise.
fn wound<'a>(bot: &Bot, faces: &'a [[u32; 3]]) -> Cow<'a, [[u32; 3]]> {
    match bot.orientation {
        BotOrientation::Clockwise => faces.iter().map(|&[a, b, c]| [a, c, b]).collect(),
        _ => faces.into(),
    }
}

/// The values at each face's corners, unless an index is bad.
fn gather(values: &[DVec3], faces: &[[u32; 3]]) -> Option<Vec<[DVec3; 3]>> {
    let value = |index: u32| values.get(index as usize).copied();
    faces.iter().map(|&[a, b, c]| Some([value(a)?, value(b)?, value(c)?])).collect()
}
