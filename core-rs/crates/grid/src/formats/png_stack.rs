//! A grey PNG for each layer, with x to the right and y up. The name holds `%d` or `%04d` for the layer's number;
//! without that, it is one contact sheet.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use billet_format::{Error, Result};
use glam::DVec3;
use png::{BitDepth, ColorType, Decoder, Encoder, EncodingError, PixelDimensions, Unit};

use super::{Created, GridWriter, joined, mistaken};
use crate::samples::{SampleType, Stored, numbers};
use crate::side_file::field_beside;
use crate::staged_file::Staging;
use crate::{Element, Field, Header, Layout, StagedFile};

struct PngStack {
    pattern: PathBuf,
    header: Header,
    slices: Vec<Staging>,
}

/// `pattern` with its number replaced by `text`, which is given the number's width; none if it has no number.
pub(crate) fn numbered(pattern: &Path, text: impl Fn(usize) -> String) -> Option<PathBuf> {
    let (before, rest) = pattern.file_name()?.to_str()?.rsplit_once('%')?;
    let (width, after) = rest.split_once('d')?;
    let width = if width.is_empty() { 0 } else { width.parse::<u8>().ok()? };
    Some(pattern.with_file_name(format!("{before}{}{after}", text(width.into()))))
}

fn slice_path(pattern: &Path, layer: usize) -> PathBuf {
    numbered(pattern, |width| format!("{layer:0width$}")).unwrap_or_default()
}

/// The grey level of a value of 1.
fn scale(field: Field) -> f64 {
    match field {
        Field::Solid => 255.0,
        Field::Fill => 65535.0,
        Field::Density | Field::Sdf => 1000.0,
        Field::Region | Field::Material => 1.0,
    }
}

pub(super) fn create(path: &Path, header: &Header) -> Created {
    if numbered(path, |_| String::new()).is_none() {
        return super::contact_sheet::create(path, header);
    }
    billet_files::make_folders(path.parent().unwrap_or(path)).map_err(|cause| Error::io("write", path, &cause))?;
    Ok(Box::new(PngStack { pattern: path.into(), header: header.clone(), slices: Vec::new() }))
}

impl PngStack {
    /// The files that are named as layers above this grid's would be, in order.
    fn beyond(&self) -> Vec<PathBuf> {
        let marked = numbered(&self.pattern, |_| "\0".into()).unwrap_or_default();
        let name = marked.file_name().unwrap_or_default().to_string_lossy();
        let (before, after) = name.split_once('\0').unwrap_or_default();
        let layer = |name: &str| name.strip_prefix(before)?.strip_suffix(after)?.parse::<usize>().ok();
        let folder = std::fs::read_dir(self.pattern.with_file_name(".")).into_iter().flatten().flatten();
        let mut layers: Vec<usize> = folder.filter_map(|entry| layer(entry.file_name().to_str()?)).collect();
        layers.sort();
        layers.dedup();
        let paths = layers.into_iter().filter(|&layer| layer >= self.header.layout.shape[2]);
        paths.map(|layer| slice_path(&self.pattern, layer)).filter(|path| path.exists()).collect()
    }

    /// The pixels from the top row down: 8 bits for a solid grid, and otherwise 16.
    fn pixels(&self, layer: &[u8]) -> Result<Vec<u8>> {
        let (Header { layout, field, .. }, mut pixels) = (&self.header, Vec::new());
        if *field == Field::Solid {
            return Ok(layer.rchunks(layout.shape[0]).flatten().map(|&byte| byte.saturating_mul(255)).collect());
        }
        for row in layer.rchunks(4 * layout.shape[0]) {
            for value in (0..layout.shape[0]).map(|x| field.element().read(row, x)) {
                let limit = |_| Error::new("limit", format!("the {} {value} does not fit a 16-bit PNG", field.name()));
                pixels.extend(u16::try_from((value * scale(*field) + 0.5) as u32).map_err(limit)?.to_be_bytes());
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
        encoder.add_text_chunk("field".into(), field.name().into())?;
        encoder.add_text_chunk("layers".into(), layout.shape[2].to_string())?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        writer.finish()
    }
}

impl GridWriter for PngStack {
    fn write_layer(&mut self, layer: &[u8]) -> Result<()> {
        let mut file = StagedFile::create(&slice_path(&self.pattern, self.slices.len()))?;
        self.encode(&self.pixels(layer)?, &mut file).map_err(|cause| file.error(&cause.into()))?;
        self.slices.push(file.close()?);
        Ok(())
    }

    fn warnings(&self) -> Vec<String> {
        let foreign = self.beyond().into_iter().find(|path| !is_slice(path));
        Vec::from_iter(
            foreign.map(|path| format!("{} is not a slice of this grid, though it is named like one", path.display())),
        )
    }

    fn stale(&self) -> Vec<PathBuf> {
        self.beyond().into_iter().filter(|path| is_slice(path)).collect()
    }

    fn finish(self: Box<Self>) -> Result<Vec<Staging>> {
        Ok(self.slices)
    }
}

type Picture = png::Reader<BufReader<File>>;

fn open(path: &Path) -> Result<Picture> {
    Decoder::new(super::open(path)?)
        .read_info()
        .map_err(|_| mistaken(path, "a whole PNG picture").about(path.display()))
}

fn text<'p>(picture: &'p Picture, key: &str) -> &'p str {
    picture.info().uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == key).map_or("", |chunk| &chunk.text)
}

