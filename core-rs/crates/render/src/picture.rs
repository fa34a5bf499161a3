//! Fills a picture, band by band.

use std::sync::{Mutex, PoisonError};

use billet_format::{Error, Result};
use billet_solid::packet::{LANES, LaneSet, Lanes, Vectors, greater, lesser};
use billet_trace::{Control, Part, run_units};
use glam::{DVec2, DVec3};
use multiversion::multiversion;

use crate::camera::Lens;
use crate::painter::Painter;
use crate::tile::Tile;
use crate::{Edges, LitScene};

/// Pixels along each side of a packet.
const SIDE: usize = 4;
/// Rows in a band, and the columns of each of its tiles.
const BAND: usize = 16;
const TILE: usize = 32;
/// Neighbours that differ by more than this in some channel get smoothed.
const CONTRAST: u8 = 12;

type Pixel = [u8; 4];

/// Fills `pixels` with red, green, blue and alpha, rows from the top. Colours already include the background; alpha
/// says how much of the pixel the model covers.
pub fn render(lit_scene: &LitScene, pixels: &mut [u8], control: &Control<'_>) -> Result<()> {
    let (width, height) = (lit_scene.settings.width, lit_scene.settings.height);
    if pixels.is_empty() || Some(pixels.len()) != width.checked_mul(height).and_then(|count| count.checked_mul(4)) {
        return Err(Error::invalid("a picture needs four bytes for each pixel"));
    }
    let pixels = pixels.as_chunks_mut::<4>().0;
    let film = Film { lit_scene, lens: Lens::new(lit_scene.settings.camera, width, height) };
    film.each_band(pixels, control, |painter, top, band| paint(&film, painter, top, band, control))?;
    if lit_scene.settings.smooth {
        let rough = rough_pixels(pixels, width);
        film.each_band(pixels, control, |painter, top, band| {
            film.smooth(painter, top, band, &rough[top * width..], control)
        })?;
    }
    Ok(())
}

struct Film<'a> {
    lit_scene: &'a LitScene<'a>,
    lens: Lens,
}

impl<'a> Film<'a> {
    fn each_band(
        &self,
        pixels: &mut [Pixel],
        control: &Control<'_>,
        work: impl Fn(&mut Painter<'a>, usize, &mut [Pixel]) -> Result<()> + Sync,
    ) -> Result<()> {
        let bands: Vec<Mutex<&mut [Pixel]>> =
            pixels.chunks_mut(BAND * self.lit_scene.settings.width).map(Mutex::new).collect();
        let each = |painter: &mut Painter<'a>, band: usize| {
            work(painter, band * BAND, &mut bands[band].lock().unwrap_or_else(PoisonError::into_inner))
        };
        run_units(control, bands.len(), || Painter::new(self.lit_scene), each).map(drop)
    }

    /// The lens's coordinates of a pixel.
    #[inline]
    fn place(&self, column: usize, row: usize) -> DVec2 {
        DVec2::new(column as i32 as f64, (self.lit_scene.settings.height as i32 - 1 - row as i32) as f64)
    }

    fn smooth(
        &self,
        painter: &mut Painter,
        top: usize,
        band: &mut [Pixel],
        rough: &[bool],
        control: &Control<'_>,
    ) -> Result<()> {
        let width = self.lit_scene.settings.width;
        for (index, pixel) in band.iter_mut().enumerate().filter(|(index, _)| rough[*index]) {
            control.check()?;
            let (middle, mut sums) = (self.place(index % width, top + index / width), Exposure::NONE);
            self.expose(painter, |lane| middle + jitter(lane), [Part::WHOLE], &mut sums);
            *pixel = self
                .develop((0..LANES).map(|lane| sums.colors.get(lane)).sum(), sums.counts.iter().sum(), LANES)
                .to_le_bytes();
        }
        Ok(())
    }

    /// Adds to `sums` the colour and a count of each ray that shows something, and says whether any did.
    #[inline(always)]
    fn expose(
        &self,
        painter: &mut Painter,
        pixel: impl Fn(usize) -> DVec2,
        parts: impl IntoIterator<Item = Part>,
        sums: &mut Exposure,
    ) -> bool {
        let settings = self.lit_scene.settings;
        let packet = self.lens.packet(&pixel);
        let found = painter.look(&packet, LaneSet::ALL, 0.0, parts);
        let shown = if self.lit_scene.has_environment() { LaneSet::ALL } else { found.0.lanes() };
        let edges =
            if settings.edges.is_some() { painter.edges(&self.lens, pixel, &packet, &found) } else { LaneSet(0) };
        if edges.0 != 0 {
            let light_paper = settings.edges == Some(Edges::Over) || settings.background_color().element_sum() > 1.5;
            sums.add(edges, |_| DVec3::splat(if light_paper { 0.05 } else { 1.0 }));
        }
        let shaded = if settings.edges == Some(Edges::Only) { LaneSet(0) } else { LaneSet(shown.0 & !edges.0) };
        if shaded.0 != 0 {
            let colors = painter.colors(&packet, &found, shaded, &[1.0; LANES], 0);
            sums.add(shaded, |lane| colors.get(lane));
        }
        shaded.0 | edges.0 != 0
    }

