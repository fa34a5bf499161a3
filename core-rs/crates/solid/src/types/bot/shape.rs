//! A bot as a mesh that is ready for rays, and its measures.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::DVec3;

use super::winding::{Faults, patches, welded};
use super::{Bot, BotMode, BotOrientation};
use crate::local::require;
use crate::measure::Lump;
use crate::mged::tidy;
use crate::shapes::{Mesh, MeshMode, Plate};
use crate::{Hit, Measures, Ray, Shape, SolidError, TOLERANCE};

/// With more faces than this, a mesh is checked on another thread while it is prepared.
const MANY_FACES: usize = 16_384;

pub(super) fn prepare(bot: &Bot, warnings: &mut Vec<String>) -> Result<Mesh, SolidError> {
    require(!bot.faces.is_empty(), "it has no faces")?;
    bot.check_indices()?;
    if bot.mode.is_plate() && bot.thickness.iter().any(|&thickness| thickness < 0.0) {
        warnings.push("a face has a negative thickness, which counts as none".into());
    }
    let plate = |face: usize| Plate {
        thickness: bot.thickness.get(face).map_or(0.0, |thickness| thickness.max(0.0)),
        appended: bot.appended.get(face) == Some(&true),
    };
    let mode = match bot.mode {
        BotMode::Surface => MeshMode::Surface,
        BotMode::Solid => return Ok(with_normals(bot, solid(bot, warnings).0)),
        mode => MeshMode::Plate { plates: (0..bot.faces.len()).map(plate).collect(), oblique: mode == BotMode::Plate },
    };
    Ok(with_normals(bot, Mesh::new(bot.vertices.clone(), &wound(bot, &bot.faces), mode)))
}

/// Normals only smooth a picture, so faulty ones are done without.
fn with_normals(bot: &Bot, mesh: Mesh) -> Mesh {
    let normals = bot.normals.as_ref().filter(|_| bot.use_normals);
    mesh.with_corner_normals(normals.and_then(|it| gather(&it.values, &wound(bot, &it.faces))).unwrap_or_default())
}

/// The mesh of a solid, whether it is closed, and whether it is wound as its orientation says.
fn solid(bot: &Bot, warnings: &mut Vec<String>) -> (Mesh, bool, bool) {
    let (faces, marked) = (wound(bot, &bot.faces), bot.orientation != BotOrientation::Unoriented);
    let build = || Mesh::new(bot.vertices.clone(), &faces, MeshMode::Unoriented);
    let check = || Faults::of(&bot.vertices, &faces, marked);
    let (mesh, faults) = if faces.len() > MANY_FACES { rayon::join(build, check) } else { (build(), check()) };
    let is_inside_out = |&face: &usize| looks_out(&mesh, bot.corners(faces[face])) == Some(false);
    let oriented = marked && !faults.miswound && !faults.inward.iter().any(is_inside_out);
    if let Some(area) = faults.gaps {
        warnings.push(format!("its surface has gaps of {} mm², and a ray through one is wrong", tidy(area)));
    }
    if marked && !oriented {
        warnings.push("its faces are not wound as its orientation says; it counts as unoriented".into());
    }
    (if oriented { mesh.with_mode(MeshMode::Oriented) } else { mesh }, faults.gaps.is_none(), oriented)
}

/// Whether the solid of an unoriented mesh lies behind one of its faces, unless it is on both sides or neither.
fn looks_out(mesh: &Mesh, [a, b, c]: [DVec3; 3]) -> Option<bool> {
    let ray = Ray { origin: a + 0.31 * (b - a) + 0.37 * (c - a), direction: (b - a).cross(c - a).try_normalize()? };
    let (mut segments, is_here) = (Vec::new(), |hit: Hit| hit.distance.abs() < TOLERANCE);
    mesh.intersect(&ray, &mut segments);
    let ends = segments.iter().any(|segment| is_here(segment.exit));
    (ends != segments.iter().any(|segment| is_here(segment.enter))).then_some(ends)
}

pub(super) fn measure(bot: &Bot) -> Option<Measures> {
    let area_of = |&face: &[u32; 3]| Lump::of_triangles([bot.corners(face)]).area;
    let surface = Measures { area: Some(bot.faces.iter().map(area_of).sum()), ..Measures::default() };
    if bot.mode != BotMode::Solid {
        let plates = bot.faces.iter().zip(&bot.thickness).map(|(face, thickness)| area_of(face) * thickness.max(0.0));
        return Some(Measures { volume: Some(plates.sum::<f64>() + 0.0), ..surface });
    }
    let faces = match solid(bot, &mut Vec::new()) {
        (_, false, _) => None,
        (_, true, true) => Some(wound(bot, &bot.faces).into_owned()),
        (mesh, true, false) => outwards(bot, &mesh, area_of),
    };
    faces.map_or(Some(surface), |faces| Lump::of_triangles(faces.into_iter().map(|face| bot.corners(face))).known())
}

/// The faces of an unoriented mesh, wound counter-clockwise from outside. The largest face of each patch decides for it.
fn outwards(bot: &Bot, mesh: &Mesh, area_of: impl Fn(&[u32; 3]) -> f64) -> Option<Vec<[u32; 3]>> {
    let faces = welded(&bot.vertices, &bot.faces);
    let (mut sets, mut groups) = (patches(&faces, false), BTreeMap::<u32, Vec<[u32; 3]>>::new());
    for (&[a, b, c], number) in faces.iter().zip(0..).filter(|(face, _)| area_of(face) > 0.0) {
        let (patch, turned) = sets.find(number);
        groups.entry(patch).or_default().push(if turned { [a, c, b] } else { [a, b, c] });
    }
    for group in groups.values_mut() {
        if !looks_out(mesh, bot.corners(*group.iter().max_by(|a, b| area_of(a).total_cmp(&area_of(b)))?))? {
            group.iter_mut().for_each(|face| face.swap(1, 2));
        }
    }
    Some(groups.into_values().flatten().collect())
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
