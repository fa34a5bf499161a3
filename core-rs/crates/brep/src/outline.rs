//! Where a face's edges lie in the parameter space of its surface.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use crate::{Boundary, Chart, Coedge, Edge, Face, Jet};

/// An edge is followed to within this share of its length,
const SAG_SHARE: f64 = 5e-5;
/// and to within this many millimetres,
const MOST_SAG: f64 = 0.001;
/// unless that is less than this share of its length.
const LEAST_SAG_SHARE: f64 = 2e-7;
/// An edge that is further off its surface than this many millimetres, and a twentieth of its loop, is a fault.
const WILD_GAP: f64 = 1.0;
const MOST_HALVINGS: u32 = 20;
/// Past this many points, an edge that will not settle is followed no closer.
const MOST_POINTS: usize = 20_000;

/// A point of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    /// The curve's parameter.
    pub t: f64,
    /// The surface's parameters.
    pub at: DVec2,
    /// How much u and v can change within a millimetre of it.
    pub reach: DVec2,
}

/// One use of an edge, as a polyline in parameter space.
#[derive(Clone, Debug)]
pub struct Track {
    /// Which, and which way.
    pub coedge: Coedge,
    /// From the start to the end, the way that the loop runs.
    pub stations: Vec<Station>,
    /// How far the edge is off the surface, in millimetres.
    pub gap: f64,
    /// How far the polyline strays from the edge, in millimetres.
    pub sag: f64,
}

/// A face in parameter space. A loop never jumps by a period, so one that goes round the surface ends a period away
/// from its start. At a pole, one track ends and the next starts at different places on the pole's side.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The space.
    pub chart: Chart,
    /// The tracks of each loop, in order.
    pub loops: Vec<Vec<Track>>,
}

impl Boundary {
    /// The outlines of all its faces, or which is the first that has none.
    pub fn outlines(&self) -> Result<Vec<Outline>, String> {
        let outline = |face: &Face| Outline::of(self, face).map_err(|why| format!("face #{}: {why}", face.label));
        self.faces.par_iter().with_min_len(8).map(outline).collect::<Vec<_>>().into_iter().collect()
    }
}

impl Outline {
    /// Follows the edges of one of the faces of `boundary`.
    pub fn of(boundary: &Boundary, face: &Face) -> Result<Self, String> {
        let chart = Chart::of(boundary, face)?;
        let mut loops = Vec::with_capacity(face.loops.len());
        for chain in &face.loops {
            let mut tracks: Vec<Track> = Vec::with_capacity(chain.len());
            for coedge in boundary.in_order(chain) {
                let last = tracks.last().and_then(|track| track.stations.last()).map(|station| station.at);
                tracks.extend(follow(&chart, &boundary.edges[coedge.edge as usize], coedge, last));
            }
            let is_sound = |track: &Track| track.gap.is_finite() && track.stations.iter().all(|s| s.at.is_finite());
            if !tracks.iter().all(is_sound) {
                return Err("one of its edges has no place on its surface".into());
            }
            let length = |track: &Track| boundary.edges[track.coedge.edge as usize].rough_length();
            let gap = tracks.iter().map(|track| track.gap).fold(0.0, f64::max);
            if gap > WILD_GAP && gap > 0.05 * tracks.iter().map(length).sum::<f64>() {
                return Err(format!("one of its edges is {gap:.1} mm off its surface"));
            }
            loops.extend((!tracks.is_empty()).then_some(tracks));
        }
        Ok(Self { chart, loops })
    }

    /// The tracks of all loops.
    pub fn tracks(&self) -> impl Iterator<Item = &Track> {
        self.loops.iter().flatten()
    }
}

struct Follower<'a> {
    chart: &'a Chart,
    edge: &'a Edge,
    wanted_sag: f64,
    track: Track,
}

