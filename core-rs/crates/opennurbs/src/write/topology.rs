//! Numbers the vertices, edges, trims, loops and faces of a body, and turns its faces outwards.

use std::collections::HashMap;

use billet_brep::{Boundary, Chart, Curve};
use glam::{DVec2, DVec3};

use super::closing::Closed;
use super::trims::{Along, MISS, Trim, Window};

pub struct Topology {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    pub trims: Vec<Use>,
    /// The trims of each loop, and its face.
    pub loops: Vec<(Vec<usize>, usize)>,
    pub faces: Vec<Face>,
    pub surfaces: Vec<(Chart, Window)>,
}

pub struct Vertex {
    pub point: DVec3,
    pub edges: Vec<usize>,
    pub tolerance: f64,
}

pub struct Edge {
    pub source: Source,
    pub vertices: [usize; 2],
    pub trims: Vec<usize>,
    pub tolerance: f64,
}

/// What an edge lies on. Its range rises.
pub enum Source {
    Curve(Curve, [f64; 2]),
    /// The line of a surface along which `axis` has `value`.
    Seam {
        surface: usize,
        axis: usize,
        value: f64,
        range: [f64; 2],
    },
}

/// A trim in its place.
pub struct Use {
    pub trim: Trim,
    /// None at a pole.
    pub edge: Option<usize>,
    pub against: bool,
    pub vertices: [usize; 2],
    pub owner: usize,
}

pub struct Face {
    /// The outer one first.
    pub loops: Vec<usize>,
    pub surface: usize,
    pub flipped: bool,
}

/// Sets that only ever merge.
struct Sets(Vec<usize>);

impl Sets {
    fn find(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            (self.0[item], item) = (self.0[self.0[item]], self.0[item]);
        }
        item
    }

    fn merge(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}

impl Topology {
    pub fn new(boundary: &Boundary, closed: Vec<Closed>) -> Self {
        let (vertices, edges, trims, loops, faces, surfaces) = Default::default();
        let (mut all, mut numbers) = (Self { vertices, edges, trims, loops, faces, surfaces }, HashMap::new());
        for (Closed { chart, window, pieces }, face) in closed.into_iter().zip(&boundary.faces) {
            let (surface, first) = (all.surfaces.len(), all.trims.len());
            all.surfaces.push((chart, window));
            for piece in pieces {
                let loops = (all.loops.len()..all.loops.len() + piece.len()).collect();
                for trims in piece {
                    all.loops.push(((all.trims.len()..all.trims.len() + trims.len()).collect(), all.faces.len()));
                    trims.into_iter().for_each(|trim| all.add_trim(trim, boundary, &mut numbers));
                }
                all.faces.push(Face { loops, surface, flipped: face.flipped });
            }
            all.add_seams(first, surface);
        }
        all.add_vertices();
        all.turn_outwards();
        all
    }

    fn add_trim(&mut self, trim: Trim, boundary: &Boundary, numbers: &mut HashMap<u32, usize>) {
        let (mut edge, mut against) = (None, false);
        if let Along::Edge(coedge) = trim.along {
            let billet_brep::Edge { curve, range: [from, to], .. } = &boundary.edges[coedge.edge as usize];
            let source = || Source::Curve(curve.clone(), [from.min(*to), from.max(*to)]);
            let number = *numbers.entry(coedge.edge).or_insert_with(|| self.add_edge(source()));
            self.edges[number].trims.push(self.trims.len());
            self.edges[number].tolerance = self.edges[number].tolerance.max(1.1 * trim.gap + MISS);
            (edge, against) = (Some(number), coedge.reversed != (from > to));
        }
        self.trims.push(Use { trim, edge, against, vertices: [0; 2], owner: self.loops.len() - 1 });
    }

    fn add_edge(&mut self, source: Source) -> usize {
        self.edges.push(Edge { source, vertices: [0; 2], trims: Vec::new(), tolerance: MISS });
        self.edges.len() - 1
    }

    /// Gives an edge to each pair of trims, from `first` on, that face each other across a seam.
    fn add_seams(&mut self, first: usize, surface: usize) {
        let (periodic, window) = (self.surfaces[surface].0.periodic, self.surfaces[surface].1);
        for axis in (0..2).filter(|&axis| periodic[axis]) {
            let range = |trims: &[Use], at: usize| trims[at].trim.ends().map(|end| end[1 - axis]);
            let [low, high] = [0, 1].map(|end| {
                let is_there = |&at: &usize| self.trims[at].trim.along == Along::Side { axis, end };
                let mut side: Vec<usize> = (first..self.trims.len()).filter(is_there).collect();
                side.sort_by(|&a, &b| range(&self.trims, a)[0].total_cmp(&range(&self.trims, b)[0]));
                side
            });
            for index in 0..low.len().max(high.len()) {
                let trims: Vec<usize> = [&low, &high].into_iter().filter_map(|side| side.get(index).copied()).collect();
                let [from, to] = range(&self.trims, trims[0]);
                let (value, own) = (window[axis][0], [from.min(to), from.max(to)]);
                let edge = self.add_edge(Source::Seam { surface, axis, value, range: own });
                for &at in &trims {
                    let [from, to] = range(&self.trims, at);
                    (self.trims[at].edge, self.trims[at].against) = (Some(edge), from > to);
                }
                self.edges[edge].trims = trims;
            }
        }
    }

    fn chart(&self, trim: &Use) -> &Chart {
        &self.surfaces[self.faces[self.loops[trim.owner].1].surface].0
    }

