//! A PNG of evenly spaced z slices, lowest first, each with x to the right and y up.

use std::path::Path;

use billet_format::{Error, Result};
use image::codecs::png::PngEncoder;
use image::{Rgb, RgbImage};

use super::{Created, GridWriter, closed};
use crate::staged_file::Staging;
use crate::{Field, Header, StagedFile};

const SLICES: usize = 20;
/// Pixels along the longer side of a slice.
const TILE: f64 = 320.0;
const GAP: usize = 6;
const BORDER: Rgb<u8> = Rgb([52, 56, 64]);
const VOID: [f64; 3] = [16.0, 18.0, 24.0];
const FULL: [f64; 3] = [255.0, 214.0, 140.0];

struct ContactSheet {
    file: StagedFile,
    header: Header,
    tile: [usize; 2],
    next_layer: usize,
    /// The values at each pixel of the slices so far.
    slices: Vec<Vec<f64>>,
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    let sides = [0, 1].map(|axis| header.layout.shape[axis] as f64 * header.layout.size[axis]);
    let tile = sides.map(|side| (TILE * side / sides[0].max(sides[1])).ceil().max(1.0) as usize);
    let file = StagedFile::create(path)?;
    Ok(Box::new(ContactSheet { file, header: header.clone(), tile, next_layer: 0, slices: Vec::new() }))
}

/// Steps of the golden ratio around the hue circle keep neighbouring numbers apart.
pub(super) fn label_color(value: f64) -> [u8; 3] {
    [0.0, 1.0, 2.0]
        .map(|phase| (165.0 + 85.0 * (std::f64::consts::TAU * (value * 0.618_034 + phase / 3.0)).cos()) as u8)
}

impl ContactSheet {
    /// The greatest value under each pixel, so that thin walls survive shrinking.
    fn shrink(&self, layer: &[u8]) -> Vec<f64> {
        let ([width, height], [nx, ny, _]) = (self.tile, self.header.layout.shape);
        let under = |pixel: usize, pixels: usize, voxels: usize| {
            let first = pixel * voxels / pixels;
            first..((pixel + 1) * voxels / pixels).max(first + 1)
        };
        let value = |(column, row)| {
            let voxels = under(row, height, ny).flat_map(|y| under(column, width, nx).map(move |x| y * nx + x));
            voxels.map(|index| self.header.field.element().read(layer, index)).fold(0.0, f64::max)
        };
        (0..height).rev().flat_map(|row| (0..width).map(move |column| (column, row))).map(value).collect()
    }

    fn color(&self, value: f64, greatest: f64) -> Rgb<u8> {
        if value > 0.0 && matches!(self.header.field, Field::Region | Field::Material) {
            return Rgb(label_color(value));
        }
        Rgb([0, 1, 2].map(|channel| (VOID[channel] + (FULL[channel] - VOID[channel]) * value / greatest) as u8))
    }
}

impl GridWriter for ContactSheet {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let layers = self.header.layout.shape[2];
        if self.next_layer == (2 * self.slices.len() + 1) * layers / (2 * SLICES.min(layers)) {
            self.slices.push(self.shrink(layer));
        }
        self.next_layer += 1;
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<Staging>> {
        let ([width, height], count) = (self.tile, self.slices.len());
        let columns = ((1.4 * (count * height) as f64 / width as f64).sqrt().round() as usize).clamp(1, count.max(1));
        let span = |tiles: usize, side: usize| (tiles * (side + GAP) + GAP) as u32;
        let mut sheet = RgbImage::from_pixel(span(columns, width), span(count.div_ceil(columns), height), BORDER);
        let greatest = self.slices.iter().flatten().fold(f64::MIN_POSITIVE, |most, &value| most.max(value));
        for (index, slice) in self.slices.iter().enumerate() {
            let (left, top) = (span(index % columns, width), span(index / columns, height));
            for (pixel, &value) in slice.iter().enumerate() {
                sheet.put_pixel(
                    left + (pixel % width) as u32,
                    top + (pixel / width) as u32,
                    self.color(value, greatest),
                );
            }
        }
        sheet.write_with_encoder(PngEncoder::new(self.file.file())).map_err(|cause| Error::new("io", cause))?;
        closed([self.file])
    }
}
