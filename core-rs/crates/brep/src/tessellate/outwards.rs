//! Turns the faces of a tessellation outwards, whichever way their file had them.

use std::collections::HashMap;

use glam::DVec3;

use super::Meshed;
use super::face::Triangle;

impl Meshed {
    pub(super) fn face_outwards(&mut self) {
        let shells = self.make_neighbours_agree();
        let is_void = |shell: usize| {
            let Some([a, b, c]) = self.points(&shells[shell]).next() else { return false };
            let others = shells.iter().enumerate().filter(|(other, _)| *other != shell);
            others.filter(|(_, faces)| self.encloses(faces, (a + b + c) / 3.0)).count() % 2 == 1
        };
        let is_wrong = |&shell: &usize| {
            let origin = self.points(&shells[shell]).next().map_or(DVec3::ZERO, |corners| corners[0]);
            let volume: f64 = self.points(&shells[shell]).map(|[a, b, c]| (a - origin).dot((b - a).cross(c - a))).sum();
            (volume < 0.0) != is_void(shell)
        };
        for shell in (0..shells.len()).filter(is_wrong).collect::<Vec<_>>() {
            shells[shell].iter().for_each(|&face| self.faces[face].iter_mut().for_each(Triangle::turn_over));
        }
    }

    fn points<'a>(&'a self, faces: &'a [usize]) -> impl Iterator<Item = [DVec3; 3]> + 'a {
        let triangles = faces.iter().flat_map(|&face| &self.faces[face]).filter_map(Triangle::corners);
        triangles.map(|corners| corners.map(|vertex| self.vertices[vertex as usize]))
    }

    /// Whether a line from `point` crosses some faces an odd number of times.
    fn encloses(&self, faces: &[usize], point: DVec3) -> bool {
        let way = DVec3::new(0.532_1, 0.673_9, 0.512_7);
        let is_crossed = |corners: &[DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| corner - point);
            let volume = a.dot(b.cross(c));
            [a.cross(b), b.cross(c), c.cross(a)].iter().all(|side| side.dot(way) * volume > 0.0)
        };
        self.points(faces).filter(is_crossed).count() % 2 == 1
    }

    /// Turns faces until any two that alone share a side run along it in opposite ways. Gives the sets so joined.
    fn make_neighbours_agree(&mut self) -> Vec<Vec<usize>> {
        let mut users = HashMap::<[u32; 2], Vec<(usize, bool)>>::new();
        for (face, triangles) in self.faces.iter().enumerate() {
            let sides = triangles.iter().filter_map(Triangle::corners).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
            let mut sides: Vec<([u32; 2], bool)> = sides.map(|[a, b]| ([a.min(b), a.max(b)], a < b)).collect();
            sides.sort_unstable();
            for same in sides.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1) {
                users.entry(same[0].0).or_default().push((face, same[0].1));
            }
        }
        let mut neighbours = vec![Vec::new(); self.faces.len()];
        for pair in users.values() {
            if let [(a, a_rises), (b, b_rises)] = pair[..] {
                neighbours[a].push((b, a_rises == b_rises));
                neighbours[b].push((a, a_rises == b_rises));
            }
        }
        let (mut shells, mut seen) = (Vec::new(), vec![false; self.faces.len()]);
        for first in 0..self.faces.len() {
            let (mut shell, mut waiting) = (Vec::new(), vec![(first, false)]);
            while let Some((face, turn)) = waiting.pop() {
                if !std::mem::replace(&mut seen[face], true) {
                    shell.push(face);
                    self.faces[face].iter_mut().filter(|_| turn).for_each(Triangle::turn_over);
                    neighbours[face].sort_unstable();
                    neighbours[face].dedup();
                    waiting.extend(neighbours[face].iter().map(|&(other, clashes)| (other, turn != clashes)));
                }
            }
            shells.extend((!shell.is_empty()).then_some(shell));
        }
        shells
    }
}
