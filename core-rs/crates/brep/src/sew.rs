//! Joins loose faces along the edges that they share.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use glam::{DVec3, I64Vec3};

use crate::{Boundary, Chart, Coedge, Curve, Edge};

impl Boundary {
    /// Makes one edge of free edges that are within `tolerance` millimetres of each other, cutting them where a
    /// neighbour ends. A face without loops first gets edges along the open sides of its surface.
    pub fn sew(&mut self, tolerance: f64) {
        self.hem();
        self.join_free_edges(tolerance);
        if self.cut_at_junctions(tolerance) {
            self.join_free_edges(tolerance);
        }
    }

    /// Sews with ever larger tolerances, from a thousandth of `most`, until no edge is free. Says whether none is.
    pub fn sew_up_to(&mut self, most: f64) -> bool {
        self.hem();
        self.free_edges().is_empty()
            || [1e-3, 1e-2, 1e-1, 1.0].into_iter().any(|share| {
                self.sew(most * share);
                self.free_edges().is_empty()
            })
    }

    /// Whether its faces enclose a volume as they are, with no hem or sewing.
    pub fn is_closed(&self) -> bool {
        !self.needs_hem() && self.free_edges().is_empty()
    }

    /// Whether some face is the whole of a surface that has an open side.
    fn needs_hem(&self) -> bool {
        let bare = self.faces.iter().filter(|face| face.loops.is_empty());
        bare.filter_map(|face| Chart::of(self, face).ok()).any(|chart| chart.open_side().is_some())
    }

