//! From the parts of a file to solids.

use billet_solid::Bounds;
use foldhash::HashSet;

use crate::shells::{Shell, assemble, shells};
use crate::{Mesh, Part, holes, orient, weld};

/// Open edges closer than this share of the mesh's size are taken for one.
const CRACK: f64 = 1e-5;

/// One thing, made of closed meshes that face outwards. They may overlap, and stand for their union.
#[derive(Clone, Debug)]
pub struct Body {
    /// It may be empty.
    pub name: String,
    /// Each has one outer shell, and any cavities in it.
    pub solids: Vec<Mesh>,
}

/// Makes a body of each part, and a warning for each kind of repair. If a part is open, the parts may be patches of
/// one surface, so they become one body.
pub fn solidify(mut parts: Vec<Part>) -> (Vec<Body>, Vec<String>) {
    parts.retain(|part| !part.mesh.faces.is_empty());
    if parts.len() > 1 && !parts.iter().all(|part| holes::is_closed(&part.mesh)) {
        let mut mesh = Mesh::default();
        parts.iter().for_each(|part| mesh.append(&part.mesh));
        parts = vec![Part { name: String::new(), mesh }];
    }
    let (several, mut warnings) = (parts.len() > 1, Vec::new());
    let body = |Part { name, mesh }| {
        let subject = if several { format!("the mesh \"{name}\"") } else { "the mesh".into() };
        let solids = mend(mesh, &mut |fault| warnings.push(format!("{subject} {fault}")));
        Body { name, solids }
    };
    (parts.into_iter().map(body).filter(|body| !body.solids.is_empty()).collect(), warnings)
}

fn mend(mut mesh: Mesh, warn: &mut impl FnMut(String)) -> Vec<Mesh> {
    let mut report = |count: usize, [one, several]: [&str; 2], remedy: &str| {
        if count > 0 {
            warn(format!("has {count} {}; {remedy}", if count == 1 { one } else { several }));
        }
    };
    let mut found = if holes::is_closed(&mesh) { shells(&mesh) } else { Vec::new() };
    // A surface stored with both its sides is closed, but flat.
    if found.iter().all(Shell::is_flat) {
        mesh = mesh.extract(&mesh.faces);
        let (rim, size) =
            (holes::rim_vertices(&mesh), Bounds::of_points(mesh.vertices.iter().copied()).size().length());
        report(weld::snap(&mut mesh, &rim, CRACK * size), ["vertex on a crack", "vertices on cracks"], "joined up");
        if !holes::is_closed(&mesh) || shells(&mesh).iter().all(Shell::is_flat) {
            report(drop_repeats(&mut mesh), ["repeated face", "repeated faces"], "left out");
            report(orient::orient(&mut mesh), ["flipped face", "flipped faces"], "turned over");
            report(holes::cap(&mut mesh), ["hole", "holes"], "capped, so check the result there");
        }
        found = shells(&mesh);
    }
    report(
        found.iter().filter(|shell| shell.is_flat()).count(),
        ["flat piece", "flat pieces"],
        "there is no volume in that",
    );
    let (solids, turned) = assemble(&mesh, &found);
    report(turned, ["shell with its faces flipped", "shells with their faces flipped"], "turned right side out");
    match <[_; 1]>::try_from(solids) {
        Ok([faces]) => vec![Mesh { faces, ..mesh }],
        Err(solids) => solids.iter().map(|faces| mesh.extract(faces)).collect(),
    }
}

fn drop_repeats(mesh: &mut Mesh) -> usize {
    let (before, mut seen) = (mesh.faces.len(), HashSet::default());
    mesh.faces.retain(|&face| {
        let mut vertices = face;
        vertices.sort_unstable();
        seen.insert(vertices)
    });
    before - mesh.faces.len()
}
