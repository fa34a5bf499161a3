//! Reads one piece, of cell data or of an image's point data, in any of VTK's encodings, plain or compressed with zlib.

use std::io::{BufRead, Read, Seek, SeekFrom};
use std::path::Path;

use base64::Engine;
use billet_format::{Error, Result};
use flate2::bufread::ZlibDecoder;
use glam::{DMat3, DVec3};
use roxmltree::{Document, Node, ParsingOptions};

use crate::formats::{mistaken, open, pick};
use crate::samples::{SampleType, Stored, numbers};
use crate::{Field, Layout};

const MAX_TEXT_BYTES: u64 = 1 << 32;
/// The parser recurses into elements, so their number bounds its depth.
const MAX_ELEMENTS: usize = 1000;
const KIND: &str = "a VTK image or rectilinear grid";

fn damaged(what: &str) -> Error {
    Error::format(format!("it is damaged or cut short: {what}"))
}

/// Base64 in which padding may come anywhere, since VTK encodes an array's sizes and its values apart.
struct Base64<R> {
    text: R,
    decoded: Vec<u8>,
}

impl<R: BufRead> Read for Base64<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.decoded.is_empty() {
            let mut letters = Vec::new();
            for letter in self.text.by_ref().bytes() {
                letters.extend(Some(letter?).filter(|letter| !letter.is_ascii_whitespace()));
                let enough = letters.len() / 4 * 3 >= buffer.len() || letters.ends_with(b"=");
                if letters.len() % 4 == 0 && enough {
                    break;
                }
            }
            let end = letters.iter().position(|&letter| letter == b'<').unwrap_or(letters.len());
            let decoded = base64::engine::general_purpose::STANDARD.decode(&letters[..end]);
            self.decoded = decoded.map_err(std::io::Error::other)?;
        }
        let count = self.decoded.len().min(buffer.len());
        buffer[..count].copy_from_slice(self.decoded.drain(..count).as_slice());
        Ok(count)
    }
}

/// How a file stores its arrays.
struct Encoding<'p> {
    path: &'p Path,
    big_endian: bool,
    /// The type of the sizes before an array's values.
    sizes: SampleType,
    compressed: bool,
    /// Where the appended arrays start, and whether they are base64.
    appended: (u64, bool),
}

impl Encoding<'_> {
    fn array(&self, array: Node<'_, '_>, shape: [usize; 3]) -> Result<(SampleType, Vec<u8>)> {
        let kind = array.attribute("type").unwrap_or_default();
        let sample = SampleType::named(&kind.to_lowercase(), self.big_endian)
            .ok_or_else(|| Error::new("unsupported", format!("its type \"{kind}\" cannot be read")))?;
        let text = array.children().filter_map(|node| node.text().filter(|_| node.is_text())).collect::<String>();
        let mut source: Box<dyn Read> = match array.attribute("format") {
            Some("ascii") => {
                let values: Option<Vec<f64>> = text.split_whitespace().map(|word| word.parse().ok()).collect();
                let bytes = sample.store(&values.ok_or_else(|| damaged("a value is not a number"))?);
                return Ok((sample, sample.read_all(shape, &bytes[..])?));
            }
            Some("binary") => Box::new(Base64 { text: text.as_bytes(), decoded: Vec::new() }),
            _ => {
                let offset = array.attribute("offset").and_then(|it| it.trim().parse::<u64>().ok());
                let offset = offset.and_then(|offset| offset.checked_add(self.appended.0));
                let mut file = open(self.path)?;
                offset
                    .and_then(|at| file.seek(SeekFrom::Start(at)).ok())
                    .ok_or_else(|| damaged("an offset is wrong"))?;
                if self.appended.1 { Box::new(Base64 { text: file, decoded: Vec::new() }) } else { Box::new(file) }
            }
        };
        let length = sample.length(shape)?;
        let mut sizes = |count: usize| -> Result<Vec<u64>> {
            Ok(self.sizes.values(&self.sizes.read_all([count, 1, 1], &mut source)?).map(|size| size as u64).collect())
        };
        if !self.compressed {
            if sizes(1)? != [length as u64] {
                return Err(damaged("an array's length does not fit the extent"));
            }
            return Ok((sample, sample.read_all(shape, source)?));
        }
        let (blocks, mut bytes, mut block) = (sizes(3)?[0] as usize, Vec::new(), Vec::new());
        for size in sizes(blocks)? {
            block.clear();
            let room = (length - bytes.len()) as u64;
            let read = source.by_ref().take(size).read_to_end(&mut block);
            read.and_then(|_| ZlibDecoder::new(&block[..]).take(room).read_to_end(&mut bytes))
                .map_err(|cause| damaged(&cause.to_string()))?;
        }
        if bytes.len() == length { Ok((sample, bytes)) } else { Err(damaged("an array is too short")) }
    }
}

