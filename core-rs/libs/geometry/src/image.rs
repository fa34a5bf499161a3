//! Image files, as bytes in and bytes out. Pixels have 8 bits a channel, and rows run from the top.

use std::io::Cursor;

use billet_abi::{Call, Entry, Failure, Result, calls};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::{DynamicImage, ImageBuffer, ImageDecoder, ImageError, ImageFormat, ImageReader};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub const CALLS: &[Entry] = calls![("image.decode", decode), ("image.encode", encode), ("image.grey16", grey16)];

#[derive(Deserialize, Serialize, TS)]
struct Layout {
    width: u32,
    height: u32,
    /// 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA.
    #[ts(type = "1 | 2 | 3 | 4")]
    channels: u8,
}

#[derive(Clone, Copy, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
enum Format {
    Png,
    Jpeg,
    Bmp,
    Gif,
    Ppm,
    Pgm,
    Tga,
}

#[derive(Deserialize, TS)]
struct Decode {
    /// The file's extension, which decides only when the bytes do not: TGA has no signature.
    extension: Option<String>,
}

#[derive(Deserialize, TS)]
struct Encode {
    #[serde(flatten)]
    layout: Layout,
    format: Format,
    quality: Option<u8>,
}

fn decode(Decode { extension }: Decode, call: &mut Call) -> Result<Layout> {
    let [bytes] = call.take_buffers()?;
    let format = image::guess_format(bytes).ok().or_else(|| extension.and_then(ImageFormat::from_extension));
    let format = format.filter(ImageFormat::reading_enabled);
    let format = format.ok_or_else(|| Failure::new("format", "not a PNG, JPEG, BMP, GIF, PNM or TGA image"))?;
    let picture = read_upright(bytes, format).map_err(failure)?;
    let layout = Layout { width: picture.width(), height: picture.height(), channels: picture.color().channel_count() };
    let pixels = match layout.channels {
        1 => picture.into_luma8().into_raw(),
        2 => picture.into_luma_alpha8().into_raw(),
        3 => picture.into_rgb8().into_raw(),
        _ => picture.into_rgba8().into_raw(),
    };
    call.returned = vec![pixels];
    Ok(layout)
}

/// Cameras store a picture as the sensor saw it, with a note of how to turn it.
fn read_upright(bytes: &[u8], format: ImageFormat) -> image::ImageResult<DynamicImage> {
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    image::Limits::default().reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

fn encode(Encode { layout, format, quality }: Encode, call: &mut Call) -> Result<()> {
    let [pixels] = call.take_buffers()?;
    let picture = picture(&layout, pixels).ok_or_else(|| {
        let Layout { width, height, channels } = layout;
        let cause = format!("{} bytes are not a {width} by {height} image of {channels} channels", pixels.len());
        Failure::new("invalid-argument", cause)
    })?;
    let mut file = Cursor::new(Vec::new());
    match format {
        Format::Png => picture.write_to(&mut file, ImageFormat::Png),
        Format::Bmp => picture.write_to(&mut file, ImageFormat::Bmp),
        Format::Tga => picture.write_to(&mut file, ImageFormat::Tga),
        Format::Gif => picture.into_rgba8().write_to(&mut file, ImageFormat::Gif),
        Format::Jpeg => {
            picture.into_rgb8().write_with_encoder(JpegEncoder::new_with_quality(&mut file, quality.unwrap_or(90)))
        }
        Format::Ppm => picture
            .into_rgb8()
            .write_with_encoder(PnmEncoder::new(&mut file).with_subtype(PnmSubtype::Pixmap(SampleEncoding::Binary))),
        Format::Pgm => picture
            .into_luma8()
            .write_with_encoder(PnmEncoder::new(&mut file).with_subtype(PnmSubtype::Graymap(SampleEncoding::Binary))),
    }
    .map_err(failure)?;
    call.returned = vec![file.into_inner()];
    Ok(())
}

#[derive(Deserialize, TS)]
struct Grey16 {
    width: u32,
    height: u32,
    /// The value that becomes 65,535.
    white: f64,
    /// Keywords and their texts.
    notes: Vec<(String, String)>,
}

/// Takes 32-bit reals, and gives a PNG file of 16-bit grey.
fn grey16(Grey16 { width, height, white, notes }: Grey16, call: &mut Call) -> Result<()> {
    let [values] = call.take_buffers()?;
    let level =
        |&bytes: &[u8; 4]| ((f64::from(f32::from_ne_bytes(bytes)) / white * 65535.0 + 0.5) as u16).to_be_bytes();
    let (levels, mut file): (Vec<_>, _) = (values.as_chunks().0.iter().map(level).collect(), Vec::new());
    let write = || {
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Grayscale);
        encoder.set_depth(png::BitDepth::Sixteen);
        notes.into_iter().try_for_each(|(keyword, text)| encoder.add_text_chunk(keyword, text))?;
        let mut writer = encoder.write_header()?;
        writer.write_image_data(levels.as_flattened())?;
        writer.finish()
    };
    write().map_err(|error| Failure::new("invalid-argument", error))?;
    call.returned = vec![file];
    Ok(())
}

fn picture(&Layout { width, height, channels }: &Layout, pixels: &[u8]) -> Option<DynamicImage> {
    if pixels.is_empty() || pixels.len() as u128 != u128::from(width) * u128::from(height) * u128::from(channels) {
        return None;
    }
    let pixels = pixels.to_vec();
    match channels {
        1 => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageLuma8),
        2 => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageLumaA8),
        3 => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgb8),
        4 => ImageBuffer::from_raw(width, height, pixels).map(DynamicImage::ImageRgba8),
        _ => None,
    }
}

fn failure(error: ImageError) -> Failure {
    let code = match error {
        ImageError::Limits(_) => "limit",
        ImageError::Unsupported(_) => "unsupported",
        ImageError::Parameter(_) | ImageError::Encoding(_) => "invalid-argument",
        ImageError::Decoding(_) | ImageError::IoError(_) => "format",
    };
    Failure::new(code, error)
}
