//! Meshes into and out of the library of booleans, and the union of many.

use billet_base::Control;
use billet_mesh::Mesh;
use billet_solid::Bounds;
use glam::DVec3;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error, MeshGL64};

use crate::offset::{DAMPING, offsets};

/// Part of a union, which meets no other part.
struct Piece {
    bounds: Bounds,
    form: Form,
}

enum Form {
    /// One term, which has needed no boolean.
    Plain(Mesh),
    United(Box<Manifold>),
}

pub fn import(mesh: &Mesh) -> Option<Manifold> {
    if mesh.faces.is_empty() {
        return Some(Manifold::empty());
    }
    let manifold = Manifold::from_mesh_gl64(&MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.vertices.iter().flat_map(DVec3::to_array).collect(),
        tri_verts: mesh.faces.iter().flatten().map(|&corner| corner.into()).collect(),
        ..MeshGL64::default()
    });
    (manifold.status() == Error::NoError).then_some(manifold)
}

/// The faces keep their numbers.
pub fn exported(manifold: &Manifold) -> Mesh {
    let inner = manifold.as_impl();
    let vertices = inner.vert_pos.iter().map(|point| DVec3::new(point.x, point.y, point.z)).collect();
    let corners = inner.halfedge.as_chunks::<3>().0.iter();
    Mesh { vertices, faces: corners.map(|sides| sides.each_ref().map(|side| side.start_vert as u32)).collect() }
}

/// The union of meshes that are each grown by `gap`. None if that fails or is cancelled.
pub fn grown_union(terms: &[Mesh], gap: f64, control: &Control) -> Option<Manifold> {
    let located = terms.iter().map(|mesh| (Bounds::of_points(mesh.vertices.iter().copied()).center(), mesh));
    together(pieces(&mut Vec::from_iter(located.filter(|(_, mesh)| !mesh.faces.is_empty())), gap, control)?)
}

/// Unites neighbours first, and only those whose boxes meet, so that terms which stand apart cost no boolean.
fn pieces(terms: &mut [(DVec3, &Mesh)], gap: f64, control: &Control) -> Option<Vec<Piece>> {
    control.check().ok()?;
    if terms.len() <= 1 {
        let grown = |&(_, mesh): &(DVec3, &Mesh)| {
            let steps = offsets(mesh, DAMPING, |_| gap);
            let vertices: Vec<DVec3> = mesh.vertices.iter().zip(steps).map(|(&point, step)| point + step).collect();
            let bounds = Bounds::of_points(vertices.iter().copied()).padded(gap);
            Piece { bounds, form: Form::Plain(Mesh { vertices, faces: mesh.faces.clone() }) }
        };
        return Some(terms.iter().map(grown).collect());
    }
    let axis = Bounds::of_points(terms.iter().map(|term| term.0)).size().max_position();
    terms.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = terms.split_at_mut(terms.len() / 2);
    let (low, high) = rayon::join(|| pieces(low, gap, control), || pieces(high, gap, control));
    let (mut apart, high) = (Vec::new(), high?);
    let low = meeting(low?, &high, &mut apart);
    let high = meeting(high, &low, &mut apart);
    if !low.is_empty() {
        let bounds = around(&low).union(around(&high));
        let united = together(low)?.union(&together(high)?);
        (united.status() == Error::NoError).then_some(())?;
        apart.push(Piece { bounds, form: Form::United(united.into()) });
    }
    Some(apart)
}

fn around(pieces: &[Piece]) -> Bounds {
    pieces.iter().fold(Bounds::EMPTY, |all, piece| all.union(piece.bounds))
}

/// The pieces whose boxes meet that of one of `others`. The rest go to `apart`.
fn meeting(pieces: Vec<Piece>, others: &[Piece], apart: &mut Vec<Piece>) -> Vec<Piece> {
    let (meets, all) = (|a: Bounds, b: Bounds| !a.intersection(b).is_empty(), around(&pieces));
    let near: Vec<Bounds> = others.iter().map(|other| other.bounds).filter(|&bounds| meets(bounds, all)).collect();
    let reach = near.iter().fold(Bounds::EMPTY, |all, &bounds| all.union(bounds));
    let is_met = |piece: &Piece| meets(piece.bounds, reach) && near.iter().any(|&bounds| meets(piece.bounds, bounds));
    let (met, rest): (Vec<_>, Vec<_>) = pieces.into_iter().partition(is_met);
    apart.extend(rest);
    met
}

fn together(pieces: Vec<Piece>) -> Option<Manifold> {
    let (mut plain, mut all) = (Mesh::default(), Vec::new());
    for piece in pieces {
        match piece.form {
            Form::Plain(mesh) => plain.append(&mesh),
            Form::United(united) => all.push(*united),
        }
    }
    if all.is_empty() || !plain.faces.is_empty() {
        all.push(import(&plain)?);
    }
    if all.len() == 1 { all.pop() } else { Some(Manifold::compose(&all)) }
}
