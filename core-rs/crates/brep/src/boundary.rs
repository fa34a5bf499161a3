//! How faces, edges and vertices hang together.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::curve::divided;
use crate::{Curve, Surface};

/// A solid or a sheet, given by its faces. Voids and separate lumps are just more faces.
#[derive(Clone, Debug, Default)]
pub struct Boundary {
    /// Where edges meet.
    pub vertices: Vec<DVec3>,
    /// Where faces meet.
    pub edges: Vec<Edge>,
    /// The skin.
    pub faces: Vec<Face>,
}

/// A stretch of a curve. It may miss its vertices and its faces by a little; the gaps are measured, not stated.
#[derive(Clone, Debug)]
pub struct Edge {
    /// What it lies on.
    pub curve: Curve,
    /// The parameters of its start and its end; they may fall, and on a closed curve pass the end of the domain.
    pub range: [f64; 2],
    /// Its start and its end.
    pub vertices: [u32; 2],
}

/// One face's use of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coedge {
    /// Which.
    pub edge: u32,
    /// Whether the loop runs from the edge's end to its start.
    pub reversed: bool,
}

/// A part of a surface.
#[derive(Clone, Debug)]
pub struct Face {
    /// What it lies on.
    pub surface: Surface,
    /// Whether the outside of the solid is against the surface's normal.
    pub flipped: bool,
    /// Closed chains, in any order, that have the face on their left as seen from outside the solid. Seams may be
    /// there or not, and poles need no edge. A face without loops is the whole of its surface.
    pub loops: Vec<Vec<Coedge>>,
    /// The number by which its file knows it, for messages.
    pub label: u64,
}

impl Coedge {
    /// The same edge, used the other way.
    pub fn backwards(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }
}

impl Edge {
    /// The least and the greatest corner of a box around it.
    pub fn bounds(&self) -> [DVec3; 2] {
        let (start, end) = (self.at(0.0), self.at(1.0));
        let mut corners = [start.min(end), start.max(end)];
        let mut add = |point: DVec3| corners = [corners[0].min(point), corners[1].max(point)];
        match self.curve {
            Curve::Line { .. } => {}
            Curve::Ellipse { x, y, .. } => {
                let (low, length) = (self.range[0].min(self.range[1]), (self.range[1] - self.range[0]).abs());
                let extremes = (0..3).map(|axis| y[axis].atan2(x[axis])).flat_map(|t| [t, t + PI]);
                extremes.filter(|t| (t - low).rem_euclid(TAU) <= length).for_each(|t| add(self.curve.point(t)));
            }
            _ => {
                let points: Vec<DVec3> = divided(&self.breaks(), 6).iter().map(|&t| self.curve.point(t)).collect();
                for three in points.windows(3).step_by(2) {
                    add(three[2]);
                    add(three[1] * 2.0 - (three[0] + three[2]) * 0.5);
                }
            }
        }
        corners
    }

    /// The point at `share` of the range.
    pub fn at(&self, share: f64) -> DVec3 {
        self.curve.point(self.range[0] + share * (self.range[1] - self.range[0]))
    }

    /// Parameters from the start to the end, between which the curve is smooth and turns little.
    pub fn breaks(&self) -> Vec<f64> {
        self.curve.breaks(self.range)
    }

    /// The length of a few chords along it.
    pub fn rough_length(&self) -> f64 {
        let pieces = if matches!(self.curve, Curve::Line { .. }) { 1 } else { 5 };
        let point = |index: u32| self.at(f64::from(index) / f64::from(pieces));
        (1..=pieces).fold((point(0), 0.0), |(last, sum), i| (point(i), sum + last.distance(point(i)))).1
    }
}

impl Face {
    /// The edges of all its loops.
    pub fn coedges(&self) -> impl Iterator<Item = Coedge> + '_ {
        self.loops.iter().flatten().copied()
    }

    /// Swaps its inside and its outside.
    pub fn turn_over(&mut self) {
        self.flipped = !self.flipped;
        for chain in &mut self.loops {
            chain.reverse();
            chain.iter_mut().for_each(|coedge| coedge.reversed = !coedge.reversed);
        }
    }
}

impl Boundary {
    /// Adds a vertex, and gives its number.
    pub fn add_vertex(&mut self, point: DVec3) -> u32 {
        self.vertices.push(point);
        self.vertices.len() as u32 - 1
    }

    /// Adds an edge with vertices of its own, for a face that is to be sewn to others.
    pub fn add_loose_edge(&mut self, curve: Curve, range: [f64; 2]) -> Coedge {
        let vertices = range.map(|t| self.add_vertex(curve.point(t)));
        self.edges.push(Edge { curve, range, vertices });
        Coedge { edge: self.edges.len() as u32 - 1, reversed: false }
    }

    /// The vertices that a use of an edge runs from and to.
    pub fn ends(&self, coedge: Coedge) -> [u32; 2] {
        let [start, end] = self.edges[coedge.edge as usize].vertices;
        if coedge.reversed { [end, start] } else { [start, end] }
    }

    /// A loop's edges, each starting where the last one ends, even if its file lists them otherwise.
    pub fn in_order(&self, chain: &[Coedge]) -> Vec<Coedge> {
        let end = |coedge: Coedge, which: usize| self.vertices[self.ends(coedge)[which] as usize];
        let mut chain = chain.to_vec();
        for index in 1..chain.len() {
            let reached = end(chain[index - 1], 1);
            let miss = |coedge: Coedge| end(coedge, 0).distance(reached);
            if miss(chain[index]) > 1e-9 {
                let ways =
                    (index..chain.len()).flat_map(|other| [(other, chain[other]), (other, chain[other].backwards())]);
                let best = ways.min_by(|a, b| miss(a.1).total_cmp(&miss(b.1)));
                let length = || self.edges[chain[index].edge as usize].rough_length();
                if let Some((other, next)) = best.filter(|best| miss(chain[index]) > 0.5 * length() + miss(best.1)) {
                    (chain[other], chain[index]) = (chain[index], next);
                }
            }
        }
        chain
    }

    /// The edges that an odd number of faces use. A solid has none. An edge of no length, at a pole, does not count.
    pub fn free_edges(&self) -> Vec<u32> {
        let mut odd = vec![false; self.edges.len()];
        self.faces.iter().flat_map(Face::coedges).for_each(|coedge| odd[coedge.edge as usize] ^= true);
        let is_free = |&index: &u32| odd[index as usize] && self.edges[index as usize].rough_length() > 1e-7;
        (0..self.edges.len() as u32).filter(is_free).collect()
    }
}
