//! The keys of each type of primitive.

use std::sync::OnceLock;

use billet_solid::types::{Bot, DataSource, DspCut, MetaballMethod};
use billet_solid::{Matrix, Solid};

use super::values::{Slot, indexed, slot, spelt_as_words};
use super::{lists, mesh};
use crate::Result;

spelt_as_words!(DataSource from 0: File "f", Object "o");
spelt_as_words!(DspCut from 0: LowerLeft "l", UpperLeft "L", Adaptive "a");
spelt_as_words!(MetaballMethod from 0: Metaball "0", Isopotential "1", Blob "2");

/// Declares the keys that are plain fields, in the order in which they are printed.
macro_rules! plain_fields {
    ($($($variant:ident)|+ { $($key:literal $($field:ident).+),* })*) => {
        fn plain_keys(solid: &Solid) -> &'static [&'static str] {
            match solid {
                $($(Solid::$variant(_))|+ => &[$($key),*],)*
                _ => &[],
            }
        }

        fn plain_field<'a>(solid: &'a mut Solid, key: &str) -> Option<Slot<'a>> {
            match solid {
                $($(Solid::$variant(solid))|+ => match key {
                    $($key => Some(slot(&mut solid.$($field).+)),)*
                    _ => None,
                },)*
                _ => None,
            }
        }
    };
}

plain_fields! {
    Tor { "V" center, "H" normal, "r_a" major_radius, "r_h" minor_radius }
    Tgc | Rec { "V" base, "H" height, "A" a, "B" b, "C" c, "D" d }
    Ell | Sph { "V" center, "A" a, "B" b, "C" c }
    Half { "N" normal, "d" distance }
    Part { "V" base, "H" height, "r_v" base_radius, "r_h" top_radius }
    Rpc { "V" base, "H" height, "B" breadth, "r" half_width }
    Rhc { "V" base, "H" height, "B" breadth, "r" half_width, "c" apex_to_asymptotes }
    Epa { "V" base, "H" height, "A" major_direction, "r_1" major_radius, "r_2" minor_radius }
    Ehy { "V" base, "H" height, "A" major_direction, "r_1" major_radius, "r_2" minor_radius, "c" apex_to_asymptotes }
    Hyp { "V" base, "H" height, "A" major_axis, "b" minor_radius, "bnr" neck_ratio }
    Eto { "V" center, "N" normal, "C" major_axis, "r" radius, "r_d" minor_radius }
    Superell { "V" center, "A" a, "B" b, "C" c, "n" north_south, "e" east_west }
    Hrt { "V" center, "X" x, "Y" y, "Z" z, "d" cusp_distance }
    Cline { "V" base, "H" height, "R" radius, "T" thickness }
    Grip { "V" center, "N" normal, "L" length }
    Joint { "V" location, "RP1" path1, "RP2" path2, "V1" direction1, "V2" direction2, "A" value }
    Metaball { "method" method, "thresh" threshold, "PL" points }
    Sketch { "V" origin, "A" u, "B" v, "VL" vertices, "SL" segments }
    Annot { "V" anchor, "VL" vertices, "SL" segments }
    Extrude { "V" base, "H" height, "A" u, "B" v, "S" sketch }
    Revolve { "V" base, "axis" axis, "R" start, "ang" angle, "sk_name" sketch }
    Ebm { "F" data_name, "W" width, "N" length, "H" height, "M" matrix }
    Vol {
        "file" data_name, "name" data_name, "src" source, "w" width, "n" length, "d" height, "lo" low, "hi" high,
        "size" cell_size, "mat" matrix
    }
    Dsp {
        "file" data_name, "name" data_name, "src" source, "w" width, "n" length, "sm" smooth, "cut" cut, "stom" matrix
    }
    Submodel { "file" file, "treetop" treetop, "meth" method }
    Constraint { "ID" id, "N" kind, "Ex" expression }
    Datum { "data" entries }
    Material { "name" material_name, "parent" parent, "source" source }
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
        Solid::Bot(bot) => fixed(&mesh::keys(bot)),
        other => fixed(plain_keys(other)),
    }
}

/// A key of a solid. With `grow`, an index just past the end of a list adds to the list.
fn field<'a>(solid: &'a mut Solid, key: &str, grow: bool) -> Option<Slot<'a>> {
    if plain_keys(solid).contains(&key) {
        return plain_field(solid, key);
    }
    match (solid, indexed(key)) {
        (Solid::Arb8(arb), ("V", Some(number))) => Some(slot(arb.points.get_mut(number.checked_sub(1)?)?)),
        (Solid::Sketch(sketch), ("V", Some(index))) => Some(slot(sketch.vertices.get_mut(index)?)),
        (Solid::Annot(annot), ("V", Some(index))) => Some(slot(annot.vertices.get_mut(index)?)),
        (Solid::Extrude(extrude), ("sk_name", _)) => Some(slot(&mut extrude.sketch)),
        (Solid::Ebm(ebm), ("file", _)) => Some(slot(&mut ebm.data_name)),
        (Solid::Ebm(ebm), ("src", _)) => Some(slot(&mut ebm.source)),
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
    field(solid, key, false).map(|field| field.get())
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
