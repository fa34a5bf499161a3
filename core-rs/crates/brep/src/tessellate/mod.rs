//! A boundary as triangles.
//!
//! Each edge is cut into chords once, and both of its faces use those same points, so the triangles of a solid are
//! closed whatever its gaps. Where the chords of one face cross each other, their edges are cut finer. Where they
//! cross even so, the face passes by the folds of its loops, and slivers close what that leaves open.

mod axis;
mod ears;
mod face;
mod measure;
mod outwards;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use self::face::{Corner, Triangle};
pub use self::measure::Measures;
use crate::curve::divided;
use crate::{Boundary, Curve, Edge, Outline, Trim};

const MOST_ROUNDS: u32 = 7;
/// The widest fold that is passed by, as a share of the chord.
const FOLD: f64 = 0.05;

/// How closely triangles follow a surface.
#[derive(Clone, Copy, Debug)]
pub struct Fineness {
    /// The furthest that they may be from it, in millimetres.
    pub chord: f64,
    /// The most that it may turn along the side of one, in radians.
    pub angle: f64,
}

/// Triangles that run counter-clockwise as seen from outside.
#[derive(Clone, Debug, Default)]
pub struct Tessellation {
    /// Their corners.
    pub vertices: Vec<DVec3>,
    /// Indices into `vertices`.
    pub triangles: Vec<[u32; 3]>,
}

/// The same, face by face, with the triangles that vanish at poles.
struct Meshed {
    vertices: Vec<DVec3>,
    faces: Vec<Vec<Triangle>>,
}

/// An edge's points, from its start to its end: the curve's parameter, and the vertex.
type Chords = Vec<(f64, u32)>;

struct Mesher<'a> {
    boundary: &'a Boundary,
    faces: Vec<(Outline, Trim)>,
    /// For each vertex, the one that stands for all that a loop joins it to.
    joined: Vec<u32>,
}

impl Fineness {
    /// Into how many steps a stretch must be cut, given its ends and middle and its derivatives at the ends.
    fn steps(self, [start, middle, end]: [DVec3; 3], slopes: [DVec3; 2]) -> usize {
        let chord = end - start;
        let way = chord.normalize_or_zero();
        let sag = (middle - start).reject_from_normalized(way).length();
        let turn: f64 = slopes.iter().map(|slope| (slope.normalize_or(way) - way).length()).sum();
        // The middle of an S lies on its chord, and only its ends show the bend.
        let sag = sag.max(turn * chord.length() / 8.0);
        let by_angle = if sag > 1e-4 * self.chord { turn / self.angle } else { 0.0 };
        ((sag / self.chord).sqrt().max(by_angle) - 1e-3).ceil().clamp(1.0, 4096.0) as usize
    }

    /// The parameters at which to cut an edge.
    fn cuts(self, edge: &Edge) -> Vec<f64> {
        let mut cuts = vec![edge.range[0]];
        for span in edge.breaks().windows(2) {
            let [start, middle, end] = [span[0], 0.5 * (span[0] + span[1]), span[1]].map(|t| edge.curve.evaluate(t));
            let slopes = [start.1, end.1].map(|slope| slope * (span[1] - span[0]));
            cuts.extend(&divided(span, self.steps([start.0, middle.0, end.0], slopes))[1..]);
        }
        cuts
    }
}

impl Boundary {
    /// Triangles that are closed if the boundary is, or which face cannot be triangulated.
    pub fn tessellate(&self, fineness: Fineness) -> Result<Tessellation, String> {
        let Meshed { vertices, faces } = self.with_mesher(|mesher| mesher.mesh(fineness, 1))?;
        let (mut whole, mut renumbered) = (Tessellation::default(), vec![u32::MAX; vertices.len()]);
        for corners in faces.iter().flatten().filter_map(Triangle::corners) {
            whole.triangles.push(corners.map(|vertex| {
                if renumbered[vertex as usize] == u32::MAX {
                    renumbered[vertex as usize] = whole.vertices.len() as u32;
                    whole.vertices.push(vertices[vertex as usize]);
                }
                renumbered[vertex as usize]
            }));
        }
        Ok(whole)
    }

    fn with_mesher<T>(&self, action: impl FnOnce(&Mesher) -> Result<T, String>) -> Result<T, String> {
        let boundary = &*self.hemmed();
        let faces = boundary.outlines()?.into_iter().zip(&boundary.faces).map(|(outline, face)| {
            let trim = Trim::new(&outline, face.flipped, |_| 1e-6);
            (outline, trim)
        });
        let faces: Vec<(Outline, Trim)> = faces.collect();
        let mut joined: Vec<u32> = (0..boundary.vertices.len() as u32).collect();
        let leader = |joined: &[u32], mut vertex: u32| {
            while joined[vertex as usize] != vertex {
                vertex = joined[vertex as usize];
            }
            vertex
        };
        for tracks in faces.iter().flat_map(|(outline, _)| &outline.loops) {
            for (track, next) in tracks.iter().zip(tracks.iter().cycle().skip(1)) {
                let [a, b] =
                    [boundary.ends(track.coedge)[1], boundary.ends(next.coedge)[0]].map(|v| leader(&joined, v));
                joined[a.max(b) as usize] = a.min(b);
            }
        }
        let joined = (0..joined.len() as u32).map(|vertex| leader(&joined, vertex)).collect();
        action(&Mesher { boundary, faces, joined })
    }
}

