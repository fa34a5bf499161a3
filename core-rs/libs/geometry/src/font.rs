//! Measures text in TrueType and OpenType fonts. Lengths are in ems, with y up from the baseline.

use billet_abi::{Call, Entry, Failure, Result, calls};
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use ttf_parser::{Face, GlyphId};

pub const CALLS: &[Entry] = calls![("font.measure", measure)];

#[derive(Deserialize, TS)]
struct Measure {
    text: String,
}

#[derive(Serialize, TS)]
struct Measures {
    /// Left, bottom, right and top of the outlines; none for blank text.
    ink: Option<[f64; 4]>,
    advance: f64,
    ascender: f64,
    descender: f64,
}

fn measure(Measure { text }: Measure, call: &mut Call) -> Result<Measures> {
    let [bytes] = call.take_buffers()?;
    let face = Face::parse(bytes, 0)
        .map_err(|error| Failure::new("format", format!("not a TrueType or OpenType font ({error})")))?;
    let em = f64::from(face.units_per_em());
    let (mut pen, mut ink, mut previous) = (0.0, None::<[f64; 4]>, None);
    for glyph in text.chars().map(|character| face.glyph_index(character).unwrap_or_default()) {
        pen += previous.replace(glyph).map_or(0.0, |left| f64::from(kerning(&face, left, glyph)) / em);
        if let Some(outline) = face.glyph_bounding_box(glyph) {
            let [x0, y0, x1, y1] = [outline.x_min, outline.y_min, outline.x_max, outline.y_max].map(f64::from);
            let new = [pen + x0 / em, y0 / em, pen + x1 / em, y1 / em];
            let old = ink.unwrap_or(new);
            ink = Some([old[0].min(new[0]), old[1].min(new[1]), old[2].max(new[2]), old[3].max(new[3])]);
        }
        pen += f64::from(face.glyph_hor_advance(glyph).unwrap_or(0)) / em;
    }
    let [ascender, descender] = [face.ascender(), face.descender()].map(|units| f64::from(units) / em);
    Ok(Measures { ink, advance: pen, ascender, descender })
}

/// From the `kern` table alone, which is also all that FTGL reads.
fn kerning(face: &Face<'_>, left: GlyphId, right: GlyphId) -> i16 {
    let tables = face.tables().kern.into_iter().flat_map(|kern| kern.subtables);
    tables.filter(|table| table.horizontal).find_map(|table| table.glyphs_kerning(left, right)).unwrap_or(0)
}
