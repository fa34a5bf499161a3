//! PLY, as text or as binary of either byte order. Only positions, faces and strips count.

use std::io::{self, Write};

use glam::DVec3;

use crate::faults::Fault;
use crate::text::{self, Line, Numbers};
use crate::{Contents, Mesh, Part, Result, polygon};

/// Ends a strip of triangles.
const RESTART: u32 = u32::MAX;

/// A type of number: `i`, `u` or `f`, and its bytes.
type Scalar = (char, usize);

struct Property {
    name: String,
    /// The type of the count, if it is a list.
    count: Option<Scalar>,
    value: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

/// Where numbers come from.
enum Source<'a, L> {
    /// With `by_line`, each item has a line to itself.
    Text {
        lines: L,
        line: Line<'a>,
        by_line: bool,
    },
    Binary {
        bytes: &'a [u8],
        big_endian: bool,
    },
}

impl<'a, L: Iterator<Item = Line<'a>>> Source<'a, L> {
    #[inline]
    fn next(&mut self, (kind, size): Scalar, numbers: &mut Numbers) -> Result<f64> {
        match self {
            Self::Text { lines, line, by_line } => {
                if !*by_line && line.words.clone().next().is_none() {
                    *line = lines.next().ok_or("it is cut short")?;
                }
                numbers.real(line)
            }
            Self::Binary { bytes, big_endian } => {
                let number = bytes.split_off(..size).ok_or("it is cut short")?.iter();
                let push = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
                let word = if *big_endian { number.fold(0, push) } else { number.rev().fold(0, push) };
                Ok(match (kind, size) {
                    ('f', 4) => f32::from_bits(word as u32).into(),
                    ('f', _) => f64::from_bits(word),
                    ('i', _) => ((word << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
                    _ => word as f64,
                })
            }
        }
    }

    /// Goes to the start of an item.
    fn start(&mut self) -> Result<()> {
        if let Self::Text { lines, line, by_line: true } = self {
            *line = lines.next().ok_or("it is cut short")?;
        }
        Ok(())
    }

    /// Whether an item that has been read has left values on its line.
    fn has_extra(&mut self) -> bool {
        matches!(self, Self::Text { line, by_line: true, .. } if line.words.clone().next().is_some())
    }

    /// Whether numbers follow the last item of a text file.
    fn has_more(&mut self) -> bool {
        let Self::Text { lines, line, by_line } = self else { return false };
        let next = line.words.next().filter(|_| !*by_line).or_else(|| lines.next()?.words.next());
        next.is_some_and(|word| word.parse::<f64>().is_ok())
    }

    /// Says where the latest number, of item `index` of `element`, was.
    fn fault(&self, element: &Element, index: usize, fault: String) -> String {
        match self {
            Self::Text { line, .. } => line.fault(fault),
            Self::Binary { .. } => format!("{} {index}: {fault}", element.name),
        }
    }
}

fn scalar(line: &Line, name: &str) -> Result<Scalar> {
    Ok(match name {
        "char" | "int8" => ('i', 1),
        "uchar" | "uint8" => ('u', 1),
        "short" | "int16" => ('i', 2),
        "ushort" | "uint16" => ('u', 2),
        "int" | "int32" => ('i', 4),
        "uint" | "uint32" => ('u', 4),
        "float" | "float32" => ('f', 4),
        "double" | "float64" => ('f', 8),
        _ => return Err(line.fault(format_args!("\"{}\" is not a type of number", name.escape_debug()))),
    })
}

/// The format, the elements, and the header's last line.
fn read_header<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<(&'a str, Vec<Element>, Line<'a>)> {
    lines.next().filter(|line| line.words.clone().eq(["ply"])).ok_or("not a PLY file")?;
    let (mut format, mut elements) = ("", Vec::<Element>::new());
    for mut line in lines {
        let property = |name: &str, count, value| Property { name: name.into(), count, value };
        let words: Vec<&str> = line.words.by_ref().collect();
        match (&words[..], elements.last_mut()) {
            (["end_header"], _) => return Ok((format, elements, line)),
            (["format", name, ..], _) => format = name,
            (["element", name, count], _) => {
                let count = count.parse().map_err(|_| line.fault("the count of an element is not a whole number"))?;
                elements.push(Element { name: (*name).into(), count, properties: Vec::new() });
            }
            (["property", "list", count, value, name], Some(element)) => {
                element.properties.push(property(name, Some(scalar(&line, count)?), scalar(&line, value)?));
            }
            (["property", value, name], Some(element)) => {
                element.properties.push(property(name, None, scalar(&line, value)?))
            }
            (["element" | "property", ..], _) => return Err(line.fault("this is not a valid element or property")),
            _ => {}
        }
    }
    Err("its header has no end".into())
}

/// Reads a file, as one part.
pub fn read(file: &[u8]) -> Result<Contents> {
    let end = file
        .windows(11)
        .position(|bytes| matches!(bytes.split_first(), Some((b'\n' | b'\r', b"end_header"))))
        .map_or(file.len(), |at| at + 11);
    let (head, rest) = file.split_at(end);
    let binary = head.windows(14).any(|bytes| bytes == b"format binary_");
    let text = text::decode(if binary { head } else { file });
    let read = |by_line: bool| {
        let mut lines = text::lines(&text);
        let (format, elements, line) = read_header(&mut lines)?;
        // The values may start with what looks like a line feed, so the first line shows how lines end.
        let bytes = rest.get(if head.starts_with(b"ply\r\n") { 2 } else { 1 }..).unwrap_or_default();
        let mut source = match format {
            "ascii" => Source::Text { lines, line, by_line },
            "binary_little_endian" | "binary_big_endian" => {
                Source::Binary { bytes, big_endian: format.contains("big") }
            }
            _ => return Err(format!("\"{}\" is not a PLY format", format.escape_debug())),
        };
        let mut numbers = Numbers::default();
        let (mesh, has_more) = (read_elements(&elements, &mut source, &mut numbers)?, source.has_more());
        numbers.faults.add(Fault::Trailing, has_more.into());
        let part = Part { name: String::new(), mesh: mesh.extract(&mesh.faces) };
        Ok((Contents::new(vec![part], numbers.finish()?)?, has_more))
    };
    // Nearly every file has an item on each line. In one that does not, the values must be just those of the header.
    match read(true) {
        Err(fault) if !binary => read(false).ok().filter(|(_, has_more)| !has_more).ok_or(fault),
        found => found,
    }
    .map(|(contents, _)| contents)
}

fn read_elements<'a>(
    elements: &[Element],
    source: &mut Source<'a, impl Iterator<Item = Line<'a>>>,
    numbers: &mut Numbers,
) -> Result<Mesh> {
    let has_position =
        |element: &&Element| ["x", "y", "z"].iter().all(|axis| element.properties.iter().any(|it| it.name == *axis));
    let mut vertex_elements = elements.iter().filter(|element| element.name == "vertex");
    let vertices = vertex_elements.next().filter(has_position).ok_or("it has no vertices with x, y and z")?.count;
    let (mut mesh, mut corners, mut ends, mut strips) = (Mesh::default(), Vec::new(), vec![0], Vec::new());
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        let (is_face, is_strip) = (element.name == "face", element.name == "tristrips");
        for index in 0..element.count {
            let mut point = DVec3::ZERO;
            source.start()?;
            for Property { name, count, value } in &element.properties {
                let is_corner = (is_face || is_strip) && matches!(name.as_str(), "vertex_indices" | "vertex_index");
                let count = count.map_or(Ok(1.0), |count| source.next(count, numbers))? as usize;
                for _ in 0..count {
                    match (name.as_str(), source.next(*value, numbers)?) {
                        (_, vertex) if is_corner && (0.0..vertices as f64).contains(&vertex) => {
                            if is_strip { &mut strips } else { &mut corners }.push(vertex as u32);
                        }
                        (_, -1.0 | 4_294_967_295.0) if is_corner && is_strip => strips.push(RESTART),
                        (_, vertex) if is_corner => {
                            let fault = format!("a face uses vertex {vertex}, but there are {vertices}, from 0");
                            return Err(source.fault(element, index, fault));
                        }
                        ("x", x) => point.x = x,
                        ("y", y) => point.y = y,
                        ("z", z) => point.z = z,
                        _ => {}
                    }
                }
                if is_corner && is_face && count < 3 {
                    let loss = || source.fault(element, index, format!("a face has {count} vertices"));
                    numbers.faults.lose(Fault::FewCorners, loss);
                }
                ends.extend((is_corner && is_face).then_some(corners.len()));
                strips.extend((is_corner && is_strip).then_some(RESTART));
            }
            numbers.faults.add(Fault::ExtraValues, source.has_extra().into());
            if element.name == "vertex" {
                if !point.is_finite() {
                    let loss = || source.fault(element, index, "a coordinate is not finite".into());
                    numbers.faults.lose(Fault::NotFinite, loss);
                }
                mesh.vertices.push(point);
            }
        }
    }
    ends.windows(2).for_each(|range| mesh.add_polygon(&corners[range[0]..range[1]]));
    mesh.faces.extend(strips.split(|&corner| corner == RESTART).flat_map(polygon::strip));
    Ok(mesh)
}

/// Writes a binary file in double precision. It cannot keep the parts apart.
pub fn write(parts: &[Part], out: &mut dyn Write) -> io::Result<()> {
    let mut mesh = Mesh::default();
    parts.iter().for_each(|part| mesh.append(&part.mesh));
    write!(
        out,
        "ply\nformat binary_little_endian 1.0\ncomment Billet, in millimetres\nelement vertex {}\nproperty double x\n\
         property double y\nproperty double z\nelement face {}\nproperty list uchar int vertex_indices\nend_header\n",
        mesh.vertices.len(),
        mesh.faces.len()
    )?;
    mesh.vertices.iter().try_for_each(|point| out.write_all(point.to_array().map(f64::to_le_bytes).as_flattened()))?;
    mesh.faces.iter().try_for_each(|face| {
        out.write_all(&[3]).and_then(|()| out.write_all(face.map(u32::to_le_bytes).as_flattened()))
    })
}
