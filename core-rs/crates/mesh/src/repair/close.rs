//! Closing what stitching leaves open, so that the solid is what the generalized winding number says.
//!
//! The faces and any filling together have a whole winding number, so the faces alone have that number less the
//! filling's. A filling therefore agrees with the faces wherever its own winding number is under ½. Two are tried: a cap
//! on each loop, and bridges between the patches with caps on the rest. Where they differ, the winding number chooses.

use billet_solid::Bounds;

use super::holes::{Cap, caps};
use super::orient::orient;
use super::stitch::{Reaches, stitch};
use super::topology::{Edges, grouped, joined_vertices};
use super::winding::{generalized, spots};
use crate::faults::{Fault, Faults};
use crate::{Face, Mesh};

/// A patch whose caps have less than this share of its area is a body with holes, and is not bridged.
const FRAGMENT: f64 = 0.1;
/// The widest gap that is bridged, as a share of the size of the fragments.
const WIDEST: f64 = 0.1;
/// How many solid angles may be spent on one choice, and the fewest and most points that it rests on.
const ANGLES: usize = 10_000_000;
const POINTS: [usize; 2] = [8, 64];

/// Closes a mesh whose patches are each wound one way. A hole narrower than `narrow` is only a gap.
pub fn close(mesh: &mut Mesh, narrow: f64, faults: &mut Faults) {
    let mut found = caps(mesh);
    if !found.is_empty() && bridge(mesh, &found, narrow, faults) {
        found = caps(mesh);
    }
    for Cap { faces, width } in found {
        faults.add(if width < narrow { Fault::Gap } else { Fault::Hole }, 1);
        mesh.faces.extend(faces);
    }
}

/// Bridges the gaps between fragments where that is the better filling, and says whether it was anywhere.
fn bridge(mesh: &mut Mesh, apart: &[Cap], narrow: f64, faults: &mut Faults) -> bool {
    let Some((fragments, mut faces)) = fragments(mesh, apart) else { return false };
    let size = Bounds::of_points(fragments.iter().flat_map(|&face| mesh.corners(face))).size().length();
    let mut trial = Mesh { vertices: mesh.vertices.clone(), faces: fragments.clone() };
    add_skirts(&mut trial);
    stitch(
        &mut trial,
        Reaches { first: narrow.min(size * WIDEST), growth: 2.0, own: size, last: size * WIDEST, slope: f64::INFINITY },
    );
    orient(&mut trial, 0.0);
    let (group_of, groups) = joined_vertices(&trial);
    let by_group =
        |faces: &mut dyn Iterator<Item = Face>| grouped(groups, faces.map(|it| (group_of[it[0] as usize], it)));
    let capped = |mesh: &Mesh| by_group(&mut caps(mesh).into_iter().flat_map(|cap| cap.faces));
    let with_bridges = capped(&trial);
    let skirts = by_group(&mut trial.faces.split_off(fragments.len()).into_iter());
    let (alone, turned) = (capped(&trial), by_group(&mut trial.faces.iter().copied()));
    let mut any = false;
    for (group, unturned) in by_group(&mut fragments.into_iter()).into_iter().enumerate() {
        if !unturned.is_empty()
            && is_better(&trial, &[&skirts[group][..], &with_bridges[group]].concat(), &alone[group])
        {
            faults.add(Fault::Flipped, unturned.iter().zip(&turned[group]).filter(|(a, b)| a != b).count());
            faults.add(Fault::Seam, 1);
            faces.extend(turned[group].iter().chain(&skirts[group]));
            any = true;
        } else {
            faces.extend(unturned);
        }
    }
    if any {
        *mesh = Mesh { faces, ..trial };
    }
    any
}

/// The faces of the patches that are far from closed, and the other faces, if there are such patches.
fn fragments(mesh: &Mesh, caps: &[Cap]) -> Option<(Vec<Face>, Vec<Face>)> {
    let (patch_of, count) = Edges::of(mesh).patches(mesh.faces.len());
    let (mut capped, mut areas) = (vec![0.0; mesh.vertices.len()], vec![[0.0; 2]; count]);
    for &face in caps.iter().flat_map(|cap| &cap.faces) {
        face.iter().for_each(|&vertex| capped[vertex as usize] += mesh.area(&[face]) / 3.0);
    }
    let mut counted_for = vec![usize::MAX; capped.len()];
    for (&face, &patch) in mesh.faces.iter().zip(&patch_of) {
        areas[patch][0] += mesh.area(&[face]);
        let fresh = face.into_iter().filter(|&it| std::mem::replace(&mut counted_for[it as usize], patch) != patch);
        areas[patch][1] += fresh.map(|vertex| capped[vertex as usize]).sum::<f64>();
    }
    let is_fragment = |[own, capped]: [f64; 2]| capped > FRAGMENT * own;
    let mut each = patch_of.iter().map(|&patch| is_fragment(areas[patch]));
    areas.iter().any(|&areas| is_fragment(areas)).then(|| mesh.faces.iter().partition(|_| each.next() == Some(true)))
}

/// Hangs faces of no width from the loose edges. Stitching then stretches those, and leaves the others as they are.
fn add_skirts(mesh: &mut Mesh) {
    let mut copies = vec![None; mesh.vertices.len()];
    for ([low, high], uses) in Edges::of(mesh).iter().filter(|(_, uses)| uses.len() % 2 == 1) {
        let [a, b] = if uses[0].rising() { [low, high] } else { [high, low] };
        let [under_a, under_b] = [a, b].map(|end| {
            *copies[end as usize].get_or_insert_with(|| {
                mesh.vertices.push(mesh.vertices[end as usize]);
                mesh.vertices.len() as u32 - 1
            })
        });
        mesh.faces.extend([[b, a, under_a], [b, under_a, under_b]]);
    }
}

/// Whether one filling agrees with the winding number at more points than another with the same rim.
fn is_better(mesh: &Mesh, filling: &[Face], other: &[Face]) -> bool {
    let both = [filling, other].concat();
    let step = 1e-5 * Bounds::of_points(both.iter().flat_map(|&face| mesh.corners(face))).size().length();
    let count = (ANGLES / both.len().max(1)).clamp(POINTS[0], POINTS[1]);
    let vote = |point| {
        let [own, others] = [filling, other].map(|faces| generalized(mesh, faces, point));
        if (own - others).abs() < 0.5 { 0.0 } else { (others.abs() - own.abs()).signum() }
    };
    spots(mesh, &both, count)
        .into_iter()
        .map(|(at, normal)| vote(at + normal * step) + vote(at - normal * step))
        .sum::<f64>()
        > 0.0
}