impl Mesher<'_> {
    /// Triangulates every face, with each chord of a curved edge cut again into `splits`.
    fn mesh(&self, fineness: Fineness, splits: usize) -> Result<Meshed, String> {
        self.attempt(fineness, splits, None).or_else(|_| self.attempt(fineness, splits, Some(FOLD * fineness.chord)))
    }

    /// `fold` is the width of the widest fold that a face may pass by.
    fn attempt(&self, fineness: Fineness, splits: usize, fold: Option<f64>) -> Result<Meshed, String> {
        let (edges, mut vertices) = (&self.boundary.edges, self.boundary.vertices.clone());
        let cut = |number: usize, splits: usize, vertices: &mut Vec<DVec3>| {
            let (edge, is_line) = (&edges[number], matches!(edges[number].curve, Curve::Line { .. }));
            let cuts = divided(&fineness.cuts(edge), if is_line { 1 } else { splits });
            let [start, end] = edge.vertices.map(|vertex| self.joined[vertex as usize]);
            let inner = cuts[1..cuts.len() - 1].iter().map(|&t| {
                vertices.push(edge.curve.point(t));
                (t, vertices.len() as u32 - 1)
            });
            [(edge.range[0], start)].into_iter().chain(inner).chain([(edge.range[1], end)]).collect::<Chords>()
        };
        let mut chords: Vec<Chords> = (0..edges.len()).map(|number| cut(number, splits, &mut vertices)).collect();
        let (mut all_splits, mut is_changed) = (vec![splits; edges.len()], vec![true; edges.len()]);
        let mut done: Vec<Option<face::Triangulated>> = vec![None; self.faces.len()];
        for round in 0.. {
            let faces = self.faces.par_iter().zip(&mut done).with_min_len(8).enumerate();
            let failures = faces.filter_map(|(index, ((outline, trim), done))| {
                if done.is_some() && !outline.tracks().any(|track| is_changed[track.coedge.edge as usize]) {
                    return None;
                }
                let mut loops = self.corners(outline, &chords);
                let mut made = face::triangulate(outline, trim, &loops, fineness);
                if let (Err(edges), Some(width)) = (&made, fold) {
                    let ears = Vec::from_iter(loops.iter_mut().flat_map(|it| ears::clip(it, edges, &vertices, width)));
                    let again = face::triangulate(outline, trim, &loops, fineness);
                    made = again.map(|it| it.with_ears(&ears, self.boundary.faces[index].flipped)).or(made);
                }
                let crossing = made.as_ref().err().cloned();
                *done = made.ok();
                crossing.map(|edges| (index, edges))
            });
            let failures: Vec<(usize, Vec<u32>)> = failures.collect();
            let Some(&(first, _)) = failures.first() else { break };
            if round == MOST_ROUNDS {
                return Err(format!("face #{}: its edges cross each other", self.boundary.faces[first].label));
            }
            is_changed.fill(false);
            for number in failures.iter().flat_map(|(_, edges)| edges).map(|&edge| edge as usize) {
                if !std::mem::replace(&mut is_changed[number], true) && chords[number].len() < 1024 {
                    all_splits[number] *= 2;
                    chords[number] = cut(number, all_splits[number], &mut vertices);
                }
            }
        }
        let faces = done.into_iter().flatten().zip(&self.boundary.faces).map(|(made, face)| {
            let mut triangles = made.numbered_into(&mut vertices);
            triangles.iter_mut().filter(|_| face.flipped).for_each(Triangle::turn_over);
            triangles
        });
        let faces = faces.collect();
        let mut meshed = Meshed { vertices, faces };
        meshed.face_outwards();
        Ok(meshed)
    }

    /// The ends of the chords of each loop, the last of one edge and the first of the next included.
    fn corners(&self, outline: &Outline, chords: &[Chords]) -> Vec<Vec<Corner>> {
        let of_track = |track: &crate::Track| {
            let (edge, stations) = (track.coedge.edge, &track.stations);
            let (curve, mut own) = (&self.boundary.edges[edge as usize].curve, chords[edge as usize].clone());
            if track.coedge.reversed {
                own.reverse();
            }
            let mut next = 1;
            let corners = own.into_iter().map(|(t, vertex)| {
                let along = |t: f64| (t - stations[0].t).abs();
                while next + 1 < stations.len() && along(stations[next].t) < along(t) {
                    next += 1;
                }
                let (before, after) = (stations[next - 1], stations[next]);
                let hint: DVec2 = before.at.lerp(after.at, ((t - before.t) / (after.t - before.t)).clamp(0.0, 1.0));
                let is_known = t == before.t || t == after.t;
                let at = if is_known { hint } else { outline.chart.locate(curve.point(t), Some(hint), f64::MAX) };
                Corner { vertex, at, edge }
            });
            corners.collect::<Vec<_>>()
        };
        outline.loops.iter().map(|tracks| tracks.iter().flat_map(of_track).collect()).collect()
    }
}
