//! A mesh as `in` reads it and `l` lists it.

use super::{Bot, BotMode, BotOrientation};
use crate::mged::{Answers, Asked, Figures, Listing, lines, listing};

pub(super) fn typed(ask: &mut Answers) -> Asked<Bot> {
    let vertex_count = ask.integer("the number of vertices", 3..=u32::MAX)?;
    let face_count = ask.integer("the number of triangles", 1..=u32::MAX)?;
    let mode = BotMode::from_code(ask.integer("the mode (1 surface, 2 solid, 3 plate)", 1..=3)?).unwrap_or_default();
    let winding = ask.integer("the orientation (1 none, 2 counter-clockwise, 3 clockwise)", 1..=3)?;
    let vertices = ask.repeat(vertex_count, |ask, at| ask.vector(&format!("vertex {at}")))?;
    let faces = ask.repeat(face_count, |ask, at| {
        let mut corner = |number: u8| ask.integer(&format!("corner {number} of triangle {at}"), 0..=vertex_count - 1);
        Ok([corner(1)?, corner(2)?, corner(3)?])
    })?;
    let plates = ask.repeat(if mode.is_plate() { face_count } else { 0 }, |ask, at| {
        let appended = ask.integer(&format!("the mode of face {at} (0 centred, 1 appended)"), 0..=1)? == 1;
        Ok((appended, ask.length(&format!("the thickness of face {at}"))?))
    })?;
    let (appended, thickness) = plates.into_iter().unzip();
    let orientation = BotOrientation::from_code(winding).unwrap_or_default();
    Ok(Bot { mode, orientation, vertices, faces, thickness, appended, ..Bot::default() })
}

pub(super) fn describe(bot: &Bot, f: &Figures) -> Listing {
    let orientation = ["unoriented", "counter-clockwise", "clockwise"][bot.orientation as usize - 1];
    let mode = match bot.mode {
        BotMode::Surface => "a surface with no volume",
        BotMode::Solid => "a solid object (not just a surface)",
        BotMode::Plate => "a FASTGEN plate mode solid",
        BotMode::PlateNoCosine => "a plate mode solid with no obliquity angle effect",
    };
    let (vertices, faces, used) =
        (bot.vertices.len(), bot.faces.len(), if bot.use_normals { "used" } else { "ignored" });
    let normals =
        bot.normals.as_ref().map_or(String::new(), |_| format!("with surface normals (they will be {used})\n"));
    let face = |at: usize, corners: &[u32; 3]| {
        let corners = corners.map(|index| bot.vertices.get(index as usize).map_or("()".into(), |&it| f.spaced(it)));
        let how = if bot.appended.get(at) == Some(&true) { "appended to" } else { "centered about" };
        let plate = bot.thickness.get(at).map(|&it| format!("\n\tthickness = {}, {how} hit point", f.length(it)));
        format!("face {at}: {}{}", corners.join(" "), plate.unwrap_or_default())
    };
    let all = f.verbose(|| lines(&bot.faces, face));
    let brief = format!("{vertices} vertices, {faces} faces ({orientation})\nThis is {mode}\n{normals}{all}");
    listing("Bag of triangles (BOT)", brief, "")
}
