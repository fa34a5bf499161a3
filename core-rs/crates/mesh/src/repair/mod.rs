//! From the parts of a file to solids. Shells that are closed are left as they are. The rest lose their repeats, are
//! stitched, wound alike and closed; then cavities are told from shells that are inside out.

mod close;
mod holes;
mod orient;
mod repeats;
mod rim;
mod shells;
mod stitch;
mod tangles;
mod topology;
mod winding;

use billet_solid::Bounds;
use rayon::prelude::*;

use self::shells::{Nested, Shell, assemble, joined_at_vertices, nest};
use self::stitch::{Reaches, conform, stitch};
pub(crate) use self::topology::is_closed;
use self::topology::pieces;
use crate::faults::{Fault, Faults};
use crate::{Contents, Face, Mesh, Part};

/// As shares of the mesh's size: the first reach of stitching, the widest crack within one patch that it joins, and the
/// widest between two patches.
const FIRST_REACH: f64 = 6e-7;
const CRACK: f64 = 1e-5;
const SEAM: f64 = 1e-3;
/// Up to this many faces, every edge is searched for T-junctions, and not only the loose ones.
const FEW_FACES: usize = 300_000;

/// One thing, made of closed meshes that face outwards. They may overlap, and stand for their union.
#[derive(Clone, Debug)]
pub struct Body {
    /// It may be empty.
    pub name: String,
    /// Each has one outer shell, and any cavities in it.
    pub solids: Vec<Mesh>,
}

/// A mended solid, with the part that it came from.
struct Solid {
    part: usize,
    mesh: Mesh,
    was_turned: bool,
    inside_out: usize,
}

/// Makes a body of each part, and at most one warning, which says what was mended. If a part is open, the parts may be
/// patches of one surface, so they become one body.
pub fn solidify(Contents { mut parts, mut faults }: Contents) -> (Vec<Body>, Vec<String>) {
    parts.retain(|part| !part.mesh.faces.is_empty());
    if parts.len() > 1 && !parts.iter().all(|part| is_closed(&part.mesh.faces)) {
        let mut mesh = Mesh::default();
        parts.iter().for_each(|part| mesh.append(&part.mesh));
        parts = vec![Part { name: String::new(), mesh: mesh.extract(&mesh.faces) }];
    }
    let (names, meshes): (Vec<String>, Vec<Mesh>) = parts.into_iter().map(|part| (part.name, part.mesh)).unzip();
    let (solids, mut found): (Vec<Vec<Solid>>, Vec<Faults>) = meshes.into_par_iter().enumerate().map(mend).unzip();
    let mut solids: Vec<Solid> = solids.into_iter().flatten().collect();
    if names.len() > 1 && solids.iter().any(|solid| solid.was_turned != solids[0].was_turned) {
        hollow_out(&mut solids, &mut found);
    }
    let mut bodies: Vec<Body> = names.into_iter().map(|name| Body { name, solids: Vec::new() }).collect();
    for Solid { part, mesh, inside_out, .. } in solids {
        found[part].add(Fault::InsideOut, inside_out);
        bodies[part].solids.extend((!mesh.faces.is_empty()).then_some(mesh));
    }
    found.iter().for_each(|found| faults.merge(found));
    let at_fault = bodies.iter().zip(&found).filter(|(_, found)| bodies.len() > 1 && !found.is_empty());
    let warning = faults.describe(&at_fault.map(|(body, _)| body.name.clone()).collect::<Vec<_>>());
    bodies.retain(|body| !body.solids.is_empty());
    (bodies, Vec::from_iter(warning))
}

impl Mesh {
    /// Mends the triangles of one body into closed meshes that face outwards and stand for their union.
    pub fn into_solids(self) -> (Vec<Self>, Faults) {
        let (solids, mut faults) = mend((0, self.extract(&self.faces)));
        solids.iter().for_each(|solid| faults.add(Fault::InsideOut, solid.inside_out));
        (solids.into_iter().map(|solid| solid.mesh).filter(|mesh| !mesh.faces.is_empty()).collect(), faults)
    }

    /// Winds all faces counter-clockwise from outside, as far as a mesh in this state has an outside.
    pub fn face_outwards(&mut self) {
        *self = self.extract(&self.faces);
        orient::orient(self, 0.0);
        self.faces = assemble(self, joined_at_vertices(self)).into_iter().flat_map(|solid| solid.faces).collect();
    }
}

