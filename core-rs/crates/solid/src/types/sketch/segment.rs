//! The curves of sketches and annotations, and their stored form.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use crate::SolidError;
use crate::codec::{Codec, Reader, Writer, malformed};
use crate::fields::{Kind, Schema};
use crate::mged::{lines, tidy};

/// One curve of a sketch or an annotation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SketchSegment {
    /// Its shape.
    #[serde(flatten)]
    pub curve: SketchCurve,
    /// Whether it is followed from its end to its start.
    #[serde(default)]
    pub reversed: bool,
}

/// The shape of a segment. Vertices are counted from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase", deny_unknown_fields)]
pub enum SketchCurve {
    /// A straight line.
    Line {
        /// The index of the first vertex.
        start: u32,
        /// The index of the last vertex.
        end: u32,
    },
    /// A circular arc, or a full circle.
    Arc {
        /// The index of the first vertex.
        start: u32,
        /// The index of the last vertex.
        end: u32,
        /// The radius. Zero or less makes a full circle about `end`, through `start`.
        radius: f64,
        /// Whether the centre is on the left, going from `start` to `end`.
        #[serde(default)]
        center_is_left: bool,
        /// Whether it runs clockwise.
        #[serde(default)]
        clockwise: bool,
    },
    /// A Bézier curve.
    Bezier {
        /// The indices of the control points; one more than the degree.
        points: Vec<u32>,
    },
    /// A NURBS curve.
    Nurbs {
        /// One more than the degree.
        order: u32,
        /// BRL-CAD's code for the kind of control point; odd if there are weights.
        point_type: u32,
        /// The knots.
        knots: Vec<f64>,
        /// The indices of the control points.
        points: Vec<u32>,
        /// One for each control point of a rational curve.
        #[serde(default)]
        weights: Vec<f64>,
    },
    /// A label, in annotations only.
    Text {
        /// The index of the vertex where it is placed.
        vertex: u32,
        /// 1 to 9: the bottom, middle and top rows, each left, centre, right.
        placement: u32,
        /// The words.
        text: String,
        /// The height of the letters.
        size: f64,
        /// The angle of the text in degrees.
        #[serde(default)]
        rotation: f64,
    },
}

impl Default for SketchSegment {
    fn default() -> Self {
        Self { curve: SketchCurve::Line { start: 0, end: 0 }, reversed: false }
    }
}

impl Kind for SketchSegment {
    type Value = Self;
    const SCHEMA: Schema = Schema::Plain("SketchSegment");
}

impl Codec for SketchCurve {
    fn read(reader: &mut Reader) -> Result<Self, SolidError> {
        Ok(match reader.bytes(4)? {
            b"lseg" => Self::Line { start: reader.read()?, end: reader.read()? },
            b"carc" => Self::Arc {
                start: reader.read()?,
                end: reader.read()?,
                clockwise: reader.read()?,
                center_is_left: reader.read()?,
                radius: reader.read()?,
            },
            b"bezi" => {
                let degree = reader.count()?;
                Self::Bezier { points: reader.list(degree + 1)? }
            }
            b"nurb" => {
                let [order, point_type] = reader.read::<[u32; 2]>()?;
                let (knots, points): (_, Vec<u32>) = (reader.read()?, reader.read()?);
                let weights = reader.list(if point_type % 2 == 1 { points.len() } else { 0 })?;
                Self::Nurbs { order, point_type, knots, points, weights }
            }
            b"tseg" => Self::Text {
                vertex: reader.read()?,
                placement: reader.read()?,
                text: reader.read()?,
                size: reader.read()?,
                rotation: reader.read()?,
            },
            tag => return Err(malformed(format!("\"{}\" is not a kind of segment", tag.escape_ascii()))),
        })
    }

    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Line { start, end } => writer.bytes(b"lseg").put(start).put(end),
            Self::Arc { start, end, radius, center_is_left, clockwise } => {
                writer.bytes(b"carc").put(start).put(end).put(clockwise).put(center_is_left).put(radius)
            }
            Self::Bezier { points } => writer.bytes(b"bezi").count(points.len().wrapping_sub(1)).list(points),
            Self::Nurbs { order, point_type, knots, points, weights } => {
                let count = if point_type % 2 == 1 { points.len() } else { 0 };
                let weights: Vec<f64> = (0..count).map(|i| weights.get(i).copied().unwrap_or(1.0)).collect();
                writer.bytes(b"nurb").put(order).put(point_type).put(knots).put(points).list(&weights)
            }
            Self::Text { vertex, placement, text, size, rotation } => {
                writer.bytes(b"tseg").put(vertex).put(placement).put(text).put(size).put(rotation)
            }
        };
    }
}

pub(crate) fn read_drawing(reader: &mut Reader) -> Result<(Vec<DVec2>, Vec<SketchSegment>), SolidError> {
    let (vertex_count, segment_count) = (reader.count()?, reader.count()?);
    let vertices = reader.list(vertex_count)?;
    let curves = reader.list(segment_count)?.into_iter();
    Ok((
        vertices,
        curves.zip(reader.list(segment_count)?).map(|(curve, reversed)| SketchSegment { curve, reversed }).collect(),
    ))
}

pub(crate) fn write_drawing(writer: &mut Writer, vertices: &[DVec2], segments: &[SketchSegment]) {
    writer.count(vertices.len()).count(segments.len()).list(vertices);
    segments.iter().for_each(|segment| segment.curve.write(writer));
    segments.iter().for_each(|segment| segment.reversed.write(writer));
}

/// The vertices and curves, as `l` lists them.
pub(crate) fn describe_drawing(vertices: &[DVec2], segments: &[SketchSegment]) -> String {
    let at = |index: &u32| match vertices.get(*index as usize) {
        Some(vertex) => format!("({} {})", tidy(vertex.x), tidy(vertex.y)),
        None => format!("vertex #{index}"),
    };
    let all = |points: &[u32]| points.iter().map(at).collect::<Vec<_>>().join(" ");
    let curves = lines(segments, |_, segment| match &segment.curve {
        SketchCurve::Line { start, end } => format!("\tLine segment {} <-> {}", at(start), at(end)),
        SketchCurve::Arc { start, end, radius: ..=0.0, .. } => {
            format!("\tFull Circle: center {}, point on circle {}", at(end), at(start))
        }
        SketchCurve::Arc { start, end, radius, center_is_left, clockwise } => {
            let (sense, side) =
                (if *clockwise { "" } else { "counter-" }, if *center_is_left { "left" } else { "right" });
            let (start, end, radius) = (at(start), at(end), tidy(*radius));
            format!(
                "\tCircular Arc: start {start}, end {end}, radius {radius}, {sense}clock-wise, center on the {side}"
            )
        }
        SketchCurve::Bezier { points } => format!("\tBezier segment: {}", all(points)),
        SketchCurve::Nurbs { points, .. } => format!("\tNURB Curve: {}", all(points)),
        SketchCurve::Text { vertex, text, size, .. } => {
            format!("\tLabel text: {text}, at {}, size {}", at(vertex), tidy(*size))
        }
    });
    let places: String = (0..vertices.len() as u32).map(|index| format!(" {index}-{}", at(&index))).collect();
    format!("Vertices:\n{places}\nCurve:\n{curves}")
}
