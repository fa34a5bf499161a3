//! A grey PNG for each layer, with x to the right and y up. The name holds `%d` or `%04d` for the layer's number;
//! without that, it is one contact sheet.

use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use png::{BitDepth, ColorType, Encoder, EncodingError, PixelDimensions, Unit};

use super::joined;
use crate::staged_file::Staging;
use crate::{Field, GridWriter, Header, StagedFile};

struct PngStack {
    pattern: PathBuf,
    header: Header,
    slices: Vec<Staging>,
}

/// `pattern` with its number replaced by `text`, which is given the number's width; none if it has no number.
pub(super) fn numbered(pattern: &Path, text: impl Fn(usize) -> String) -> Option<PathBuf> {
    let (before, rest) = pattern.file_name()?.to_str()?.rsplit_once('%')?;
    let (width, after) = rest.split_once('d')?;
    let width = if width.is_empty() { 0 } else { width.parse::<u8>().ok()? };
    Some(pattern.with_file_name(format!("{before}{}{after}", text(width.into()))))
}

pub(super) fn create(path: &Path, header: &Header) -> Result<Box<dyn GridWriter>> {
    if numbered(path, |_| String::new()).is_none() {
        return super::contact_sheet::create(path, header);
    }
    billet_files::make_folders(path.parent().unwrap_or(path)).map_err(|cause| Error::io("write", path, &cause))?;
    Ok(Box::new(PngStack { pattern: path.into(), header: header.clone(), slices: Vec::new() }))
}

impl PngStack {
    /// The pixels from the top row down: 8 bits for a solid grid, and otherwise 16.
    fn pixels(&self, layer: &[u8]) -> Result<Vec<u8>> {
        let (Header { layout, field, .. }, mut pixels) = (&self.header, Vec::new());
        let scale = match field {
            Field::Solid => {
                return Ok(layer.rchunks(layout.shape[0]).flatten().map(|&byte| byte.saturating_mul(255)).collect());
            }
            Field::Fill => 65535.0,
            Field::Density | Field::Sdf => 1000.0,
            Field::Region | Field::Material => 1.0,
        };
        for row in layer.rchunks(4 * layout.shape[0]) {
            for value in (0..layout.shape[0]).map(|x| field.element().read(row, x)) {
                let limit = |_| Error::new("limit", format!("the {} {value} does not fit a 16-bit PNG", field.name()));
                pixels.extend(u16::try_from((value * scale + 0.5) as u32).map_err(limit)?.to_be_bytes());
            }
        }
        Ok(pixels)
    }

    fn encode(&self, pixels: &[u8], file: &mut StagedFile) -> std::result::Result<(), EncodingError> {
        let Header { layout, field, .. } = &self.header;
        let mut encoder = Encoder::new(file.file(), layout.shape[0] as u32, layout.shape[1] as u32);
        encoder.set_color(ColorType::Grayscale);
        encoder.set_depth(if *field == Field::Solid { BitDepth::Eight } else { BitDepth::Sixteen });
        let per_metre = (1000.0 / layout.size).round().max(glam::DVec3::ONE).as_uvec3();
        encoder.set_pixel_dims(Some(PixelDimensions { xppu: per_metre.x, yppu: per_metre.y, unit: Unit::Meter }));
        encoder.add_text_chunk("origin_mm".into(), joined(layout.corner([0, 0, self.slices.len()]), " "))?;
        encoder.add_text_chunk("size_mm".into(), joined(layout.size, " "))?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        writer.finish()
    }
}

impl GridWriter for PngStack {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let path = numbered(&self.pattern, |width| format!("{:0width$}", self.slices.len())).unwrap_or_default();
        let mut file = StagedFile::create(&path)?;
        self.encode(&self.pixels(layer)?, &mut file).map_err(|cause| file.error(&cause.into()))?;
        self.slices.push(file.close()?);
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        Staging::commit_all(self.slices)
    }
}
