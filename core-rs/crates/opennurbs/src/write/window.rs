//! Makes a boundary ready for trims: surfaces that the format has, and edges that cross no seam and no pole.

use std::collections::HashMap;
use std::sync::Arc;

use billet_brep::{Boundary, Chart, Coedge, Curve, Edge, Face, Outline, Station, Surface, Track};
use glam::DVec2;

use super::geometry::is_circle;
use super::trims::{Follower, slack};
use crate::Result;

/// How many places of each kind are tried for a seam.
const CANDIDATES: usize = 24;

/// An edge, and a parameter at which it is to be cut.
pub type Cut = (u32, f64);

/// The face on a surface that can be stored, and without its seams, which need not be where the format wants them.
pub fn plain_face(boundary: &Boundary, face: &Face) -> Result<Face> {
    let mut plain = face.clone();
    plain.simplify();
    let profile = |curve: &Arc<Curve>, range: [f64; 2]| -> Result<_> {
        if is_circle(curve) || matches!(**curve, Curve::Line { .. } | Curve::Nurbs(_) if !is_part(curve, range)) {
            return Ok((curve.clone(), range));
        }
        let curve = Curve::from(curve.to_nurbs(range)?);
        Ok((Arc::new(curve.clone()), curve.domain()))
    };
    if !plain.surface.is_elementary() && !matches!(plain.surface, Surface::Nurbs(_)) {
        let Chart { surface, domain, .. } = Chart::of(boundary, &plain)?;
        plain.surface = match surface {
            Surface::Revolution { frame, ref curve, .. } => {
                profile(curve, domain[1]).map(|(curve, range)| Surface::Revolution { frame, curve, range })?
            }
            Surface::Extrusion { ref curve, direction, .. } => {
                profile(curve, domain[0]).map(|(curve, range)| Surface::Extrusion { curve, range, direction })?
            }
            _ => surface.to_nurbs(domain)?.into(),
        };
    }
    plain.loops = face.loops.iter().flat_map(|chain| without_seams(&boundary.in_order(chain))).collect();
    Ok(plain)
}

fn is_part(curve: &Curve, range: [f64; 2]) -> bool {
    matches!(curve, Curve::Nurbs(_)) && range != curve.domain()
}

/// The loops that a loop falls into when every edge that it uses both ways is taken out.
fn without_seams(chain: &[Coedge]) -> Vec<Vec<Coedge>> {
    let key = |coedge: Coedge| (coedge.edge, coedge.reversed);
    let places: HashMap<_, usize> = chain.iter().copied().map(key).zip(0..).collect();
    let twin = |at: usize| places.get(&key(chain[at].backwards())).copied().filter(|_| places.len() == chain.len());
    let (mut seen, mut loops) = (vec![false; chain.len()], Vec::new());
    for mut at in 0..chain.len() {
        let mut kept = Vec::new();
        while !std::mem::replace(&mut seen[at], true) {
            kept.extend(twin(at).is_none().then_some(chain[at]));
            at = (twin(at).unwrap_or(at) + 1) % chain.len();
        }
        loops.extend((!kept.is_empty()).then_some(kept));
    }
    loops
}

/// Where the edges of a face pass through a pole.
pub fn pole_cuts(boundary: &Boundary, face: &Face) -> Result<Vec<Cut>> {
    let (chart, mut cuts) = (Chart::of(boundary, face)?, Vec::new());
    for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(axis, end)| chart.poles[axis][end]) {
        let mut at = DVec2::splat(chart.domain[1 - axis][0]);
        at[axis] = chart.domain[axis][end];
        let pole = chart.evaluate(at).point;
        for Coedge { edge: number, .. } in face.coedges() {
            let edge = &boundary.edges[number as usize];
            let (t, near) = (edge.curve.closest_within(pole, edge.range), 1e-5 * edge.rough_length());
            let is_inner = [0.0, 1.0].into_iter().all(|end| edge.at(end).distance(pole) > 100.0 * near);
            cuts.extend((is_inner && edge.curve.point(t).distance(pole) < near).then_some((number, t)));
        }
    }
    Ok(cuts)
}

/// The middles of the edges that end where they start. Only a circle does that as exactly as the format asks.
pub fn ring_cuts(boundary: &Boundary) -> impl Iterator<Item = Cut> {
    let is_ring = |edge: &Edge| {
        let is_whole = ((edge.range[1] - edge.range[0]).abs() - std::f64::consts::TAU).abs() < 1e-13;
        edge.at(0.0).distance(edge.at(1.0)) < 0.01 * edge.rough_length() && !(is_circle(&edge.curve) && is_whole)
    };
    let rings = (0..).zip(&boundary.edges).filter(move |(_, edge)| is_ring(edge));
    rings.map(|(number, edge)| (number, 0.5 * (edge.range[0] + edge.range[1])))
}