fn mend((part, mut mesh): (usize, Mesh)) -> (Vec<Solid>, Faults) {
    let (mut faults, mut shells, mut doubtful) = (Faults::default(), Vec::new(), Vec::new());
    for piece in pieces(&mesh) {
        if !piece.closed || (piece.patches.len() > 1 && !tangles::overlaps(&mesh, &piece)) {
            doubtful.extend(piece.patches.into_iter().flatten());
            continue;
        }
        // A flat surface that is stored with both its sides is closed.
        match Shell::new(&mesh, piece.into_faces()) {
            shell if shell.is_flat() => doubtful.extend(shell.faces),
            shell => shells.push(shell),
        }
    }
    let (plain, repaired) = (shells.len() == 1 && doubtful.is_empty(), !doubtful.is_empty());
    if repaired {
        let stored = std::mem::replace(&mut mesh.faces, doubtful.clone());
        shells.extend(repair(&mut mesh, &mut faults));
        shells::note_hollows(&mesh, &doubtful, &mut shells);
        mesh.faces = stored;
    }
    faults.add(Fault::Flat, shells.iter().filter(|shell| shell.is_flat()).count());
    let mut nested = assemble(&mesh, shells);
    if !plain && faults.is_empty() && nested.iter().all(|solid| solid.inside_out == 0) {
        // Nothing is wrong, so bodies that touch stay one solid, with the walls between them.
        let shells = joined_at_vertices(&mesh);
        faults.add(Fault::Flat, shells.iter().filter(|shell| shell.is_flat()).count());
        nested = assemble(&mesh, shells);
    }
    let uses_all = nested.len() == 1 && faults.is_empty();
    let solid = |Nested { faces, was_turned, inside_out }| {
        let mesh =
            if uses_all { Mesh { faces, vertices: std::mem::take(&mut mesh.vertices) } } else { mesh.extract(&faces) };
        Solid { part, mesh, was_turned, inside_out }
    };
    (nested.into_iter().map(solid).collect(), faults)
}

/// Makes closed shells of the faces. It adds vertices, and moves none.
fn repair(mesh: &mut Mesh, faults: &mut Faults) -> Vec<Shell> {
    let size = Bounds::of_points(mesh.faces.iter().flat_map(|&face| mesh.corners(face))).size().length();
    let mut two_sided = vec![false; mesh.vertices.len()];
    if mesh.faces.len() <= FEW_FACES && size.is_normal() && !is_closed(&mesh.faces) {
        conform(mesh, 4.0 * FIRST_REACH * size).report(faults);
    }
    repeats::drop_repeats(mesh, 4.0 * FIRST_REACH * size, &mut two_sided, faults);
    let mut flipped = orient::orient(mesh, 0.0);
    let done = stitch(
        mesh,
        Reaches { first: FIRST_REACH * size, growth: 4.0, own: CRACK * size, last: SEAM * size, slope: 0.1 },
    );
    done.report(faults);
    if done.reach > 0.0 {
        repeats::drop_repeats(mesh, done.reach / 4.0, &mut two_sided, faults);
        flipped += orient::orient(mesh, 2.0 * done.reach);
    }
    // Which copy of a two-sided face came first means nothing.
    faults.add(Fault::Flipped, if two_sided.contains(&true) { 0 } else { flipped });
    close::close(mesh, SEAM * size, faults);
    let is_two_sided = |face: &&Face| face.iter().all(|&vertex| two_sided.get(vertex as usize) == Some(&true));
    let shell = |piece| {
        let faces = tangles::untangle(mesh, piece, faults);
        let two_sided = 2 * faces.iter().filter(is_two_sided).count() > faces.len();
        let mut shell = Shell::new(mesh, faces);
        (shell.two_sided, shell.repaired) = (two_sided, true);
        shell
    };
    pieces(mesh).into_iter().map(shell).collect()
}

/// Makes each solid that lies inside one of another part, and was wound the other way, a cavity of that one.
fn hollow_out(solids: &mut [Solid], faults: &mut [Faults]) {
    let shell = |(index, solid): (usize, &Solid)| {
        let mut shell = Shell::new(&solid.mesh, solid.mesh.faces.clone());
        shell.was_turned = solid.was_turned;
        (index, shell)
    };
    let filled = solids.iter().enumerate().filter(|(_, solid)| !solid.mesh.faces.is_empty());
    let mut shells: Vec<(usize, Shell)> = filled.map(shell).collect();
    shells.sort_by(|a, b| b.1.volume.total_cmp(&a.1.volume));
    let fates = nest(&shells.iter().map(|(index, shell)| (&solids[*index].mesh, shell)).collect::<Vec<_>>());
    for (&(index, _), host) in shells.iter().zip(fates).filter_map(|(shell, fate)| Some((shell, fate.host?))) {
        let mut cavity = std::mem::take(&mut solids[index].mesh);
        cavity.faces.iter_mut().for_each(|face| face.swap(1, 2));
        solids[shells[host].0].mesh.append(&cavity);
        solids[index].inside_out = 0;
        faults[solids[index].part].add(Fault::Cavity, 1);
    }
}
