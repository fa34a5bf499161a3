//! The wireframe of a boundary: its edges, and a few lines across each curved face.

use billet_brep::{Boundary, Curve, Edge, Face, Outline, Surface, Trim};
use glam::DVec2;
use rayon::prelude::*;

use crate::Polyline;

/// Straight pieces between two of an edge's breaks, which are an eighth of a circle apart.
const EDGE_STEPS: u32 = 4;
/// Straight pieces in a line across a face.
const FACE_STEPS: u32 = 32;

pub(in crate::types) fn boundary_lines(boundary: &Boundary) -> Vec<Polyline> {
    let mut used = vec![false; boundary.edges.len()];
    boundary.faces.iter().flat_map(Face::coedges).for_each(|coedge| used[coedge.edge as usize] = true);
    let edges = boundary.edges.iter().zip(used).filter(|(_, used)| *used).map(|(edge, _)| edge_line(edge));
    let curved = boundary.faces.par_iter().filter(|face| !matches!(face.surface, Surface::Plane(_)));
    let across: Vec<Polyline> = curved.flat_map_iter(|face| face_lines(boundary, face)).collect();
    edges.chain(across).collect()
}

fn edge_line(edge: &Edge) -> Polyline {
    let steps = if matches!(edge.curve, Curve::Line { .. }) { 1 } else { EDGE_STEPS };
    let breaks = edge.breaks();
    let inner = breaks.windows(2).flat_map(|ends| {
        (0..steps).map(move |step| ends[0] + (ends[1] - ends[0]) * f64::from(step) / f64::from(steps))
    });
    inner.chain([edge.range[1]]).map(|t| edge.curve.point(t)).collect()
}

/// The parts inside a face of two lines along u and two along v. A face that cannot be built shows its edges alone.
fn face_lines(boundary: &Boundary, face: &Face) -> Vec<Polyline> {
    let Ok(outline) = Outline::of(boundary, face) else { return Vec::new() };
    let (chart, trim) = (&outline.chart, Trim::new(&outline, face.flipped, |_| 0.0));
    let ([mut low, mut high], around) =
        ([0, 1].map(|end| DVec2::from_array(chart.domain.map(|ends| ends[end]))), trim.window());
    for axis in 0..2 {
        // A face that reaches past its loops runs to a pole, or right round.
        let [low_is_in, high_is_in] = around.map(|corner| {
            let mut at = 0.5 * (around[0] + around[1]);
            at[axis] = corner[axis];
            trim.verdict(at).inside
        });
        if !chart.periodic[axis] || !(low_is_in || high_is_in) {
            let within = |at: f64| if chart.periodic[axis] { at } else { at.max(low[axis]).min(high[axis]) };
            (low[axis], high[axis]) = (
                if low_is_in { low[axis] } else { within(around[0][axis]) },
                if high_is_in { high[axis] } else { within(around[1][axis]) },
            );
        }
    }
    let mut lines = Vec::new();
    for (axis, across) in [(0, 0.25), (0, 0.75), (1, 0.25), (1, 0.75)].into_iter().filter(|_| (high - low).is_finite())
    {
        let place = |step: u32| {
            let mut shares = DVec2::splat(across);
            shares[axis] = f64::from(step) / f64::from(FACE_STEPS);
            low + (high - low) * shares
        };
        let places: Vec<DVec2> = (0..=FACE_STEPS).map(place).collect();
        let runs = places.split(|&at| !trim.verdict(at).inside).filter(|run| run.len() > 1);
        lines.extend(runs.map(|run| run.iter().map(|&at| chart.evaluate(at).point).collect()));
    }
    lines
}
