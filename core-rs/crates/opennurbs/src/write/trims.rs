//! Follows the edges of a face in its rectangle of parameter space.

use std::cell::Cell;

use billet_brep::{Boundary, Chart, Coedge, Curve, Edge, Face, Jet, NurbsCurve, Outline, Station, Surface, Track};
use glam::{DVec2, DVec3};

use crate::Result;

/// A trim follows its edge to within this many millimetres, and a tenth of the gap between the edge and the face.
pub const MISS: f64 = 1e-5;

/// The least and the greatest u, and then v.
pub type Window = [[f64; 2]; 2];

/// What a trim runs along.
#[derive(Clone, Copy, PartialEq)]
pub enum Along {
    Edge(Coedge),
    /// The side of the window at one end of an axis: a seam, or a pole.
    Side {
        axis: usize,
        end: usize,
    },
}

/// A piece of a loop, with the face on its left.
#[derive(Clone)]
pub struct Trim {
    pub along: Along,
    /// In parameter space, with its ends as its first and last control points.
    pub path: NurbsCurve,
    /// How far its edge is off the surface, in millimetres.
    pub gap: f64,
    /// How far from a side its start and its end may be and still count as on it.
    pub slack: [DVec2; 2],
}

/// A face whose loops may still be open at the sides of its window.
pub struct Traced {
    pub chart: Chart,
    pub window: Window,
    pub loops: Vec<Vec<Trim>>,
}

impl Trim {
    pub fn ends(&self) -> [DVec2; 2] {
        let points = self.path.points();
        [points[0], points[points.len() - 1]].map(|point| point.truncate().truncate() / point.w)
    }

    pub fn set_ends(&mut self, ends: [DVec2; 2]) -> Result<()> {
        let mut points = self.path.points().to_vec();
        for (index, end) in [0, points.len() - 1].into_iter().zip(ends) {
            points[index] = end.extend(0.0).extend(1.0) * points[index].w;
        }
        self.path = NurbsCurve::new(self.path.knots().clone(), points)?;
        Ok(())
    }

    pub fn is_straight(&self) -> bool {
        self.path.points().len() == 2
    }
}

pub fn line(ends: [DVec2; 2]) -> Result<NurbsCurve> {
    NurbsCurve::polyline(&ends.map(|end| end.extend(0.0)))
}

/// How uncertain the place of a station is, along u and v.
pub fn slack(outline: &Outline, track: &Track, station: &Station) -> DVec2 {
    let spans = DVec2::new(outline.chart.span(0), outline.chart.span(1));
    (station.reach * (MISS + 3.0 * track.gap)).min(spans * 0.01)
}

/// Finds the exact place of any point of a track.
pub struct Follower<'a> {
    chart: &'a Chart,
    edge: &'a Edge,
    track: &'a Track,
}

impl<'a> Follower<'a> {
    pub fn new(chart: &'a Chart, boundary: &'a Boundary, track: &'a Track) -> Self {
        Self { chart, edge: &boundary.edges[track.coedge.edge as usize], track }
    }

    pub fn place(&self, t: f64) -> DVec2 {
        let stations = &self.track.stations;
        let sense = (stations[stations.len() - 1].t - stations[0].t).signum();
        let next = stations.partition_point(|station| station.t * sense < t * sense).clamp(1, stations.len() - 1);
        let (a, b) = (stations[next - 1], stations[next]);
        let hint = a.at.lerp(b.at, (t - a.t) / (b.t - a.t));
        let mut at = self.chart.locate(self.edge.curve.point(t), Some(hint), f64::INFINITY);
        // At a pole every value of one parameter is the same point.
        for axis in 0..2 {
            let (ends, poles) = (self.chart.domain[1 - axis], self.chart.poles[1 - axis]);
            let is_beside = |end: usize| poles[end] && (at[1 - axis] - ends[end]).abs() < 0.01 * (ends[1] - ends[0]);
            let girth = |jet: Jet| [jet.du, jet.dv][axis].length() * self.chart.span(axis);
            if (0..2).any(is_beside) && girth(self.chart.evaluate(at)) < 100.0 * (MISS + self.track.gap) {
                at[axis] = hint[axis];
            }
        }
        at
    }