/// Cuts edges, in every face that uses them.
pub fn cut_edges(boundary: &mut Boundary, mut cuts: Vec<Cut>) {
    cuts.sort_by_key(|cut| cut.0);
    let mut chains = HashMap::new();
    for cuts in cuts.chunk_by_mut(|a, b| a.0 == b.0) {
        let (number, edge) = (cuts[0].0, boundary.edges[cuts[0].0 as usize].clone());
        cuts.sort_by(|a, b| (a.1 - edge.range[0]).abs().total_cmp(&(b.1 - edge.range[0]).abs()));
        let is_apart = |a: f64, b: f64| (a - b).abs() > 1e-7 * (edge.range[1] - edge.range[0]).abs();
        let mut stops = vec![(edge.range[0], edge.vertices[0])];
        for &mut (_, t) in cuts {
            if is_apart(t, stops[stops.len() - 1].0) && is_apart(t, edge.range[1]) {
                stops.push((t, boundary.add_vertex(edge.curve.point(t))));
            }
        }
        stops.push((edge.range[1], edge.vertices[1]));
        let first = boundary.edges.len() as u32;
        let piece = |ends: &[(f64, u32)]| Edge {
            range: [ends[0].0, ends[1].0],
            vertices: [ends[0].1, ends[1].1],
            ..edge.clone()
        };
        boundary.edges.extend(stops.windows(2).map(piece));
        chains.insert(
            number,
            (first..boundary.edges.len() as u32).map(|edge| Coedge { edge, reversed: false }).collect(),
        );
    }
    boundary.replace(&chains);
}

/// Where the period starts along u and v, and where edges cross those lines.
pub fn choose_seams(boundary: &Boundary, face: &Face) -> Result<([f64; 2], Vec<Cut>)> {
    if matches!(face.surface, Surface::Plane(_)) {
        return Ok(([0.0; 2], Vec::new()));
    }
    let outline = Outline::of(boundary, face)?;
    let (chart, mut cuts) = (&outline.chart, Vec::new());
    let mut starts = chart.domain.map(|[low, _]| low);
    for axis in (0..2).filter(|&axis| chart.periodic[axis]) {
        if is_free(&chart.surface, axis) {
            starts[axis] = quietest_line(&outline, axis);
        }
        for track in outline.tracks() {
            let follower = Follower::new(chart, boundary, track);
            let turn = |at: DVec2| ((at[axis] - starts[axis]) / chart.span(axis)).floor();
            let is_clear = |station: &&Station| {
                let margin = slack(&outline, track, station);
                turn(station.at - margin) == turn(station.at + margin)
            };
            let clear: Vec<&Station> = track.stations.iter().filter(is_clear).collect();
            for pair in clear.windows(2).filter(|pair| turn(pair[0].at) != turn(pair[1].at)) {
                let (mut before, mut after) = (pair[0].t, pair[1].t);
                for _ in 0..48 {
                    let middle = 0.5 * (before + after);
                    *if turn(follower.place(middle)) == turn(pair[0].at) { &mut before } else { &mut after } = middle;
                }
                cuts.push((track.coedge.edge, before));
            }
        }
    }
    Ok((starts, cuts))
}

/// Whether the stored surface can start and end anywhere along `axis`, as all but a B-spline can.
pub fn is_free(surface: &Surface, axis: usize) -> bool {
    match (surface, axis) {
        (Surface::Extrusion { curve, .. }, 0) | (Surface::Revolution { curve, .. }, 1) => {
            !matches!(**curve, Curve::Nurbs(_))
        }
        _ => !matches!(surface, Surface::Nurbs(_)),
    }
}

/// The value along a periodic axis at which a seam would meet the fewest edges: beside a loop, or at a vertex.
fn quietest_line(outline: &Outline, axis: usize) -> f64 {
    let period = outline.chart.span(axis);
    let extent = |stations: &mut dyn Iterator<Item = &Station>| {
        stations.fold([f64::MAX, f64::MIN], |[low, high], s| [low.min(s.at[axis]), high.max(s.at[axis])])
    };
    let extents: Vec<[f64; 2]> = outline.tracks().map(|track| extent(&mut track.stations.iter())).collect();
    let beside = |tracks: &Vec<Track>| {
        let [low, high] = extent(&mut tracks.iter().flat_map(|track| &track.stations));
        0.5 * (low + high - period)
    };
    let cost = |line: f64| -> usize {
        let meets = |low: f64, high: f64| usize::from((line - low).rem_euclid(period) <= high - low);
        let hair = 1e-6 * period;
        extents.iter().map(|&[low, high]| meets(low - hair, high + hair) + 4 * meets(low + hair, high - hair)).sum()
    };
    let vertices = outline.tracks().take(CANDIDATES).map(|track| track.stations[0].at[axis]);
    let candidates = vertices.chain(outline.loops.iter().take(CANDIDATES).map(beside));
    candidates.min_by_key(|&line| cost(line)).unwrap_or(outline.chart.domain[axis][0])
}