    /// A vertex is all the ends of trims that loops, edges and poles say are one.
    fn add_vertices(&mut self) {
        let mut ends = Sets((0..2 * self.trims.len()).collect());
        for (trims, _) in &self.loops {
            trims.iter().zip(trims.iter().cycle().skip(1)).for_each(|(last, next)| ends.merge(2 * last + 1, 2 * next));
        }
        let edge_end = |trim: usize, end: usize| 2 * trim + (end ^ usize::from(self.trims[trim].against));
        for (index, trim) in self.trims.iter().enumerate() {
            match trim.edge.map(|edge| self.edges[edge].trims[0]) {
                Some(first) => (0..2).for_each(|end| ends.merge(edge_end(index, end), edge_end(first, end))),
                None => ends.merge(2 * index, 2 * index + 1),
            }
        }
        for slot in 0..2 * self.trims.len() {
            let (trim, first) = (&self.trims[slot / 2], ends.find(slot));
            let point = self.chart(trim).evaluate(trim.trim.ends()[slot % 2]).point;
            if first == slot {
                self.vertices.push(Vertex { point, edges: Vec::new(), tolerance: 0.0 });
            }
            let number =
                if first == slot { self.vertices.len() - 1 } else { self.trims[first / 2].vertices[first % 2] };
            let vertex = &mut self.vertices[number];
            vertex.tolerance = vertex.tolerance.max(vertex.point.distance(point));
            self.trims[slot / 2].vertices[slot % 2] = number;
        }
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let trim = &self.trims[edge.trims[0]];
            edge.vertices = [0, 1].map(|end| trim.vertices[end ^ usize::from(trim.against)]);
            for (end, number) in edge.vertices.into_iter().enumerate() {
                let vertex = &mut self.vertices[number];
                if let Source::Curve(curve, range) = &edge.source {
                    vertex.tolerance = vertex.tolerance.max(vertex.point.distance(curve.point(range[end])));
                }
                vertex.edges.push(index);
            }
        }
        for edge in &mut self.edges {
            edge.tolerance =
                edge.vertices.iter().fold(edge.tolerance, |most, &at| most.max(self.vertices[at].tolerance));
        }
    }

    /// Turns faces until neighbours agree. A closed shell then faces outwards, or inwards if it is a cavity.
    fn turn_outwards(&mut self) {
        let (mut seen, mut shells, mut agreed) = (vec![false; self.faces.len()], Vec::new(), true);
        for first in 0..self.faces.len() {
            let mut shell = Vec::from_iter((!std::mem::replace(&mut seen[first], true)).then_some(first));
            let (mut done, mut is_closed) = (0, true);
            while let Some(&face) = shell.get(done) {
                done += 1;
                for own in self.trims_of(face).collect::<Vec<_>>() {
                    let mates = self.trims[own].edge.map_or(&[][..], |edge| &self.edges[edge].trims);
                    is_closed &= mates.len().is_multiple_of(2);
                    let &[a, b] = mates else { continue };
                    let other = &self.trims[a + b - own];
                    let neighbour = self.loops[other.owner].1;
                    if !std::mem::replace(&mut seen[neighbour], true) {
                        let flipped = self.faces[face].flipped ^ (self.trims[own].against == other.against);
                        agreed &= std::mem::replace(&mut self.faces[neighbour].flipped, flipped) == flipped;
                        shell.push(neighbour);
                    }
                }
            }
            shells.extend((is_closed && !shell.is_empty()).then(|| (self.measure(&shell), shell)));
        }
        if agreed && shells.iter().map(|((volume, _), _)| volume).sum::<f64>() > 0.0 {
            return;
        }
        for ((volume, [low, high]), shell) in &shells {
            let holds = |outer: &[DVec3; 2]| outer[0].cmplt(*low).all() && outer[1].cmpgt(*high).all();
            let is_cavity = shells.iter().filter(|((_, outer), _)| holds(outer)).count() % 2 == 1;
            shell.iter().for_each(|&face| self.faces[face].flipped ^= is_cavity != (*volume < 0.0));
        }
    }

    fn trims_of(&self, face: usize) -> impl Iterator<Item = usize> {
        self.faces[face].loops.iter().flat_map(|&number| self.loops[number].0.iter().copied())
    }

    /// Roughly, three times the volume that a shell encloses, and the corners of a box around it. The flux of the
    /// position is summed over the strips that reach along u from the side of the window to each piece of a trim.
    fn measure(&self, shell: &[usize]) -> (f64, [DVec3; 2]) {
        const STEPS: u32 = 12;
        let share = |step: u32| (f64::from(step) + 0.5) / f64::from(STEPS);
        let origin = self
            .trims_of(shell[0])
            .next()
            .map_or(DVec3::ZERO, |trim| self.vertices[self.trims[trim].vertices[0]].point);
        let (mut flux, mut corners) = (0.0, [origin; 2]);
        for &face in shell {
            let ((chart, window), sense) =
                (&self.surfaces[self.faces[face].surface], if self.faces[face].flipped { -1.0 } else { 1.0 });
            for path in self.trims_of(face).map(|trim| &self.trims[trim].trim.path) {
                let [low, high] = path.knots().domain();
                let place = |share: f64| path.evaluate(low + share * (high - low)).0.truncate();
                for middle in (0..STEPS).map(share) {
                    let (at, rise) = (place(middle), (place(middle + share(0)) - place(middle - share(0))).y);
                    let point = chart.evaluate(at).point;
                    corners = [corners[0].min(point), corners[1].max(point)];
                    let strip = (0..STEPS).filter(|_| rise != 0.0).map(|step| {
                        let jet = chart.evaluate(DVec2::new(window[0][0] + share(step) * (at.x - window[0][0]), at.y));
                        (jet.point - origin).dot(jet.du.cross(jet.dv))
                    });
                    flux += sense * strip.sum::<f64>() * rise * (at.x - window[0][0]) / f64::from(STEPS);
                }
            }
        }
        (flux, corners)
    }
}
