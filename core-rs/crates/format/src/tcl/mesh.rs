//! The keys of a triangle mesh.

use billet_solid::types::{Bot, BotCornerValues, BotMode, BotOrientation};

use super::values::{Slot, expected, flattened, slot, spelt_as_words, to_hex, view};
use crate::{Error, Result};

spelt_as_words!(BotMode from 1, BotOrientation from 1);

pub fn keys(bot: &Bot) -> Vec<&'static str> {
    let plate = ["T", "fm"].into_iter().filter(|_| bot.mode.is_plate());
    let normals = ["N", "fn"].into_iter().filter(|_| bot.normals.is_some());
    ["mode", "orient", "flags", "V", "F"].into_iter().chain(plate).chain(normals).collect()
}

pub fn field<'a>(bot: &'a mut Bot, key: (&str, Option<usize>)) -> Option<Slot<'a>> {
    let counted = |_: &mut Bot, _: u32| Err(Error::invalid("a count follows from its list"));
    Some(match key {
        ("mode", None) => slot(&mut bot.mode),
        ("orient", None) => slot(&mut bot.orientation),
        ("flags", None) => view(bot, flags, set_flags),
        ("V", None) => slot(&mut bot.vertices),
        ("V", Some(index)) => slot(bot.vertices.get_mut(index)?),
        ("F", None) => slot(&mut bot.faces),
        ("F", Some(index)) => slot(bot.faces.get_mut(index)?),
        ("T", None) => slot(&mut bot.thickness),
        ("T", Some(index)) => slot(of_face(&mut bot.thickness, bot.faces.len(), index)?),
        ("fm", None) => view(bot, plate_flags, set_plate_flags),
        ("fm", Some(index)) => view(of_face(&mut bot.appended, bot.faces.len(), index)?, side, set_side),
        ("N", None) => slot(&mut normals(bot).values),
        ("N", Some(index)) => slot(normals(bot).values.get_mut(index)?),
        ("fn", None) => slot(&mut normals(bot).faces),
        ("fn", Some(index)) => slot(normals(bot).faces.get_mut(index)?),
        ("nv", None) => view(bot, |bot| bot.vertices.len() as u32, counted),
        ("nt", None) => view(bot, |bot| bot.faces.len() as u32, counted),
        ("nn", None) => view(bot, |bot| bot.normals.as_ref().map_or(0, |all| all.values.len() as u32), |_, _| Ok(())),
        ("nfn", None) => view(bot, |bot| bot.normals.as_ref().map_or(0, |all| all.faces.len() as u32), |_, _| Ok(())),
        _ => return None,
    })
}

fn of_face<T: Clone + Default>(values: &mut Vec<T>, faces: usize, index: usize) -> Option<&mut T> {
    values.resize(faces, T::default());
    values.get_mut(index)
}

fn normals(bot: &mut Bot) -> &mut BotCornerValues {
    bot.normals.get_or_insert(BotCornerValues { values: Vec::new(), faces: Vec::new() })
}

fn flags(bot: &Bot) -> String {
    let all = [
        ("has_normals", bot.normals.is_some()),
        ("use_normals", bot.use_normals),
        ("use_floats", bot.single_precision),
    ];
    all.iter().filter(|flag| flag.1).map(|flag| flag.0).collect::<Vec<_>>().join(" ")
}

fn set_flags(bot: &mut Bot, flags: String) -> Result<()> {
    if let Some(odd) = flattened(&flags).find(|flag| !["has_normals", "use_normals", "use_floats"].contains(flag)) {
        return Err(expected("has_normals, use_normals or use_floats", odd));
    }
    (bot.use_normals, bot.single_precision) = (flags.contains("use_normals"), flags.contains("use_floats"));
    if flags.contains("has_normals") {
        normals(bot);
    }
    Ok(())
}

/// A hexadecimal number whose bit i belongs to face i.
fn plate_flags(bot: &Bot) -> String {
    let byte =
        |first: usize| (0..8).fold(0, |byte, bit| byte | u8::from(bot.appended.get(first + bit) == Some(&true)) << bit);
    to_hex(&(0..bot.faces.len()).step_by(8).rev().map(byte).collect::<Vec<_>>())
}

pub(crate) fn set_plate_flags(bot: &mut Bot, hex: String) -> Result<()> {
    let digits: Option<Vec<u32>> = hex.trim().chars().rev().map(|digit| digit.to_digit(16)).collect();
    let digits = digits.ok_or_else(|| expected("a hexadecimal number", &hex))?;
    bot.appended = digits.into_iter().flat_map(|digit| (0..4).map(move |bit| digit >> bit & 1 != 0)).collect();
    if !bot.faces.is_empty() {
        bot.appended.resize(bot.faces.len(), false);
    }
    Ok(())
}

fn side(appended: &bool) -> String {
    if *appended { "append" } else { "center" }.into()
}

fn set_side(appended: &mut bool, side: String) -> Result<()> {
    *appended = match side.as_str() {
        "append" => true,
        "center" => false,
        _ => return Err(expected("append or center", &side)),
    };
    Ok(())
}
