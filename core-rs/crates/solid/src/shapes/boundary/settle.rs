//! Turns a line's crossings into segments.
//!
//! Two faces never end at quite the same place, so a line that passes within the band of doubt along an edge may meet
//! both or neither. Such a line is traced again, moved aside by a few times the width of the band, until it is clear of
//! every edge. That decides which faces it crosses, and the line itself then says where.

use glam::DVec2;

use super::{BoundaryShape, Skin};
use crate::{Ray, Segment};

const MOST_SIDESTEPS: u32 = 8;
/// The golden angle, so that no two sidesteps go the same way.
const TURN: f64 = 2.399_963;

/// A line passing through a face.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub distance: f64,
    pub piece: u32,
    pub face: u32,
    /// Whether it goes in, if the face is the right way round.
    pub front: bool,
}

#[derive(Debug, Default)]
pub(super) struct Crossings {
    list: Vec<Crossing>,
    /// The widest band of doubt that the line went through, in millimetres.
    pub doubt: f32,
}

impl Crossings {
    /// From the nearest.
    pub fn list(&self) -> &[Crossing] {
        &self.list
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.list.clear();
        self.doubt = 0.0;
    }

    /// Puts a crossing in its place. Neighbouring patches may find the same one; the first then stands.
    #[inline(always)]
    pub fn add(&mut self, new: Crossing, may_repeat: bool) {
        let is_same = |old: &Crossing| {
            old.face == new.face && old.front == new.front && (old.distance - new.distance).abs() < 1e-3
        };
        if may_repeat && self.list.iter().any(is_same) {
            return;
        }
        let mut place = self.list.len();
        self.list.push(new);
        while place > 0 && self.list[place - 1].distance > new.distance {
            self.list.swap(place - 1, place);
            place -= 1;
        }
    }
}

impl BoundaryShape {
    /// Appends the segments of a line, given its crossings.
    #[inline]
    pub(super) fn settle(&self, ray: &Ray, crossings: &mut Crossings, spare: &mut Crossings, out: &mut Vec<Segment>) {
        if crossings.doubt > 0.0 || !self.adds_up(crossings) {
            self.sidestep(ray, crossings, spare);
        }
        let between = |a: &Crossing, b: &Crossing| Segment::between((a.distance, a.piece), (b.distance, b.piece));
        match self.skin {
            Skin::Solid => out.extend(crossings.list.as_chunks().0.iter().map(|[enter, exit]| between(enter, exit))),
            Skin::Sheet => out.extend(crossings.list.iter().map(|crossing| between(crossing, crossing))),
            Skin::Plate { thickness, oblique } => out.extend(crossings.list.iter().map(|crossing| {
                let normal = || crate::Shape::normal(self, ray.at(crossing.distance), crossing.piece);
                let half = 0.5 * thickness / if oblique { normal().dot(ray.direction).abs().max(1e-9) } else { 1.0 };
                Segment::between((crossing.distance - half, crossing.piece), (crossing.distance + half, crossing.piece))
            })),
        }
    }

    /// Whether the line leaves a solid as often as it enters.
    #[inline(always)]
    pub(super) fn adds_up(&self, crossings: &Crossings) -> bool {
        self.skin != Skin::Solid || crossings.list.len().is_multiple_of(2)
    }

    #[cold]
    fn sidestep(&self, ray: &Ray, own: &mut Crossings, aside: &mut Crossings) {
        let (u, v) = ray.direction.any_orthonormal_pair();
        let mut width = if own.doubt > 0.0 { f64::from(own.doubt) } else { 1e-6 * self.bounds.size().length() };
        for step in 0..MOST_SIDESTEPS {
            let way = DVec2::from_angle(0.9 + TURN * f64::from(step)) * (3.0 * width);
            self.gather(&Ray { origin: ray.origin + u * way.x + v * way.y, direction: ray.direction }, aside);
            let is_last_chance = step + 2 >= MOST_SIDESTEPS;
            if self.adds_up(aside) && (aside.doubt == 0.0 || is_last_chance) {
                let agree = |(a, b): (&Crossing, &Crossing)| {
                    a.front == b.front && (a.distance - b.distance).abs() < 100.0 * width
                };
                if own.list.len() != aside.list.len() || !own.list.iter().zip(&aside.list).all(agree) {
                    own.list.clear();
                    aside.list.iter().for_each(|&crossing| own.add(self.on_line(ray, crossing, 30.0 * width), false));
                }
                return;
            }
            width = f64::from(aside.doubt).max(width * if self.adds_up(aside) { 1.3 } else { 2.5 });
        }
        // The skin has a hole here. A run of entries counts as its first, and a run of exits as its last.
        if !self.adds_up(own) {
            own.list.dedup_by(|later, kept| {
                *kept = if later.front || kept.front { *kept } else { *later };
                later.front == kept.front
            });
            own.list.drain(..own.list.iter().position(|crossing| crossing.front).unwrap_or(own.list.len()));
        }
    }

    /// Moves the crossing of a neighbouring line to where `ray` meets the same surface, if that is within `reach`.
    fn on_line(&self, ray: &Ray, crossing: Crossing, mut reach: f64) -> Crossing {
        let (piece, mut moved) = (&self.pieces[crossing.piece as usize], crossing);
        self.faces[piece.face as usize].roots(piece, ray, |root| {
            if (root.distance - crossing.distance).abs() < reach {
                (reach, moved.distance) = ((root.distance - crossing.distance).abs(), root.distance);
            }
        });
        moved
    }
}
