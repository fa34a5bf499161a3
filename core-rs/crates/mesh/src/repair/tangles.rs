//! Closed pieces in which several bodies share edges. The winding number on each side of a patch says what it bounds.

use billet_solid::Bounds;

use super::topology::{Piece, is_closed};
use super::winding::{Winding, spot};
use crate::faults::{Fault, Faults};
use crate::{Face, Mesh};

/// How far from a patch its sides are tried, as a share of the piece's size.
const STEP: f64 = 1e-5;
/// Enough patches to find an overlap by.
const TRIED: usize = 2048;

/// The winding numbers in front of and behind every `stride`th patch.
fn sides(mesh: &Mesh, piece: &Piece, stride: usize) -> Vec<[i32; 2]> {
    let faces = piece.patches.concat();
    let step = STEP * Bounds::of_points(faces.iter().flat_map(|&face| mesh.corners(face))).size().length();
    let winding = Winding::new(mesh, &faces);
    let of_patch = |patch: &Vec<Face>| {
        let largest = patch.iter().max_by(|&&a, &&b| mesh.area(&[a]).total_cmp(&mesh.area(&[b])))?;
        let (point, normal) = spot(mesh, *largest);
        Some([step, -step].map(|step| winding.at(point + normal * step)))
    };
    piece.patches.iter().step_by(stride).filter_map(of_patch).collect()
}

/// Whether the piece is bodies that are wound alike and overlap. The faces that they share are then no repeats.
pub fn overlaps(mesh: &Mesh, piece: &Piece) -> bool {
    let found = sides(mesh, piece, piece.patches.len().div_ceil(TRIED));
    let has = |number: i32| found.as_flattened().contains(&number);
    [1, -1].into_iter().any(|sign| has(sign) && has(2 * sign) && !has(-sign))
}

/// The faces of a closed piece. If some of its bodies are inside out, it becomes the surface of all that it winds
/// around, either way.
pub fn untangle(mesh: &Mesh, piece: Piece, faults: &mut Faults) -> Vec<Face> {
    let found = if piece.patches.len() > 1 { sides(mesh, &piece, 1) } else { Vec::new() };
    if ![1, -1].into_iter().all(|sign| found.as_flattened().iter().any(|number| number.signum() == sign)) {
        return piece.into_faces();
    }
    let (mut faces, mut flipped) = (Vec::new(), 0);
    for (patch, [front, back]) in piece.patches.iter().zip(found) {
        if front == 0 && back != 0 {
            faces.extend(patch);
        } else if front != 0 && back == 0 {
            faces.extend(patch.iter().map(|&[a, b, c]| [a, c, b]));
            flipped += patch.len();
        }
    }
    if faces.is_empty() || !is_closed(&faces) {
        faults.add(Fault::Tangled, 1);
        return piece.into_faces();
    }
    faults.add(Fault::Flipped, flipped.max(1));
    faces
}