/// Whether Billet wrote the file as a slice.
fn is_slice(path: &Path) -> bool {
    open(path).is_ok_and(|picture| !text(&picture, "origin_mm").is_empty())
}

/// The field of a stack whose first picture is `first`.
fn field_of(pattern: &Path, first: &Picture, wanted: Option<Field>) -> Result<Field> {
    let bytes = (first.info().bit_depth == BitDepth::Eight).then_some(Field::Solid);
    let field = Field::named(text(first, "field")).or(wanted).or(bytes).or_else(|| field_beside(pattern));
    field.ok_or_else(|| {
        Error::invalid("its slices do not say whether they hold fills, densities or labels; name the field")
    })
}

pub(super) fn read(pattern: &Path, wanted: Option<Field>) -> Result<Stored> {
    if numbered(pattern, |_| String::new()).is_none() {
        return Err(Error::invalid("one PNG picture is not a grid; name a stack of slices as in z%04d.png"));
    }
    let first = open(&slice_path(pattern, 0))?;
    let field = field_of(pattern, &first, wanted)?;
    let count = || (0..).take_while(|&layer| slice_path(pattern, layer).exists()).count();
    let layers = text(&first, "layers").parse().unwrap_or_else(|_| count());
    let (shape, sample) =
        ([first.info().width as usize, first.info().height as usize, layers], SampleType::of(field.element()));
    sample.length(shape.map(|side| side.max(1)))?;
    let place = |picture: &Picture| ["origin_mm", "size_mm"].map(|key| numbers(text(picture, key)).map(DVec3::from));
    let [origin, size] = place(&first);
    let layout = Layout { origin: origin.unwrap_or(DVec3::ZERO), size: size.unwrap_or(DVec3::ONE), shape };
    let (mut bytes, mut pixels) = (Vec::new(), Vec::new());
    for (layer, path) in (0..layers).map(|layer| (layer, slice_path(pattern, layer))) {
        let mut picture = open(&path)?;
        let kind = |it: &Picture| {
            (it.info().size(), it.info().bit_depth, ["field", "layers"].map(|key| text(it, key).to_owned()))
        };
        if kind(&picture) != kind(&first) || place(&picture) != [origin.map(|_| layout.corner([0, 0, layer])), size] {
            return Err(Error::format(format!("{} is a slice of another grid", path.display())));
        }
        let depth = picture.info().bit_depth as usize / 8;
        if picture.info().color_type != ColorType::Grayscale || depth == 0 {
            return Err(Error::new("unsupported", format!("{} is not a grey picture of 8 or 16 bits", path.display())));
        }
        pixels.resize(picture.output_buffer_size(), 0);
        picture.next_frame(&mut pixels).map_err(|cause| Error::format(cause).about(path.display()))?;
        let white = if field == Field::Fill && depth == 1 { 255.0 } else { scale(field) };
        for pixel in pixels.rchunks(shape[0] * depth).flat_map(|row| row.chunks(depth)) {
            let grey = pixel.iter().fold(0, |grey, &byte| grey << 8 | u32::from(byte));
            match field.element() {
                Element::U8 => bytes.push(u8::from(grey > 0)),
                Element::U32 => bytes.extend(grey.to_le_bytes()),
                Element::F32 => bytes.extend(((f64::from(grey) / white) as f32).to_le_bytes()),
            }
        }
    }
    let stored = Stored::new(sample, bytes, shape);
    // Rounded reals would not match the side file's checksum, and have no legend to look for.
    Ok(if field.has_labels() {
        stored.named(field.name()).at(layout)
    } else {
        stored.described(Header::new(layout, field))
    })
}