/// The XML of a file, closed where its appended arrays start, and the place of that.
fn read_xml(path: &Path) -> Result<(String, u64)> {
    let (mut file, mut text, mut elements) = (open(path)?.take(MAX_TEXT_BYTES), Vec::new(), 0);
    let failed = |cause| Error::io("read", path, &cause);
    loop {
        let start = text.len();
        if file.read_until(b'>', &mut text).map_err(failed)? == 0 {
            return Ok((String::from_utf8(text).map_err(|_| mistaken(path, KIND))?, 0));
        }
        let tags = || text[start..].split(|&byte| byte == b'<').skip(1);
        elements += tags().filter(|tag| !tag.starts_with(b"/")).count();
        if !text.trim_ascii_start().starts_with(b"<") && !text.starts_with(b"\xef\xbb\xbf<") {
            return Err(mistaken(path, KIND));
        } else if elements > MAX_ELEMENTS {
            return Err(Error::new("limit", format!("it has more than {MAX_ELEMENTS} XML elements")));
        } else if tags().any(|tag| tag.starts_with(b"AppendedData")) {
            let appended = (text.len() + file.skip_until(b'_').map_err(failed)?) as u64;
            return Ok((String::from_utf8_lossy(&text).into_owned() + "</AppendedData></VTKFile>", appended));
        }
    }
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// The arrays of single numbers in a piece's `section`, the active one first.
fn scalars<'a, 'i>(piece: Node<'a, 'i>, section: &'static str) -> Vec<Node<'a, 'i>> {
    let mut arrays: Vec<Node> = children(piece, section).flat_map(|data| children(data, "DataArray")).collect();
    arrays.retain(|array| array.attribute("NumberOfComponents").is_none_or(|count| count == "1"));
    arrays.sort_by_key(|array| array.attribute("Name") != array.parent().and_then(|data| data.attribute("Scalars")));
    arrays
}

pub fn read(path: &Path, wanted: Option<Field>) -> Result<Stored> {
    let (text, appended) = read_xml(path)?;
    let document = Document::parse_with_options(&text, ParsingOptions::default());
    let document = document
        .map_err(|cause| if text.contains("<VTKFile") { damaged(&cause.to_string()) } else { mistaken(path, KIND) })?;
    let root = document.root_element();
    let data = children(root, "ImageData")
        .chain(children(root, "RectilinearGrid"))
        .next()
        .ok_or_else(|| mistaken(path, KIND))?;
    let unsupported = |what: String| Err(Error::new("unsupported", what));
    let [piece] = children(data, "Piece").collect::<Vec<_>>()[..] else {
        return unsupported("it is not in one piece".into());
    };
    let compressor = root.attribute("compressor").unwrap_or_default();
    if !["", "vtkZLibDataCompressor"].contains(&compressor) {
        return unsupported(format!("it is compressed with {compressor}; only zlib can be read"));
    }
    let big_endian = root.attribute("byte_order") == Some("BigEndian");
    let sizes = SampleType::named(&root.attribute("header_type").unwrap_or("UInt32").to_lowercase(), big_endian);
    let sizes = sizes.ok_or_else(|| damaged("its header_type is unknown"))?;
    let base64 = children(root, "AppendedData").any(|node| node.attribute("encoding") == Some("base64"));
    let encoding =
        Encoding { path, big_endian, sizes, compressed: !compressor.is_empty(), appended: (appended, base64) };

    let extent: [i32; 6] = piece.attribute("Extent").and_then(numbers).ok_or_else(|| damaged("it has no extent"))?;
    let (is_image, cells) = (data.has_tag_name("ImageData"), scalars(piece, "CellData"));
    let at_points = is_image && cells.is_empty();
    let arrays = if at_points { scalars(piece, "PointData") } else { cells };
    let shape = [0, 2, 4].map(|at| extent[at + 1].saturating_sub(extent[at]).max(0) as usize + usize::from(at_points));
    let names: Vec<&str> = arrays.iter().map(|array| array.attribute("Name").unwrap_or_default()).collect();
    let place = pick(&names, wanted)?;
    let (sample, bytes) = encoding.array(arrays[place], shape)?;
    let stored = Stored::new(sample, bytes, shape).named(names[place]);
    if !is_image {
        let axes = scalars(piece, "Coordinates").into_iter().zip(shape).map(|(axis, side)| {
            encoding.array(axis, [side + 1, 1, 1]).map(|(sample, bytes)| sample.values(&bytes).collect())
        });
        let edges = axes.collect::<Result<Vec<Vec<f64>>>>()?.try_into();
        return Ok(stored.between(edges.map_err(|_| damaged("it lacks coordinates"))?));
    }
    let turn = data.attribute("Direction").and_then(numbers).map(|numbers| DMat3::from_cols_array(&numbers));
    if turn.is_some_and(|turn| !turn.abs_diff_eq(DMat3::IDENTITY, 1e-6)) {
        return unsupported("its axes do not run along +x, +y and +z".into());
    }
    let vector = |name, default| data.attribute(name).and_then(numbers).map_or(default, DVec3::from);
    let first = DVec3::from([0, 2, 4].map(|at| f64::from(extent[at]) - if at_points { 0.5 } else { 0.0 }));
    let size = vector("Spacing", DVec3::ONE);
    Ok(stored.at(Layout { origin: vector("Origin", DVec3::ZERO) + first * size, size, shape }))
}