/// The track of an edge, if it has a length. It starts beside `last`.
fn follow(chart: &Chart, edge: &Edge, coedge: Coedge, last: Option<DVec2>) -> Option<Track> {
    let length = edge.rough_length();
    if length <= 1e-7 {
        return None;
    }
    let mut breaks = edge.breaks();
    if coedge.reversed {
        breaks.reverse();
    }
    let wanted_sag = (SAG_SHARE * length).min(MOST_SAG).max(LEAST_SAG_SHARE * length);
    let track = Track { coedge, stations: Vec::with_capacity(2 * breaks.len()), gap: 0.0, sag: 0.0 };
    let mut follower = Follower { chart, edge, wanted_sag, track };
    let mut start = follower.station_beside_pole(breaks[0], breaks[1], last);
    start.at = last.map_or(start.at, |last| chart.beside(start.at, last));
    follower.track.stations.push(start);
    for pair in breaks.windows(2) {
        let end = follower.station_beside_pole(pair[1], pair[0], Some(follower.last().at));
        follower.go_to(end, 0);
    }
    Some(follower.track)
}

impl Follower<'_> {
    fn last(&self) -> Station {
        self.track.stations[self.track.stations.len() - 1]
    }

    /// The station at `t`, with the surface there and the curve's derivative.
    fn station(&mut self, t: f64, hint: Option<DVec2>) -> (Station, Jet, DVec3) {
        let (point, slope) = self.edge.curve.evaluate(t);
        let at = self.chart.locate(point, hint, 2.0 * self.track.gap + 10.0 * self.wanted_sag);
        let jet = self.chart.evaluate(at);
        let gap = jet.point.distance(point);
        self.track.gap = if gap > self.track.gap || gap.is_nan() { gap } else { self.track.gap };
        let reach = DVec2::new(jet.dv.length(), jet.du.length()) / jet.du.cross(jet.dv).length();
        let own = DVec2::new(jet.du.length(), jet.dv.length()).recip();
        // Where one derivative vanishes, the other still has its meaning.
        (Station { t, at, reach: reach.min(own * 100.0).min(DVec2::splat(1e30)) }, jet, slope)
    }

    /// The station at `t`. A pole is a whole side of the domain, so there it takes its place from a point `towards`.
    fn station_beside_pole(&mut self, t: f64, towards: f64, hint: Option<DVec2>) -> Station {
        let mut station = self.station(t, hint).0;
        for axis in (0..2).filter(|&axis| self.chart.poles[1 - axis] != [false; 2]) {
            if station.reach[axis] * (self.wanted_sag + self.track.gap) > 0.1 * self.chart.span(axis) {
                let beside = self.station(t + 0.01 * (towards - t), hint).0;
                station.at[axis] = beside.at[axis];
            }
        }
        station
    }

    /// Adds stations up to `end`, halving the way until the chords are near enough to the edge.
    fn go_to(&mut self, mut end: Station, halvings: u32) {
        let start = self.last();
        end.at = self.chart.beside(end.at, start.at);
        let (middle, jet, slope) = self.station(0.5 * (start.t + end.t), Some(0.5 * (start.at + end.at)));
        let in_space = |step: DVec2| jet.du * step.x + jet.dv * step.y;
        let (chord, half_way) = (in_space(end.at - start.at), slope * (0.5 * (end.t - start.t)));
        let across = |vector: DVec3| vector.cross(chord.normalize_or_zero()).length();
        // The middle of an S lies on its chord, and only the slope there shows the bend.
        let stray = across(in_space(middle.at - start.at)) + 0.4 * across(half_way);
        let is_short = half_way.length() < self.wanted_sag;
        let may_halve = halvings < MOST_HALVINGS && self.track.stations.len() < MOST_POINTS && !is_short;
        let is_lost = chord.length() < 0.2 * half_way.length();
        if may_halve && (is_lost || stray > 4.0 * self.wanted_sag.max(0.5 * self.track.gap)) {
            self.go_to(middle, halvings + 1);
            return self.go_to(end, halvings + 1);
        }
        let is_straight = stray < 1e-3 * self.wanted_sag;
        self.track.sag = self.track.sag.max(if is_straight { stray } else { 0.3 * stray });
        self.track.stations.extend((!is_straight).then_some(middle));
        self.track.stations.push(end);
    }
}
