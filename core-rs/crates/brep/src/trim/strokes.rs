//! A face's loops as straight pieces in parameter space.

use glam::DVec2;

use crate::{Outline, Station, Track};

/// A straight piece of a loop.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub ends: [DVec2; 2],
    pub reach: DVec2,
    pub doubt: f64,
}

/// The loops as closed chains, each moved by whole periods to be near the first.
pub(super) fn strokes(outline: &Outline, doubt: impl Fn(u32) -> f64) -> Vec<Stroke> {
    let (chart, mut strokes, mut home) = (&outline.chart, Vec::new(), None);
    // A loop of nothing but seams bounds nothing, and rounding could make a sliver of it seem to be the face.
    let is_all_seams = |tracks: &[Track]| {
        tracks.iter().all(|track| tracks.iter().any(|other| other.coedge == track.coedge.backwards()))
    };
    for tracks in outline.loops.iter().filter(|tracks| !is_all_seams(tracks)) {
        let (first, start) = (strokes.len(), tracks[0].stations[0]);
        let stroke = |a: Station, b: Station, doubt: f64| {
            // A stroke that runs into a pole is not as wide as the whole surface all along.
            let reach = a.reach.max(b.reach).min(a.reach.min(b.reach) * 8.0);
            Stroke { ends: [a.at, b.at], reach, doubt }
        };
        for (index, track) in tracks.iter().enumerate() {
            let own = doubt(track.coedge.edge);
            strokes.extend(track.stations.windows(2).map(|pair| stroke(pair[0], pair[1], own)));
            let end = track.stations[track.stations.len() - 1];
            let mut next = tracks.get(index + 1).map_or(start, |next| next.stations[0]);
            next.at = chart.beside(next.at, end.at);
            let corner_gap = ((next.at - end.at) / end.reach.max(next.reach)).length();
            match strokes.last_mut() {
                Some(last) if corner_gap < 0.1 * own && (next.at - end.at).length() < 1e-6 => last.ends[1] = next.at,
                _ => strokes.push(stroke(end, next, own + 2.0 * corner_gap)),
            }
        }
        let middle =
            strokes[first..].iter().map(|stroke| stroke.ends[0]).sum::<DVec2>() / (strokes.len() - first) as f64;
        let shift = chart.beside(middle, *home.get_or_insert(middle)) - middle;
        strokes[first..].iter_mut().for_each(|stroke| stroke.ends = stroke.ends.map(|end| end + shift));
    }
    strokes
}
