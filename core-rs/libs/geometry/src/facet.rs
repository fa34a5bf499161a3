//! Models as closed meshes.

use std::path::PathBuf;

use billet_abi::{Call, Entry, Result, calls};
use billet_facet::{MeshOptions, Meshes};
use billet_trace::SceneOptions;
use glam::DVec3;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::database::with_database;

pub const CALLS: &[Entry] = calls![("facet.run", run), ("facet.hull", hull)];

#[derive(Deserialize, TS)]
struct FacetRequest {
    database: u64,
    objects: Vec<String>,
    scene: SceneOptions,
    options: MeshOptions,
    /// With none, the meshes come back as buffers.
    outputs: Vec<PathBuf>,
    threads: Option<usize>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct FacetRegion {
    path: String,
    color: Option<[u8; 3]>,
    triangle_count: usize,
    volume_mm3: f64,
    area_mm2: f64,
    traced: bool,
}

#[derive(Serialize, TS)]
struct FacetReport {
    /// Each with the number of its vertices.
    regions: Vec<(FacetRegion, usize)>,
    tolerance: f64,
    warnings: Vec<String>,
}

/// Vertices and triangles as the buffers of an answer.
pub fn buffers(vertices: impl IntoIterator<Item = DVec3>, triangles: &[[u32; 3]]) -> [Vec<u8>; 2] {
    [
        vertices.into_iter().flat_map(|point| point.to_array()).flat_map(f64::to_ne_bytes).collect(),
        triangles.iter().flatten().flat_map(|corner| corner.to_ne_bytes()).collect(),
    ]
}

/// The buffers are the vertices and the triangles of the convex hull of a stored mesh.
fn hull((handle, name): (u64, String), call: &mut Call) -> Result<()> {
    let points = with_database(handle, |database| crate::solids::mesh_named(database, &name))?.condensed().vertices;
    let hull = billet_facet::hull(&Vec::from_iter(points.into_iter().filter(|point| point.is_finite())));
    call.returned = buffers(hull.vertices, &hull.faces).into();
    Ok(())
}

/// The buffers are the vertices of all regions in turn, and their triangles.
fn run(request: FacetRequest, call: &mut Call) -> Result<FacetReport> {
    let (FacetRequest { database, objects, scene, options, outputs, .. }, control) =
        (&request, call.control(request.threads));
    outputs.iter().try_for_each(|path| billet_facet::check_output(path))?;
    let all = with_database(*database, |database| Meshes::new(database, objects, *scene, *options, &control))?;
    outputs.iter().try_for_each(|path| control.check().and_then(|()| billet_facet::write(&all, path)))?;
    let (mut regions, mut vertices, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
    for region in &all.regions {
        let mesh = &all.meshes[region.mesh];
        if outputs.is_empty() {
            let [points, corners] = buffers(all.vertices(region), &mesh.faces);
            vertices.extend(points);
            triangles.extend(corners);
        }
        let corners = mesh.faces.iter().map(|&face| mesh.corners(face));
        let facts = FacetRegion {
            path: region.path.clone(),
            color: region.color,
            triangle_count: mesh.faces.len(),
            volume_mm3: billet_solid::facets::volume(&mesh.vertices, &mesh.faces),
            area_mm2: corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum(),
            traced: region.traced,
        };
        regions.push((facts, mesh.vertices.len()));
    }
    call.returned = vec![vertices, triangles];
    Ok(FacetReport { regions, tolerance: all.tolerance, warnings: all.warnings })
}
