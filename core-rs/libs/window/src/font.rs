//! Glyphs of Noto Sans Mono, packed into one picture.

use billet_abi::{Call, Entry, Failure, Result, calls};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

/// The calls of this module.
pub const CALLS: &[Entry] = calls![("font_atlas", atlas)];

const CELLS_ACROSS: usize = 16;

/// Answers the width of a glyph, and Latin-1 as 16 rows of 16 cells: white RGBA pixels whose alpha is the coverage.
fn atlas(height: usize, call: &mut Call) -> Result<usize> {
    let size = match height {
        16 => RasterHeight::Size16,
        24 => RasterHeight::Size24,
        32 => RasterHeight::Size32,
        other => {
            return Err(Failure::new("invalid-argument", format!("text is 16, 24 or 32 pixels high, not {other}")));
        }
    };
    let (width, height) = (get_raster_width(FontWeight::Regular, size), size.val());
    let stride = CELLS_ACROSS * width;
    let mut pixels = vec![[255, 255, 255, 0]; stride * CELLS_ACROSS * height];
    for code in 0..=u8::MAX {
        let Some(glyph) = get_raster(char::from(code), FontWeight::Regular, size) else { continue };
        let corner = usize::from(code) / CELLS_ACROSS * height * stride + usize::from(code) % CELLS_ACROSS * width;
        for (y, row) in glyph.raster().iter().enumerate() {
            for (pixel, &coverage) in pixels[corner + y * stride..].iter_mut().zip(*row) {
                pixel[3] = coverage;
            }
        }
    }
    call.returned = vec![pixels.into_flattened()];
    Ok(width)
}
