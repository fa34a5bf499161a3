//! Fills a picture, band by band.

use std::sync::{Mutex, PoisonError};

use billet_format::{Error, Result};
use billet_solid::packet::{LANES, LaneSet, Packet};
use billet_trace::{Control, run_units};
use glam::{DVec2, DVec3, DVec4};

use crate::camera::Lens;
use crate::painter::Painter;
use crate::{Edges, Stage};

/// Pixels along each side of a packet, and rows in a band.
const SIDE: usize = 4;
/// Neighbours that differ by more than this in some channel get smoothed.
const CONTRAST: u8 = 12;

type Pixel = [u8; 4];

/// Fills `pixels` with red, green, blue and alpha, rows from the top. Colours already include the background; alpha
/// says how much of the pixel the model covers.
pub fn render(stage: &Stage, pixels: &mut [u8], control: &Control<'_>) -> Result<()> {
    let (width, height) = (stage.settings.width, stage.settings.height);
    if pixels.is_empty() || Some(pixels.len()) != width.checked_mul(height).and_then(|count| count.checked_mul(4)) {
        return Err(Error::invalid("a picture needs four bytes for each pixel"));
    }
    let pixels = pixels.as_chunks_mut::<4>().0;
    let film = Film { stage, lens: Lens::new(stage.settings.camera, width, height) };
    film.each_band(pixels, control, |painter, top, band| film.paint(painter, top, band, control))?;
    if stage.settings.smooth {
        let rough = rough_pixels(pixels, width);
        film.each_band(pixels, control, |painter, top, band| {
            film.smooth(painter, top, band, &rough[top * width..], control)
        })?;
    }
    Ok(())
}

struct Film<'a> {
    stage: &'a Stage<'a>,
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
            pixels.chunks_mut(SIDE * self.stage.settings.width).map(Mutex::new).collect();
        let each = |painter: &mut Painter<'a>, band: usize| {
            work(painter, band * SIDE, &mut bands[band].lock().unwrap_or_else(PoisonError::into_inner))
        };
        run_units(control, bands.len(), || Painter::new(self.stage), each).map(drop)
    }

    /// The lens's coordinates of a pixel.
    #[inline]
    fn place(&self, column: usize, row: usize) -> DVec2 {
        DVec2::new(column as i32 as f64, (self.stage.settings.height as i32 - 1 - row as i32) as f64)
    }

    fn paint(&self, painter: &mut Painter, top: usize, band: &mut [Pixel], control: &Control<'_>) -> Result<()> {
        let (width, samples) = (self.stage.settings.width, self.stage.settings.samples);
        let [red, green, blue] = self.stage.settings.background;
        for left in (0..width).step_by(SIDE) {
            let (corner, mut sums, mut hit) = (self.place(left, top), [DVec4::ZERO; LANES], false);
            for sample in 0..samples {
                control.check()?;
                let start = corner + jitter(sample);
                let pixel =
                    |lane: usize| start + DVec2::new((lane % SIDE) as i32 as f64, -((lane / SIDE) as i32 as f64));
                hit |= self.expose(painter, pixel, &mut sums);
            }
            for (row, sums) in band.chunks_exact_mut(width).zip(sums.chunks_exact(SIDE)) {
                for (pixel, &sum) in row[left..].iter_mut().zip(sums) {
                    *pixel = if hit { self.develop(sum, samples) } else { [red, green, blue, 0] };
                }
            }
        }
        Ok(())
    }

    fn smooth(
        &self,
        painter: &mut Painter,
        top: usize,
        band: &mut [Pixel],
        rough: &[bool],
        control: &Control<'_>,
    ) -> Result<()> {
        let width = self.stage.settings.width;
        for (index, pixel) in band.iter_mut().enumerate().filter(|(index, _)| rough[*index]) {
            control.check()?;
            let (middle, mut sums) = (self.place(index % width, top + index / width), [DVec4::ZERO; LANES]);
            self.expose(painter, |lane| middle + jitter(lane), &mut sums);
            *pixel = self.develop(sums.iter().sum(), LANES);
        }
        Ok(())
    }

    /// Adds to `sums` the colour and a count of each ray that shows something, and says whether any did.
    #[inline]
    fn expose(&self, painter: &mut Painter, pixel: impl Fn(usize) -> DVec2, sums: &mut [DVec4; LANES]) -> bool {
        let settings = self.stage.settings;
        let packet = Packet::from_fn(|lane| self.lens.ray(pixel(lane)));
        let found = painter.look(&packet, LaneSet::ALL, 0.0);
        let shown = if self.stage.has_environment() { LaneSet::ALL } else { found.0.lanes() };
        let edges =
            if settings.edges.is_some() { painter.edges(&self.lens, pixel, &packet, &found) } else { LaneSet(0) };
        if edges.0 != 0 {
            let light_paper = settings.edges == Some(Edges::Over) || settings.background_color().element_sum() > 1.5;
            edges.for_each(|lane| sums[lane] += DVec3::splat(if light_paper { 0.05 } else { 1.0 }).extend(1.0));
        }
        let shaded = if settings.edges == Some(Edges::Only) { LaneSet(0) } else { LaneSet(shown.0 & !edges.0) };
        if shaded.0 != 0 {
            let colors = painter.colors(&packet, &found, shaded, &[1.0; LANES], 0);
            shaded.for_each(|lane| sums[lane] += colors[lane].clamp(DVec3::ZERO, DVec3::ONE).extend(1.0));
        }
        shaded.0 | edges.0 != 0
    }

    /// The pixel for the sum of `samples` rays. As in BRL-CAD, the model never has exactly the background's colour.
    #[inline]
    fn develop(&self, sum: DVec4, samples: usize) -> Pixel {
        let (background, each) = (self.stage.settings.background, 1.0 / samples as i32 as f64);
        let behind = DVec3::from_array(background.map(f64::from)) * (1.0 - sum.w * each);
        let mut pixel = (sum * (255.0 * each) + behind.extend(0.0) + 0.5).to_array().map(|channel| channel as u8);
        if pixel[3] > 0 && pixel[..3] == background {
            pixel[2] = pixel[2].checked_add(1).unwrap_or(254);
        }
        pixel
    }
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
