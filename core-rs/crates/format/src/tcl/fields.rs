//! The keys of each type of primitive: those that its fields declare, and the numbered keys of the types that are lists.

use std::sync::OnceLock;

use billet_solid::fields::Field;
use billet_solid::types::{Bot, DataSource, DatumEntry, DspCut, MetaballMethod, MetaballPoint, SketchSegment};
use billet_solid::{Matrix, Solid};
use glam::{DVec2, DVec3};

use super::values::{Slot, indexed, slot, spelt_as_words};
use super::{lists, mesh, points};
use crate::Result;

spelt_as_words!(DataSource from 0, DspCut from 0, MetaballMethod from 0);

/// The keys that the type's fields declare, in the order in which they are printed.
fn declared_keys(solid: &Solid) -> impl Iterator<Item = &'static str> {
    solid.fields().iter().flat_map(|field| field.keys.split_ascii_whitespace().take_while(|&key| key != "|"))
}

/// The field at `index`, whose value is of any type that has a text.
fn declared_field(solid: &mut Solid, index: usize) -> Option<Slot<'_>> {
    let value = solid.field(index)?;
    macro_rules! any_of {
        ($($type:ty),*) => {$(if value.is::<$type>() { return value.downcast_mut::<$type>().map(slot); })*};
    }
    any_of!(DVec3, f64, u32, i32, bool, String, Matrix, DataSource, DspCut, MetaballMethod);
    any_of!(Vec<f64>, Vec<DVec2>, Vec<DVec3>, Vec<SketchSegment>, Vec<MetaballPoint>, Vec<DatumEntry>);
    None
}

/// The keys of the whole form.
pub fn keys(solid: &Solid) -> Vec<String> {
    let fixed = |keys: &[&str]| keys.iter().map(|key| key.to_string()).collect::<Vec<_>>();
    let numbered = |letters: &'static [&str], count: usize| {
        (0..count).flat_map(move |index| letters.iter().map(move |letter| format!("{letter}{index}")))
    };
    match solid {
        Solid::Arb8(_) => numbered(&["V"], 9).skip(1).collect(),
        Solid::Arbn(arbn) => fixed(&["N"]).into_iter().chain(numbered(&["P"], arbn.planes.len())).collect(),
        Solid::Ars(ars) => fixed(&["NC", "PPC"]).into_iter().chain(numbered(&["C"], ars.curves.len())).collect(),
        Solid::Pipe(pipe) => numbered(&["V", "O", "I", "R"], pipe.points.len()).collect(),
        Solid::Bspline(_) => fixed(&["N", "S"]),
        Solid::Nmg(_) => fixed(&["V", "F"]),
        Solid::Pnts(_) => fixed(&points::KEYS),
        Solid::Bot(bot) => fixed(&mesh::keys(bot)),
        other => declared_keys(other).map(String::from).collect(),
    }
}

/// A key of a solid. With `grow`, an index just past the end of a list adds to the list.
fn field<'a>(solid: &'a mut Solid, key: &str, grow: bool) -> Option<Slot<'a>> {
    let has_key = |field: &Field| field.keys.as_bytes().split(|&letter| letter == b' ').any(|it| it == key.as_bytes());
    if let Some(index) = solid.fields().iter().position(has_key).filter(|_| !["", "|"].contains(&key)) {
        return declared_field(solid, index);
    }
    match (solid, indexed(key)) {
        (Solid::Arb8(arb), ("V", Some(number))) => Some(slot(arb.points.get_mut(number.checked_sub(1)?)?)),
        (Solid::Sketch(sketch), ("V", Some(index))) => Some(slot(sketch.vertices.get_mut(index)?)),
        (Solid::Annot(annot), ("V", Some(index))) => Some(slot(annot.vertices.get_mut(index)?)),
        (Solid::Arbn(arbn), key) => lists::arbn_field(arbn, key, grow),
        (Solid::Ars(ars), _) => lists::ars_field(ars, key),
        (Solid::Pipe(pipe), key) => lists::pipe_field(pipe, key, grow),
        (Solid::Bspline(bspline), (key, None)) => lists::bspline_field(bspline, key),
        (Solid::Bot(bot), key) => mesh::field(bot, key),
        _ => None,
    }
}

/// The value of a key, if there is such a key.
pub fn print(solid: &mut Solid, key: &str) -> Option<String> {
    match solid {
        Solid::Pnts(cloud) => points::print(cloud, key),
        _ => field(solid, key, false).map(|field| field.get()),
    }
}

/// Changes the value of a key, if there is such a key.
pub fn set(solid: &mut Solid, key: &str, value: &str) -> Option<Result<()>> {
    field(solid, key, true).map(|mut field| field.set(value))
}

/// A solid with nothing set: what the shortest body of zeros decodes to.
pub fn blank(minor: u8) -> Option<&'static Solid> {
    static BLANKS: [OnceLock<Option<Solid>>; 64] = [const { OnceLock::new() }; 64];
    let make = || match (0..256).find_map(|length| Solid::decode(minor, &[0; 256][..length]).ok()) {
        Some(Solid::Dsp(mut dsp)) => {
            (dsp.matrix, dsp.smooth) = (Matrix::IDENTITY, true);
            Some(Solid::Dsp(dsp))
        }
        zeros => zeros.or(Some(Solid::Bot(Bot::default())).filter(|mesh| mesh.minor() == minor)),
    };
    BLANKS.get(usize::from(minor))?.get_or_init(make).as_ref()
}
