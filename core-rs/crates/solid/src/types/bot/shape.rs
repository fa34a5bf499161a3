//! A bot as a mesh that is ready for rays.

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
    let triangles = gather(bot, &bot.vertices, &bot.faces).map_err(|face| {
        SolidError::Invalid(format!("face {face} uses a vertex past the last of {}", bot.vertices.len()))
    })?;
    let plate = |face: usize| Plate {
        thickness: bot.thickness.get(face).map_or(0.0, |thickness| thickness.max(0.0)),
        appended: bot.appended.get(face) == Some(&true),
    };
    let mode = match bot.mode {
        BotMode::Surface => MeshMode::Surface,
        BotMode::Solid if bot.orientation == BotOrientation::Unoriented => MeshMode::Unoriented,
        BotMode::Solid => MeshMode::Oriented,
        mode => MeshMode::Plate { plates: (0..triangles.len()).map(plate).collect(), oblique: mode == BotMode::Plate },
    };
    // Normals only smooth a picture, so faulty ones are done without.
    let normals = bot.normals.as_ref().filter(|_| bot.use_normals).and_then(|n| gather(bot, &n.values, &n.faces).ok());
    Ok(Mesh::new(&triangles, mode).with_corner_normals(normals.unwrap_or_default()))
}

/// The values at each face's corners, counter-clockwise, or else the number of a face with a bad index.
fn gather(bot: &Bot, values: &[DVec3], faces: &[[u32; 3]]) -> Result<Vec<[DVec3; 3]>, usize> {
    let corners = |&[a, b, c]: &[u32; 3]| {
        let (b, c) = if bot.orientation == BotOrientation::Clockwise { (c, b) } else { (b, c) };
        Some([*values.get(a as usize)?, *values.get(b as usize)?, *values.get(c as usize)?])
    };
    faces.iter().enumerate().map(|(index, face)| corners(face).ok_or(index)).collect()
}