    /// Itself, or a [hemmed](Boundary::hem) copy if it needs that.
    pub fn hemmed(&self) -> Cow<'_, Self> {
        let mut hemmed = Cow::Borrowed(self);
        if self.needs_hem() {
            hemmed.to_mut().hem();
        }
        hemmed
    }

    /// Gives each face that has no loops the open sides of its surface as edges.
    pub fn hem(&mut self) {
        for index in 0..self.faces.len() {
            let face = &self.faces[index];
            let Some(chart) = face.loops.is_empty().then(|| Chart::of(self, face).ok()).flatten() else { continue };
            let [[u0, u1], [v0, v1]] = chart.domain;
            if !(u1 - u0 + v1 - v0).is_finite() {
                continue;
            }
            let corners = [(u0, v0), (u1, v0), (u1, v1), (u0, v1), (u0, v0)].map(|(u, v)| DVec3::new(u, v, 0.0));
            let mut sides = Vec::new();
            for (ends, (axis, side)) in corners.windows(2).zip([(1, 0), (0, 1), (1, 1), (0, 0)]) {
                if !chart.periodic[axis] && !chart.poles[axis][side] {
                    let curve = Curve::OnSurface(Arc::new((chart.surface.clone(), Curve::between(ends[0], ends[1]))));
                    sides.push(self.add_loose_edge(curve, [0.0, 1.0]));
                }
            }
            let face = &mut self.faces[index];
            face.loops = match chart.periodic.contains(&true) || sides.is_empty() {
                true => sides.into_iter().map(|side| vec![side]).collect(),
                false => vec![sides],
            };
            if std::mem::take(&mut face.flipped) {
                face.turn_over();
            }
        }
    }

    /// Makes one vertex of the ends of `edges` that are within `tolerance` of each other.
    fn weld(&mut self, edges: &[u32], tolerance: f64) {
        let mut kept: HashMap<I64Vec3, Vec<u32>> = HashMap::new();
        let mut renamed: Vec<u32> = (0..self.vertices.len() as u32).collect();
        let cell = |point: DVec3| (point / (16.0 * tolerance) + 0.37).floor().as_i64vec3();
        for vertex in edges.iter().flat_map(|&edge| self.edges[edge as usize].vertices) {
            let point = self.vertices[vertex as usize];
            let (low, high) = (cell(point - tolerance), cell(point + tolerance));
            let rows = (low.x..=high.x).flat_map(|x| (low.y..=high.y).map(move |y| (x, y)));
            let cells = rows.flat_map(|(x, y)| (low.z..=high.z).map(move |z| I64Vec3::new(x, y, z)));
            let mut near = cells.filter_map(|cell| kept.get(&cell)).flatten();
            match near.find(|&&other| self.vertices[other as usize].distance(point) <= tolerance) {
                Some(&other) => renamed[vertex as usize] = other,
                None => kept.entry(cell(point)).or_default().push(vertex),
            }
        }
        self.edges.iter_mut().for_each(|edge| edge.vertices = edge.vertices.map(|vertex| renamed[vertex as usize]));
    }

    fn join_free_edges(&mut self, tolerance: f64) {
        let free = self.free_edges();
        self.weld(&free, tolerance);
        let mut waiting: HashMap<[u32; 2], Vec<u32>> = HashMap::new();
        let mut replaced: HashMap<u32, Vec<Coedge>> = HashMap::new();
        for number in free {
            let edge = &self.edges[number as usize];
            let [start, end] = edge.vertices;
            if start == end && edge.rough_length() <= 2.0 * tolerance {
                replaced.insert(number, Vec::new());
                continue;
            }
            let others = waiting.entry([start.min(end), start.max(end)]).or_default();
            let twin = others
                .iter()
                .enumerate()
                .find_map(|(index, &other)| Some((index, runs_along(edge, &self.edges[other as usize], tolerance)?)));
            match twin {
                Some((index, reversed)) => {
                    replaced.insert(number, vec![Coedge { edge: others.swap_remove(index), reversed }]);
                }
                None => others.push(number),
            }
        }
        self.replace(&replaced);
    }

    /// Cuts free edges where the ends of others lie on them, and says whether there were any.
    fn cut_at_junctions(&mut self, tolerance: f64) -> bool {
        let free = self.free_edges();
        let mut ends: Vec<u32> = free.iter().flat_map(|&edge| self.edges[edge as usize].vertices).collect();
        ends.sort_by(|&a, &b| self.vertices[a as usize].x.total_cmp(&self.vertices[b as usize].x).then(a.cmp(&b)));
        ends.dedup();
        let mut replaced = HashMap::new();
        for number in free {
            let edge = self.edges[number as usize].clone();
            let [low, high] = edge.bounds();
            let first = ends.partition_point(|&vertex| self.vertices[vertex as usize].x < low.x - tolerance);
            let slab = ends[first..].iter().map(|&vertex| (vertex, self.vertices[vertex as usize]));
            let mut cuts: Vec<(f64, u32)> = slab
                .take_while(|(_, point)| point.x <= high.x + tolerance)
                .filter(|&(vertex, point)| {
                    !edge.vertices.contains(&vertex) && (low - point).max(point - high).max_element() <= tolerance
                })
                .filter_map(|(vertex, point)| {
                    let t = edge.curve.closest_within(point, edge.range);
                    (!edge.range.contains(&t) && edge.curve.point(t).distance(point) <= tolerance)
                        .then_some((t, vertex))
                })
                .collect();
            if cuts.is_empty() {
                continue;
            }
            cuts.extend([0, 1].map(|end| (edge.range[end], edge.vertices[end])));
            cuts.sort_by(|a, b| (a.0 - edge.range[0]).abs().total_cmp(&(b.0 - edge.range[0]).abs()));
            let pieces = cuts.windows(2).map(|pair| {
                let (range, vertices) = ([pair[0].0, pair[1].0], [pair[0].1, pair[1].1]);
                self.edges.push(Edge { curve: edge.curve.clone(), range, vertices });
                Coedge { edge: self.edges.len() as u32 - 1, reversed: false }
            });
            replaced.insert(number, pieces.collect());
        }
        self.replace(&replaced);
        !replaced.is_empty()
    }

    /// Puts chains in the place of edges, in every loop.
    pub fn replace(&mut self, replaced: &HashMap<u32, Vec<Coedge>>) {
        for chain in self.faces.iter_mut().flat_map(|face| &mut face.loops) {
            for coedge in std::mem::take(chain) {
                match replaced.get(&coedge.edge) {
                    Some(parts) if coedge.reversed => chain.extend(parts.iter().rev().map(|part| part.backwards())),
                    Some(parts) => chain.extend(parts),
                    None => chain.push(coedge),
                }
            }
        }
        // A face that has shrunk to nothing must not become the whole of its surface.
        self.faces.retain_mut(|face| {
            let was_whole = face.loops.is_empty();
            face.loops.retain(|chain| !chain.is_empty());
            was_whole || !face.loops.is_empty()
        });
    }
}

/// If two edges with the same ends are the same, whether they run opposite ways.
fn runs_along(edge: &Edge, other: &Edge, tolerance: f64) -> Option<bool> {
    let place = |share: f64| {
        let t = other.curve.closest_within(edge.at(share), other.range);
        (other.curve.point(t).distance(edge.at(share)) <= 2.0 * tolerance).then_some((t - other.range[0]).abs())
    };
    let (early, late) = (place(0.3)?, place(0.7)?);
    Some(if edge.vertices[0] == edge.vertices[1] { early > late } else { edge.vertices[0] != other.vertices[0] })
}
