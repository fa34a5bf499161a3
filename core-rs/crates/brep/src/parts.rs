//! Puts boundaries together, and takes one apart into the bodies that its faces make.

use glam::{DVec2, DVec3};

use crate::curve::divided;
use crate::{Boundary, Curve, Face, Geometry, Surface};

/// A boundary of at least this many triangles, and nothing else, is better off as a mesh.
const MANY_TRIANGLES: usize = 64;

impl Boundary {
    /// The least and the greatest corner of a box around the edges of some faces.
    fn edge_bounds<'a>(&self, faces: impl Iterator<Item = &'a Face>) -> [DVec3; 2] {
        let boxes = faces.flat_map(Face::coedges).map(|coedge| self.edges[coedge.edge as usize].bounds());
        boxes.fold([DVec3::MAX, DVec3::MIN], |all, each| [all[0].min(each[0]), all[1].max(each[1])])
    }

    /// About how far across it is.
    pub fn rough_size(&self) -> f64 {
        let bare = self.faces.iter().filter(|face| face.loops.is_empty()).flat_map(|Face { surface, .. }| {
            let [us, vs] = surface.domain().map(|range| divided(&range, 4));
            (0..25)
                .map(move |index| surface.point(DVec2::new(us[index / 5], vs[index % 5])))
                .filter(|point| point.is_finite())
        });
        let middles = self.edges.iter().map(|edge| edge.at(0.5));
        let points = bare.chain(self.vertices.iter().copied()).chain(middles);
        let [low, high] = points.fold([DVec3::MAX, DVec3::MIN], |[low, high], point| [low.min(point), high.max(point)]);
        (high - low).max(DVec3::ZERO).length()
    }

    /// Adds the faces of `other`, joined to nothing.
    pub fn append(&mut self, mut other: Self) {
        let (vertices, edges) = (self.vertices.len() as u32, self.edges.len() as u32);
        other.edges.iter_mut().for_each(|edge| edge.vertices = edge.vertices.map(|vertex| vertex + vertices));
        other.faces.iter_mut().flat_map(|face| &mut face.loops).flatten().for_each(|coedge| coedge.edge += edges);
        self.vertices.append(&mut other.vertices);
        self.edges.append(&mut other.edges);
        self.faces.append(&mut other.faces);
    }

    /// The indices of the faces of each set that hangs together by its edges.
    pub fn shells(&self) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.edges.len()];
        for (index, face) in self.faces.iter().enumerate() {
            face.coedges().for_each(|coedge| users[coedge.edge as usize].push(index));
        }
        let (mut shells, mut seen) = (Vec::new(), vec![false; self.faces.len()]);
        for first in 0..self.faces.len() {
            let (mut shell, mut waiting) = (Vec::new(), vec![first]);
            while let Some(face) = waiting.pop() {
                if !std::mem::replace(&mut seen[face], true) {
                    shell.push(face);
                    self.faces[face].coedges().for_each(|coedge| waiting.append(&mut users[coedge.edge as usize]));
                }
            }
            shell.sort_unstable();
            shells.extend((!shell.is_empty()).then_some(shell));
        }
        shells
    }

    /// A boundary of some of its faces, with only the edges and vertices that those use.
    pub fn with_faces(&self, faces: &[usize]) -> Self {
        let mut part = Self { faces: faces.iter().map(|&face| self.faces[face].clone()).collect(), ..Self::default() };
        let (mut edges, mut vertices) = (std::collections::HashMap::new(), std::collections::HashMap::new());
        for coedge in part.faces.iter_mut().flat_map(|face| &mut face.loops).flatten() {
            coedge.edge = *edges.entry(coedge.edge).or_insert_with(|| {
                let mut edge = self.edges[coedge.edge as usize].clone();
                edge.vertices = edge.vertices.map(|vertex| {
                    *vertices.entry(vertex).or_insert_with(|| {
                        part.vertices.push(self.vertices[vertex as usize]);
                        part.vertices.len() as u32 - 1
                    })
                });
                part.edges.push(edge);
                part.edges.len() as u32 - 1
            });
        }
        part
    }

    /// A solid for each closed shell, and then one sheet of all that are open. A shell within the box of another goes
    /// with that one: it is then a void if it is inside, and one more lump if it is not.
    pub fn into_parts(self) -> Vec<Self> {
        let free = self.free_edges();
        let is_open = |&face: &usize| self.faces[face].coedges().any(|coedge| free.binary_search(&coedge.edge).is_ok());
        let (open, closed): (Vec<_>, Vec<_>) = self.shells().into_iter().partition(|shell| shell.iter().any(is_open));
        let boxed = |shell: Vec<usize>| (self.edge_bounds(shell.iter().map(|&face| &self.faces[face])), shell);
        let mut closed: Vec<_> = closed.into_iter().map(boxed).collect();
        let size = |[low, high]: [DVec3; 2]| (high - low).max(DVec3::ZERO).element_sum();
        closed.sort_by(|a, b| size(b.0).total_cmp(&size(a.0)));
        let mut solids: Vec<([DVec3; 2], Vec<usize>)> = Vec::new();
        for ([low, high], shell) in closed {
            match solids.iter_mut().find(|(outer, _)| outer[0].cmplt(low).all() && high.cmplt(outer[1]).all()) {
                Some((_, faces)) => faces.extend(shell),
                None => solids.push(([low, high], shell)),
            }
        }
        let groups = solids.into_iter().map(|(_, faces)| faces).chain([open.concat()]);
        groups.filter(|faces| !faces.is_empty()).map(|faces| self.with_faces(&faces)).collect()
    }

    /// Itself, or a mesh if it is one.
    pub fn into_geometry(mut self) -> Geometry {
        let triangle = |face: &Face| match (&face.surface, face.loops.as_slice()) {
            (Surface::Plane(_), [chain]) => {
                Some(<[_; 3]>::try_from(chain.as_slice()).ok()?.map(|side| self.ends(side)[0]))
            }
            _ => None,
        };
        let is_straight = self.edges.iter().all(|edge| matches!(edge.curve, Curve::Line { .. }));
        let triangles =
            (is_straight && self.faces.len() >= MANY_TRIANGLES).then(|| self.faces.iter().map(triangle).collect());
        if let Some(Some(triangles)) = triangles {
            return Geometry::Mesh { vertices: self.vertices, triangles };
        }
        self.vertices.shrink_to_fit();
        self.edges.shrink_to_fit();
        self.faces.shrink_to_fit();
        Geometry::Boundary(self)
    }
}
