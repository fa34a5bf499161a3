//! What each kind of entity draws.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use super::records::Record;
use super::strokes::Stroke;
use crate::{Mesh, Result};

/// The flags of a `POLYLINE`.
const CLOSED: i64 = 1;
const SPATIAL: i64 = 8;
const GRID: i64 = 16;
const CLOSED_ACROSS: i64 = 32;
const FACES: i64 = 64;
/// The flags of a `VERTEX`.
const CONTROL_POINT: i64 = 16;
const MESH_VERTEX: i64 = 64;

pub enum Shape {
    Faces(Mesh),
    Strokes(Vec<Stroke>),
    /// Uses of a block, in rows and columns.
    Insert {
        block: String,
        first: DAffine3,
        steps: [DVec3; 2],
        counts: [usize; 2],
    },
}

/// The shape of an entity and the vertices that follow it, unless it is of a kind that is not read.
pub fn shape(entity: &Record, vertices: &[Record], note: &mut impl FnMut(&str)) -> Result<Option<Shape>> {
    let (at, frame) = (|code: u16| entity.point(code, DVec3::ZERO), frame(entity)?);
    let flat = |strokes: Vec<Stroke>| Shape::Strokes(strokes.into_iter().map(|it| it.moved(&frame)).collect());
    let (flags, thickness) = (|| entity.integer(70), entity.number(39, 0.0)?);
    let shape = match &*entity.kind {
        "3DFACE" => {
            let corners = vec![at(10)?, at(11)?, at(12)?, entity.point(13, at(12)?)?];
            Shape::Faces(polygons(corners, [vec![0, 1, 2, 3]]))
        }
        "SOLID" | "TRACE" => {
            let corners = [at(10)?, at(11)?, entity.point(13, at(12)?)?, at(12)?];
            let lifted = [0.0, thickness].into_iter().flat_map(|height| corners.map(|it| it + DVec3::Z * height));
            let faces = [[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];
            let faces = faces.into_iter().map(Vec::from).take(if thickness == 0.0 { 1 } else { 6 });
            Shape::Faces(polygons(lifted.map(|point| frame.transform_point3(point)).collect(), faces))
        }
        "POLYLINE" if flags()? & FACES != 0 => Shape::Faces(listed_faces(vertices)?),
        "POLYLINE" if flags()? & GRID != 0 => Shape::Faces(grid(entity, vertices)?),
        "MESH" => {
            (entity.integer(91)? > 0).then(|| note("MESH (its smoothing)"));
            Shape::Faces(mesh(entity)?)
        }
        "POLYLINE" if flags()? & SPATIAL != 0 => Shape::Strokes(sides(&drawn(vertices)?, flags()?)),
        "POLYLINE" | "LWPOLYLINE" => {
            let (points, height) = match &*entity.kind {
                "POLYLINE" => (drawn(vertices)?, at(10)?.z),
                _ => (entity.points(10, Some(42))?, entity.number(38, 0.0)?),
            };
            flat(sides(&Vec::from_iter(points.into_iter().map(|(it, bulge)| (it.with_z(height), bulge))), flags()?))
        }
        "LINE" => Shape::Strokes(vec![Stroke::Line([at(10)?, at(11)?])]),
        "CIRCLE" | "ARC" => {
            let (radius, angles) = (entity.number(40, 0.0)?, [entity.number(50, 0.0)?, entity.number(51, 360.0)?]);
            flat(vec![conic(at(10)?, [DVec3::X * radius, DVec3::Y * radius], angles.map(f64::to_radians))])
        }
        "ELLIPSE" => {
            let axes = [at(11)?, frame.z_axis.cross(at(11)?) * entity.number(40, 1.0)?];
            Shape::Strokes(vec![conic(at(10)?, axes, [entity.number(41, 0.0)?, entity.number(42, TAU)?])])
        }
        "SPLINE" => {
            let points: Vec<DVec3> = entity.points(10, None)?.into_iter().map(|(point, _)| point).collect();
            let (degree, knots, weights) = (entity.integer(71)?, entity.numbers(40)?, entity.numbers(41)?);
            let order = degree.clamp(1, 63) as usize + 1;
            if points.is_empty() {
                note("SPLINE (with no control points)");
                return Ok(Some(Shape::Strokes(Vec::new())));
            } else if knots.len() != points.len() + order || ![0, points.len()].contains(&weights.len()) {
                return Err(entity.fault("has knots or weights that do not fit its control points"));
            }
            Shape::Strokes(vec![Stroke::Spline { order: order as u32, knots, points, weights }])
        }
        "INSERT" => {
            let turn = DAffine3::from_rotation_z(entity.number(50, 0.0)?.to_radians());
            let place = frame * DAffine3::from_translation(at(10)?) * turn;
            let scale = DVec3::new(entity.number(41, 1.0)?, entity.number(42, 1.0)?, entity.number(43, 1.0)?);
            Shape::Insert {
                block: entity.text(2).to_uppercase(),
                first: place * DAffine3::from_scale(scale),
                steps: [place.x_axis * entity.number(44, 0.0)?, place.y_axis * entity.number(45, 0.0)?],
                counts: [flags()?, entity.integer(71)?].map(|count| count.max(1) as usize),
            }
        }
        _ => return Ok(None),
    };
    if thickness != 0.0 && matches!(shape, Shape::Strokes(_)) {
        note(&format!("{} (its thickness)", entity.kind));
    }
    Ok(Some(shape))
}

/// The axes that DXF derives from the direction in which an entity is extruded.
fn frame(entity: &Record) -> Result<DAffine3> {
    let z = entity.point(210, DVec3::Z)?.normalize_or(DVec3::Z);
    let x = if z.truncate().abs().max_element() < 1.0 / 64.0 { DVec3::Y } else { DVec3::Z }.cross(z).normalize();
    Ok(DAffine3::from_cols(x, z.cross(x), z, DVec3::ZERO))
}

fn conic(center: DVec3, axes: [DVec3; 2], [start, end]: [f64; 2]) -> Stroke {
    let sweep = (end - start).rem_euclid(TAU);
    Stroke::Conic { center, axes, start, sweep: if sweep > 1e-9 || end == start { sweep } else { TAU } }
}

/// The places and bulges of the vertices that a polyline passes through.
fn drawn(vertices: &[Record]) -> Result<Vec<(DVec3, f64)>> {
    let mut points = Vec::new();
    for vertex in vertices {
        if vertex.integer(70)? & CONTROL_POINT == 0 {
            points.push((vertex.point(10, DVec3::ZERO)?, vertex.number(42, 0.0)?));
        }
    }
    Ok(points)
}

fn sides(points: &[(DVec3, f64)], flags: i64) -> Vec<Stroke> {
    let ends = points.iter().skip(1).chain(points.first().filter(|_| flags & CLOSED != 0));
    points.iter().zip(ends).map(|(&(from, bulge), &(to, _))| Stroke::side(from, to, bulge)).collect()
}

/// A corner may repeat the one before it.
fn polygons(vertices: Vec<DVec3>, faces: impl IntoIterator<Item = Vec<u32>>) -> Mesh {
    let mut mesh = Mesh { vertices, faces: Vec::new() };
    for mut corners in faces {
        corners.dedup_by_key(|corner| mesh.vertices[*corner as usize]);
        mesh.add_polygon(&corners);
    }
    mesh
}

/// A polyface mesh: vertices, and faces that number them from 1, with a minus where an edge is not drawn.
fn listed_faces(records: &[Record]) -> Result<Mesh> {
    let (mut vertices, mut faces) = (Vec::new(), Vec::new());
    for record in records {
        match record.integer(70)? & MESH_VERTEX != 0 || record.integer(71)? == 0 {
            true => vertices.push(record.point(10, DVec3::ZERO)?),
            false => faces.push(record),
        }
    }
    let corners = |face: &Record| {
        let numbers = (71..=74).map(|code| face.integer(code).map(i64::unsigned_abs)).collect::<Result<Vec<_>>>()?;
        match numbers.iter().find(|&&number| number > vertices.len() as u64) {
            Some(number) => Err(face.fault(format_args!("uses vertex {number}, but there are {}", vertices.len()))),
            None => Ok(numbers.into_iter().take_while(|&number| number > 0).map(|it| it as u32 - 1).collect()),
        }
    };
    let faces = faces.into_iter().map(corners).collect::<Result<Vec<_>>>()?;
    Ok(polygons(vertices, faces))
}

/// A polygon mesh: rows of vertices, or those of a smooth surface that was fitted to them.
fn grid(entity: &Record, records: &[Record]) -> Result<Mesh> {
    let (vertices, flags) = (Vec::from_iter(drawn(records)?.into_iter().map(|(point, _)| point)), entity.integer(70)?);
    let code = if vertices.len() < records.len() { 73 } else { 71 };
    let [rows, columns] = [entity.integer(code)?, entity.integer(code + 1)?].map(|count| count.max(1) as usize);
    if rows.checked_mul(columns) != Some(vertices.len()) {
        return Err(entity.fault(format_args!("has {} vertices, not {rows} rows of {columns}", vertices.len())));
    }
    let spans = |count: usize, closed: i64| 0..count - usize::from(flags & closed == 0);
    let cells = spans(rows, CLOSED).flat_map(|row| spans(columns, CLOSED_ACROSS).map(move |column| (row, column)));
    let corner = |row: usize, column: usize| (row % rows * columns + column % columns) as u32;
    let quad = |(i, j)| vec![corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
    Ok(polygons(vertices, cells.map(quad)))
}

/// After the code 93 and up to the next that is not 90, each face is its count of corners and their numbers from 0.
fn mesh(entity: &Record) -> Result<Mesh> {
    let vertices: Vec<DVec3> = entity.points(10, None)?.into_iter().map(|(point, _)| point).collect();
    let listed = entity.pairs.iter().skip_while(|pair| pair.0 != 93).skip(1).take_while(|pair| pair.0 == 90);
    let listed = listed.take(entity.integer(93)?.max(0) as usize).map(|pair| entity.parse(&pair.1));
    let (numbers, mut faces) = (listed.collect::<Result<Vec<f64>>>()?, Vec::new());
    let (mut rest, known) = (&numbers[..], 0.0..vertices.len() as f64);
    while let Some(&count) = rest.split_off_first() {
        let corners = rest.split_off(..count as usize).filter(|corners| corners.iter().all(|it| known.contains(it)));
        let corners = corners.ok_or_else(|| entity.fault("has a face that is cut short or uses no known vertex"))?;
        faces.push(corners.iter().map(|&corner| corner as u32).collect());
    }
    Ok(polygons(vertices, faces))
}
