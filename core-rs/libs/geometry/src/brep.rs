//! The parts of a boundary solid.

use billet_abi::{Call, Entry, Result, calls};
use billet_brep::{Boundary, Curve, Edge, Face, Fineness, Tessellation};
use billet_format::{Database, Error};
use billet_solid::{Bounds, Solid};
use serde::Serialize;
use ts_rs::TS;

use crate::database::with_database;

pub const CALLS: &[Entry] = calls![("brep.parts", parts), ("brep.triangles", triangles)];

/// Vertices, edges and faces, which refer to each other by their indices.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct BrepParts {
    vertices: Vec<[f64; 3]>,
    edges: Vec<BrepEdge>,
    faces: Vec<BrepFace>,
    /// The edges that have a face on one side only.
    free_edges: Vec<u32>,
}

#[derive(Serialize, TS)]
struct BrepEdge {
    curve: &'static str,
    vertices: [u32; 2],
    /// Along it, from its start to its end.
    points: Vec<[f64; 3]>,
}

#[derive(Serialize, TS)]
struct BrepFace {
    surface: &'static str,
    flipped: bool,
    /// The edges of each loop, and whether it runs against each.
    loops: Vec<Vec<(u32, bool)>>,
}

fn boundary_named(database: &Database, name: &str) -> Result<Boundary> {
    let object = database.find(name)?;
    match (object.kind.word() == "brep").then(|| object.solid()).transpose()? {
        Some(Solid::Brep(brep)) => brep.data.boundary().cloned().map_err(|fault| Error::from(fault).about(name)),
        _ => Err(Error::invalid(format!("{name} is of type {}, not brep", object.kind.word()))),
    }
}

fn edge(edge: &Edge) -> BrepEdge {
    let (curve, steps) = match edge.curve {
        Curve::Line { .. } => ("line", 1),
        Curve::Ellipse { .. } => ("circle or ellipse", 48),
        _ => ("free-form", 8 * edge.breaks().len().clamp(2, 64)),
    };
    let points = (0..=steps).map(|step| edge.at(step as f64 / steps as f64).to_array()).collect();
    BrepEdge { curve, vertices: edge.vertices, points }
}

fn face(face: &Face) -> BrepFace {
    let loops = face.loops.iter().map(|chain| chain.iter().map(|used| (used.edge, used.reversed)).collect()).collect();
    BrepFace { surface: face.surface.kind(), flipped: face.flipped, loops }
}

fn parts((handle, name): (u64, String), _: &mut Call) -> Result<BrepParts> {
    let boundary = with_database(handle, |database| boundary_named(database, &name))?;
    Ok(BrepParts {
        vertices: boundary.vertices.iter().map(|point| point.to_array()).collect(),
        edges: boundary.edges.iter().map(edge).collect(),
        faces: boundary.faces.iter().map(face).collect(),
        free_edges: boundary.free_edges(),
    })
}

/// The faces that are asked for, or all, open or not. The tolerances are in millimetres, as a share of the diagonal,
/// and in degrees. The buffers are the vertices and the triangles.
fn triangles(
    (handle, name, faces, [chord, share, degrees]): (u64, String, Option<Vec<usize>>, [f64; 3]),
    call: &mut Call,
) -> Result<()> {
    let mut boundary = with_database(handle, |database| boundary_named(database, &name))?;
    let size = Bounds::of_points(boundary.edges.iter().flat_map(Edge::bounds)).size().length();
    if let Some(faces) = faces {
        boundary.faces = faces.iter().filter_map(|&face| boundary.faces.get(face).cloned()).collect();
    }
    let chord = [chord, share * size].into_iter().filter(|&it| it > 0.0).fold(f64::MAX, f64::min).max(1e-6);
    let made = boundary.tessellate(Fineness { chord, angle: degrees.max(0.1).to_radians() });
    let Tessellation { vertices, triangles } =
        made.map_err(|fault| Error::new("invalid-geometry", fault).about(name))?;
    call.returned = crate::facet::buffers(vertices, &triangles).into();
    Ok(())
}
