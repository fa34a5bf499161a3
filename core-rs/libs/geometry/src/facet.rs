//! Models as closed meshes.

use std::path::PathBuf;

use billet_abi::{Call, Entry, Result, calls};
use billet_facet::{MeshOptions, Meshes};
use billet_trace::SceneOptions;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::database::with_database;

pub const CALLS: &[Entry] = calls![("facet.run", run)];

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
            vertices.extend(all.vertices(region).flat_map(|point| point.to_array()).flat_map(f64::to_ne_bytes));
            triangles.extend(mesh.faces.iter().flatten().flat_map(|corner| corner.to_ne_bytes()));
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