    /// The pixel, as little-endian bytes, for `samples` rays of which `count` showed something. As in BRL-CAD, the model
    /// never has exactly the background's colour.
    #[inline(always)]
    fn develop(&self, sum: DVec3, count: f64, samples: usize) -> u32 {
        let ([red, green, blue], each) = (self.lit_scene.settings.background, 1.0 / samples as i32 as f64);
        let color = sum * (255.0 * each) + DVec3::new(red.into(), green.into(), blue.into()) * (1.0 - count * each);
        // Adding 2^52 rounds to an integer in the low bits, which vectorizes where a cast would not.
        let byte = |channel: f64| (channel + (1_u64 << 52) as f64).to_bits() & 0xff;
        let pixel = byte(color.x) | byte(color.y) << 8 | byte(color.z) << 16;
        let hidden = (pixel == u64::from(u32::from_le_bytes([red, green, blue, 0]))) & (count > 0.0);
        (pixel ^ u64::from(hidden) << 16 | byte(count * each * 255.0) << 24) as u32
    }
}

/// For each lane, the sum of the colours of the rays that showed something, and their number.
struct Exposure {
    colors: Vectors,
    counts: Lanes,
}

impl Exposure {
    const NONE: Self = Self { colors: Vectors::ZERO, counts: [0.0; LANES] };

    #[inline(always)]
    fn add(&mut self, lanes: LaneSet, color: impl Fn(usize) -> DVec3) {
        for lane in 0..LANES {
            let count = if u64::from(lanes.0) >> lane & 1 == 1 { 1.0 } else { 0.0 };
            self.colors.add(lane, color(lane).map(|channel| lesser(greater(channel, 0.0), count)));
            self.counts[lane] += count;
        }
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn paint(film: &Film, painter: &mut Painter, top: usize, band: &mut [Pixel], control: &Control) -> Result<()> {
    let (lit_scene, mut tile) = (film.lit_scene, Tile::default());
    let (width, samples) = (lit_scene.settings.width, lit_scene.settings.samples);
    let across: Lanes = std::array::from_fn(|lane| (lane % SIDE) as f64);
    let down: Lanes = std::array::from_fn(|lane| (lane / SIDE) as f64);
    let is_never_blank = lit_scene.has_environment() || lit_scene.settings.edges.is_some();
    let square = |left, top, columns: usize, rows: usize| {
        (film.place(left, top + rows - 1), film.place(left + columns - 1, top))
    };
    band.fill(film.develop(DVec3::ZERO, 0.0, 1).to_le_bytes());
    for first in (0..width).step_by(TILE) {
        let (low, high) = square(first, top, TILE, BAND);
        tile.gather(lit_scene.scene, &film.lens, low, high);
        if tile.is_empty() && !is_never_blank {
            continue;
        }
        for (rows, top) in band.chunks_mut(SIDE * width).zip((top..).step_by(SIDE)) {
            for left in (first..width.min(first + TILE)).step_by(SIDE) {
                let (low, high) = square(left, top, SIDE, SIDE);
                let (corner, mut sums, mut hit) = (film.place(left, top), Exposure::NONE, false);
                for sample in 0..samples {
                    control.check()?;
                    let start = corner + jitter(sample);
                    let pixel = |lane: usize| start + DVec2::new(across[lane], -down[lane]);
                    hit |= film.expose(painter, pixel, tile.within(low, high), &mut sums);
                }
                if hit {
                    let mut pixels = [0; LANES];
                    for (lane, pixel) in pixels.iter_mut().enumerate() {
                        *pixel = film.develop(sums.colors.get(lane), sums.counts[lane], samples);
                    }
                    for (row, pixels) in rows.chunks_exact_mut(width).zip(pixels.chunks_exact(SIDE)) {
                        row[left..].iter_mut().zip(pixels).for_each(|(place, pixel)| *place = pixel.to_le_bytes());
                    }
                }
            }
        }
    }
    Ok(())
}

/// Evenly spread offsets within a pixel (the R2 sequence); the first is none.
#[inline]
fn jitter(sample: usize) -> DVec2 {
    if sample == 0 {
        return DVec2::ZERO;
    }
    (DVec2::new(0.754_877_666_246_693, 0.569_840_290_998_053) * sample as f64 + 0.5).fract() - 0.5
}

fn rough_pixels(pixels: &[Pixel], width: usize) -> Vec<bool> {
    let mut rough = vec![false; pixels.len()];
    for step in [1, width] {
        for (index, (a, b)) in pixels.iter().zip(pixels.iter().skip(step)).enumerate() {
            if a != b && a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > CONTRAST) {
                (rough[index], rough[index + step]) = (true, true);
            }
        }
    }
    rough
}
