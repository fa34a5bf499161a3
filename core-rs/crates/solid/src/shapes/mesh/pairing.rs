//! Turns a ray's crossings into segments, by the rules of each mode.

use glam::DVec3;

use super::crossing::Crossing;
use super::{Mesh, MeshMode};
use crate::{Segment, TOLERANCE};

pub(super) fn segments(mesh: &Mesh, direction: DVec3, crossings: &mut Vec<Crossing>, out: &mut Vec<Segment>) {
    crossings.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
    match &mesh.mode {
        MeshMode::Surface => out.extend(crossings.iter().map(|crossing| between(crossing, crossing))),
        MeshMode::Unoriented => pair_in_order(mesh, crossings, out),
        MeshMode::Oriented => pair_by_facing(crossings, out),
        MeshMode::Plate { plates, oblique } => {
            out.extend(crossings.iter().map(|&Crossing { distance, face, .. }| {
                let plate = plates[mesh.original_index(face)];
                let slant = if *oblique { mesh.area_vector(face).normalize().dot(direction).abs() } else { 1.0 };
                let length = plate.thickness / slant;
                let start = if plate.appended { distance } else { distance - 0.5 * length };
                Segment::between((start, face), (start + length, face))
            }))
        }
    }
}

fn between(enter: &Crossing, exit: &Crossing) -> Segment {
    Segment::between((enter.distance, enter.face), (exit.distance, exit.face))
}

fn coincide(a: &Crossing, b: &Crossing) -> bool {
    (a.distance - b.distance).abs() <= TOLERANCE
}

/// Two crossings at one place are a graze or two shells that touch, and count as two, unless they are one face stored
/// twice. If that leaves an odd number the mesh is open, and all that coincide are merged, as in BRL-CAD.
fn pair_in_order(mesh: &Mesh, crossings: &mut Vec<Crossing>, out: &mut Vec<Segment>) {
    if crossings.windows(2).any(|pair| coincide(&pair[0], &pair[1])) {
        let stacked = |a: &Crossing, b: &Crossing| {
            let normal = |crossing: &Crossing| mesh.area_vector(crossing.face).normalize();
            coincide(a, b) && normal(a).dot(normal(b)).abs() > 1.0 - 1e-9
        };
        let double_sided = crossings.chunks(2).all(|pair| matches!(pair, [a, b] if stacked(a, b)));
        crossings.dedup_by(|b, a| (double_sided || a.front == b.front) && stacked(a, b));
        if crossings.len() % 2 == 1 {
            crossings.dedup_by(|b, a| coincide(a, b));
        }
    }
    match crossings.as_slice() {
        [only] => out.push(between(only, only)),
        all => out.extend(all.chunks_exact(2).map(|pair| between(&pair[0], &pair[1]))),
    }
}

/// A run of entries and the run of exits after it make one segment. Leading exits and trailing entries make none.
fn pair_by_facing(crossings: &[Crossing], out: &mut Vec<Segment>) {
    let (mut enter, mut exit) = (None, None);
    let mut rest = crossings.iter().peekable();
    while let Some(crossing) = rest.next() {
        // The order of an entry and an exit at one place is down to rounding, and together they change nothing.
        if let Some(other) = rest.next_if(|next| next.front != crossing.front && coincide(crossing, next)) {
            out.push(between(crossing, other));
        } else if !crossing.front {
            exit = enter.and(Some(crossing));
        } else if let (Some(first), Some(last)) = (enter, exit.take()) {
            out.push(between(first, last));
            enter = Some(crossing);
        } else {
            enter = enter.or(Some(crossing));
        }
    }
    out.extend(enter.zip(exit).map(|(first, last)| between(first, last)));
}
