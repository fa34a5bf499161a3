//! Turns a ray's crossings into segments, by the rules of each mode.

use glam::DVec3;
use multiversion::multiversion;

use super::{Mesh, MeshMode};
use crate::packet::{LaneSet, Packet, Window, lanes_where};
use crate::shapes::crossings::{Crossing, Crossings, Rank};
use crate::{Layers, Segment, TOLERANCE};

/// Adds the segments of all lanes. Most rays enter and leave by turns, and those are paired together.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn push_segments(
    mesh: &Mesh,
    packet: &Packet,
    window: &Window,
    crossings: &mut Crossings,
    out: &mut Layers,
) {
    let Some(first) = crossings.ranks.first() else { return };
    let (mut irregular, base) = (lanes_where(|lane| first.holds(lane)), out.stack.len());
    if matches!(mesh.mode, MeshMode::Oriented | MeshMode::Unoriented) {
        irregular.0 = crossings.spilled | out_of_turn(&crossings.ranks, mesh.mode == MeshMode::Oriented).0;
        let mut regular = window.clone();
        irregular.for_each(|lane| regular.set(lane, f64::INFINITY, f64::NEG_INFINITY));
        for [enter, exit] in crossings.ranks.as_chunks().0 {
            out.push_convex(
                &regular,
                #[inline(always)]
                |lane| between(&enter.get(lane), &exit.get(lane)),
            );
        }
    }
    out.merge_each(base, window, irregular, |lane, found| {
        segments(mesh, packet.ray(lane).direction, crossings.of_lane(lane), found);
    });
}

/// The lanes with an odd number of crossings, two at one place, or, if the mesh is `oriented`, one that faces wrongly.
#[inline(always)]
fn out_of_turn(ranks: &[Rank], oriented: bool) -> LaneSet {
    let mut lanes = 0;
    for (index, rank) in ranks.iter().enumerate() {
        let (next, entering) = (ranks.get(index + 1).unwrap_or(&Rank::EMPTY), index % 2 == 0);
        let faulty = lanes_where(|lane| {
            let (own, unpaired) = (rank.get(lane), entering & !next.holds(lane));
            rank.holds(lane) & (unpaired | coincide(&own, &next.get(lane)) | (oriented & (own.front != entering)))
        });
        lanes |= faulty.0;
    }
    LaneSet(lanes)
}

/// Appends the segments of one ray, given its crossings in order.
pub(super) fn segments(mesh: &Mesh, direction: DVec3, crossings: &mut Vec<Crossing>, out: &mut Vec<Segment>) {
    match &mesh.mode {
        MeshMode::Surface => out.extend(crossings.iter().map(|crossing| between(crossing, crossing))),
        MeshMode::Unoriented => pair_in_order(mesh, crossings, out),
        MeshMode::Oriented if !crossings.is_empty() && mesh.is_sound() => pair_by_winding(crossings, out),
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

#[inline(always)]
fn between(enter: &Crossing, exit: &Crossing) -> Segment {
    Segment::between((enter.distance, enter.face), (exit.distance, exit.face))
}

#[inline(always)]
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

/// A ray is inside a sound mesh wherever it has entered more often than it has left. That holds
/// where shells overlap, and whichever way rounding orders a cavity and the wall that it touches.
fn pair_by_winding(crossings: &[Crossing], out: &mut Vec<Segment>) {
    let (mut depth, mut enter) = (0, None);
    let mut rest = crossings.iter().peekable();
    while let Some(crossing) = rest.next() {
        if let Some(other) = rest.next_if(|next| next.front != crossing.front && coincide(crossing, next)) {
            out.push(between(crossing, other));
            continue;
        }
        depth += if crossing.front { 1 } else { -1 };
        if depth > 0 {
            enter = enter.or(Some(crossing));
        } else {
            out.extend(enter.take().map(|first| between(first, crossing)));
        }
    }
}

/// As in BRL-CAD, a run of entries and the run of exits after it make one segment.
/// Leading exits and trailing entries make none.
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