    /// The track as a curve, which runs the other way if `backwards`.
    fn path(&self, backwards: bool) -> Result<NurbsCurve> {
        let mut breaks = self.edge.breaks();
        if backwards != self.track.coedge.reversed {
            breaks.reverse();
        }
        let range = [breaks[0], breaks[breaks.len() - 1]];
        let point = |at: DVec2| self.chart.evaluate(at).point;
        // An edge whose place is blurred would be halved without end, so each failure allows a little more.
        let (miss, growth) = (Cell::new(MISS + 0.1 * self.track.gap), 1.0 + 1.0 / (32.0 + 2.0 * breaks.len() as f64));
        let is_near = |a: DVec2, b: DVec2| {
            point(a).distance(point(b)) <= miss.get() || {
                miss.update(|miss| miss * growth);
                false
            }
        };
        let [start, end] = range.map(|t| self.place(t));
        let is_on_chord = |t: f64| {
            let at = self.place(t);
            is_near(at, start + (at - start).project_onto(end - start))
        };
        let thirds = breaks.windows(2).flat_map(|ends| [0.3, 0.7].map(|share| ends[0] + share * (ends[1] - ends[0])));
        if thirds.chain(self.track.stations.iter().map(|station| station.t)).all(is_on_chord) {
            return line([start, end]);
        }
        if let Surface::Plane(frame) = self.chart.surface {
            let flat = |point: DVec3| frame.components(point - frame.origin).with_z(0.0);
            return self.edge.curve.to_nurbs(range)?.mapped(flat);
        }
        let sense = (range[1] - range[0]).signum();
        breaks.iter_mut().for_each(|t| *t *= sense);
        NurbsCurve::fitted(&breaks, |t| self.place(t * sense).extend(0.0), |a, b| is_near(a.truncate(), b.truncate()))
    }
}

/// The trims of a face's edges. No edge crosses the lines at which the periods start.
pub fn follow(boundary: &Boundary, face: &Face, starts: [f64; 2]) -> Result<Traced> {
    let outline = Outline::of(boundary, face)?;
    let (chart, inside) = (&outline.chart, billet_brep::Trim::new(&outline, face.flipped, |_| 0.0));
    let mut window = chart.domain;
    for axis in 0..2 {
        let values = outline.tracks().flat_map(|track| &track.stations).map(|station| station.at[axis]);
        let [low, high] = values.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)]);
        let or_padded = |end: f64, padded: f64| if end.is_finite() { end } else { padded };
        window[axis] = match chart.periodic[axis] {
            true => [starts[axis], starts[axis] + chart.span(axis)],
            false => {
                [or_padded(window[axis][0], 2.0 * low - high - 1.0), or_padded(window[axis][1], 2.0 * high - low + 1.0)]
            }
        };
    }
    if !window.iter().all(|[low, high]| low < high && (high - low).is_finite()) {
        return Err("it has no end".into());
    }
    let mut loops = Vec::new();
    for tracks in &outline.loops {
        let backwards = has_face_on_right(tracks, &inside);
        let trim = |track: &Track| {
            let path = Follower::new(chart, boundary, track).path(backwards)?;
            let ends = [track.stations[0], track.stations[track.stations.len() - 1]];
            let slack =
                [ends[usize::from(backwards)], ends[usize::from(!backwards)]].map(|end| slack(&outline, track, &end));
            let coedge = if backwards { track.coedge.backwards() } else { track.coedge };
            let trim = Trim { along: Along::Edge(coedge), path, gap: track.gap, slack };
            into_window(trim, chart, window)
        };
        let mut trims = tracks.iter().map(trim).collect::<Result<Vec<_>>>()?;
        if backwards {
            trims.reverse();
        }
        loops.push(trims);
    }
    Ok(Traced { chart: outline.chart, window, loops })
}

/// Many files run their loops either way, so some straight pieces vote by what lies beside them.
fn has_face_on_right(tracks: &[Track], inside: &billet_brep::Trim) -> bool {
    let [low, high] = inside.window();
    let vote = |ends: &[Station]| {
        let (middle, step) = (0.5 * (ends[0].at + ends[1].at), (ends[1].at - ends[0].at) / (high - low));
        let hair = step.perp().normalize_or_zero() * (high - low) * 1e-5;
        step.length()
            * (f64::from(inside.verdict(middle - hair).inside) - f64::from(inside.verdict(middle + hair).inside))
    };
    let voters = tracks.iter().flat_map(|track| track.stations.windows(2).step_by(track.stations.len().div_ceil(32)));
    voters.map(vote).sum::<f64>() > 0.0
}

/// Moves a trim by whole periods into the window. One that runs along a seam goes to the side that has the face.
fn into_window(mut trim: Trim, chart: &Chart, window: Window) -> Result<Trim> {
    let (path, [start, end]) = (Curve::from(trim.path.clone()), trim.ends());
    let [low, high] = path.domain();
    let places = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| path.point(low + share * (high - low)));
    let mut shift = DVec3::ZERO;
    for axis in (0..2).filter(|&axis| chart.periodic[axis]) {
        let turns = places.map(|at| (at[axis] - window[axis][0]) / chart.span(axis));
        let off_seam = |turn: &f64| (turn - turn.round()).abs();
        let clearest = turns.into_iter().max_by(|a, b| off_seam(a).total_cmp(&off_seam(b))).unwrap_or_default();
        let is_on_seam = off_seam(&clearest) * chart.span(axis) <= trim.slack[0][axis].min(trim.slack[1][axis]);
        let face_is_below = (end - start).perp()[axis] < 0.0;
        let turn = if is_on_seam { clearest.round() - f64::from(face_is_below) } else { clearest.floor() };
        shift[axis] = -turn * chart.span(axis);
    }
    trim.path = trim.path.mapped(|at| at + shift)?;
    Ok(trim)
}
