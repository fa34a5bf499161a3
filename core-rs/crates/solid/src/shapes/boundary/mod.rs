//! Boundary solids. A ray meets each face's exact surface, and the face's trim says whether that counts.
//!
//! A hit's face number is the place of a piece in the hierarchy's order. A piece is a whole elementary face, or one
//! patch of any other.

mod bundle;
mod cover;
mod elementary;
mod face;
mod senses;
mod settle;
mod stretch;

use std::cell::RefCell;
use std::sync::OnceLock;

use billet_brep::Boundary;
use glam::DVec3;
use multiversion::multiversion;
use rayon::prelude::*;

use self::face::TrimmedFace;
use self::settle::Crossings;
use crate::bvh::Bvh;
use crate::cover::{Cell, Cover, Facets};
use crate::packet::{LANES, LaneSet, Packet, Window, lanes_where};
use crate::{Bounds, Layers, Need, Ray, Segment, Shape};

/// Fewer faces than this are not worth sharing among threads.
const FACES_FOR_A_THREAD: usize = 8;

/// How many lines look for a leak.
const PROBES: usize = 48;

/// What a boundary's faces stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Skin {
    /// They enclose a solid, whichever way each faces.
    Solid,
    /// No volume: each crossing is a segment of length zero.
    Sheet,
    /// The middle of a thin wall.
    Plate {
        /// In millimetres.
        thickness: f64,
        /// Whether a slanted ray travels further through the wall.
        oblique: bool,
    },
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// With room for the bands of doubt.
    bounds: Bounds,
    face: u32,
    /// Which of the face's patches, if it has any.
    patch: u32,
}

/// A boundary that is ready for rays. No ray slips between two faces, whatever the gap between them.
#[derive(Debug)]
pub struct BoundaryShape {
    faces: Vec<TrimmedFace>,
    pieces: Vec<Piece>,
    bvh: Bvh,
    bounds: Bounds,
    skin: Skin,
    widest_gap: (f64, u64),
    senses: OnceLock<Option<Vec<Option<bool>>>>,
}

thread_local! {
    static CROSSINGS: RefCell<([Crossings; LANES], Crossings)> = RefCell::default();
}

impl BoundaryShape {
    /// Prepares a boundary, or names the face that cannot be built.
    pub fn new(boundary: &Boundary, skin: Skin) -> Result<Self, String> {
        let boundary = &*boundary.hemmed();
        let outlines = boundary.outlines()?;
        let edge_boxes = Vec::from_iter(boundary.edges.iter().map(|edge| Bounds::of_points(edge.bounds())));
        let furthest = boundary.vertices.iter().fold(0.0, |most, vertex| vertex.abs().max_element().max(most));
        let (mut doubts, mut widest_gap) = (vec![1e-6 + 1e-11 * furthest; boundary.edges.len()], (0.0, 0));
        for (outline, face) in outlines.iter().zip(&boundary.faces) {
            for track in outline.tracks() {
                doubts[track.coedge.edge as usize] += 2.0 * track.gap + 1.25 * track.sag;
                widest_gap = if track.gap > widest_gap.0 { (track.gap, face.label) } else { widest_gap };
            }
        }
        let prepared = boundary.faces.par_iter().with_min_len(FACES_FOR_A_THREAD).zip(outlines);
        let prepared = prepared.map(|(face, outline)| TrimmedFace::new(outline, face.flipped, &doubts, &edge_boxes));
        let (faces, boxes): (Vec<TrimmedFace>, Vec<Vec<Bounds>>) = prepared.unzip();
        let mut pieces = Vec::new();
        for (face, boxes) in (0..).zip(&boxes) {
            // A face whose edges have no length has no area.
            if boxes.iter().all(|bounds| bounds.is_empty()) && !boundary.faces[face as usize].loops.is_empty() {
                continue;
            }
            if !boxes.iter().all(|bounds| bounds.is_finite() && !bounds.is_empty()) {
                return Err(format!("face #{}: it has no end", boundary.faces[face as usize].label));
            }
            pieces.extend((0..).zip(boxes).map(|(patch, &bounds)| Piece { bounds, face, patch }));
        }
        let mut bounds = faces.iter().fold(Bounds::EMPTY, |all, face| all.union(face.least_bounds));
        pieces.iter().for_each(|piece| faces[piece.face as usize].grow(piece, &mut bounds));
        if let Skin::Plate { thickness, .. } = skin {
            bounds = bounds.padded(thickness);
        }
        let bvh = Bvh::from_fn(pieces.len(), |index| pieces[index].bounds, 2);
        let pieces = bvh.order.iter().map(|&index| pieces[index as usize]).collect();
        Ok(Self { faces, pieces, bvh, bounds, skin, widest_gap, senses: OnceLock::new() })
    }

    /// The furthest that an edge is off one of its faces, in millimetres, and that face's label.
    pub fn widest_gap(&self) -> (f64, u64) {
        self.widest_gap
    }

    /// Whether lines that are clear of every edge enter the solid and never leave it: its edges all have two faces, and
    /// yet those do not enclose it. A sample of lines is tried, each aimed at another piece.
    pub fn leaks(&self) -> bool {
        let mut crossings = Crossings::default();
        let is_odd = |&probe: &usize| {
            let scatter = |seed: DVec3| (seed * (probe + 1) as f64).fract() - 0.5;
            let target = self.pieces[probe * self.pieces.len() / PROBES].bounds;
            let origin = target.center() + target.size() * scatter(DVec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5));
            let direction = scatter(DVec3::new(0.414_213_6, 0.732_050_8, 0.236_068)).normalize();
            self.gather(&Ray { origin, direction }, &mut crossings);
            crossings.doubt == 0.0 && !self.adds_up(&crossings)
        };
        !self.pieces.is_empty() && (0..PROBES).filter(is_odd).count() > 1
    }

    /// Replaces `crossings` with those of a whole line.
    fn gather(&self, ray: &Ray, crossings: &mut Crossings) {
        crossings.clear();
        let reciprocal = ray.direction.recip().clamp(DVec3::splat(-1e300), DVec3::splat(1e300));
        let meets = |bounds: &Bounds| {
            let (a, b) = ((bounds.min - ray.origin) * reciprocal, (bounds.max - ray.origin) * reciprocal);
            a.min(b).max_element() <= a.max(b).min_element()
        };
        for number in self.bvh.leaves(meets).flatten().filter(|&number| meets(&self.pieces[number].bounds)) {
            self.cross(number as u32, ray, crossings);
        }
    }

    #[inline(always)]
    fn cross(&self, number: u32, ray: &Ray, crossings: &mut Crossings) {
        let piece = &self.pieces[number as usize];
        self.faces[piece.face as usize].cross(piece, number, ray, crossings);
    }
}

/// Adds the crossings of the whole line of each lane that is not idle, and gives the lanes that may have some.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn gather_packet(
    shape: &BoundaryShape,
    packet: &Packet,
    window: &Window,
    out: &mut Layers,
    crossings: &mut [Crossings; LANES],
) -> LaneSet {
    let (wanted, mut used) = (window.lanes().0, 0);
    // Only what is before a point can tell whether it is inside, but a sheet has no inside.
    let lines = if shape.skin == Skin::Sheet { window } else { &Window::WHOLE };
    let in_beam = packet.footprint.and_then(|footprint| {
        out.beam.parts((out.source >> 32) as usize, footprint, |footprint, beam| {
            for number in shape.bvh.leaves(|bounds| footprint.meets(bounds)).flatten() {
                beam.add(footprint, number as u32, &shape.pieces[number].bounds);
            }
        })
    });
    let mut visit = |number: u32| {
        let bounds = &shape.pieces[number as usize].bounds;
        let lanes = wanted & lanes_where(|lane| packet.lane_meets(lane, bounds, lines)).0;
        LaneSet(lanes & !used).for_each(|lane| crossings[lane].clear());
        used |= lanes;
        for lane in LaneSet(lanes) {
            shape.cross(number, &packet.ray(lane), &mut crossings[lane]);
        }
    };
    if let Some(numbers) = in_beam {
        for number in numbers {
            visit(number);
        }
    } else {
        for leaf in shape.bvh.leaves(
            #[inline(always)]
            |bounds| packet.meets(bounds, lines),
        ) {
            for number in leaf {
                visit(number as u32);
            }
        }
    }
    LaneSet(used)
}

impl Shape for BoundaryShape {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        CROSSINGS.with_borrow_mut(|([crossings, ..], spare)| {
            self.gather(ray, crossings);
            self.settle(ray, crossings, spare, out);
        });
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        if out.need == Need::Window && self.senses().is_some() {
            let (base, left) = (out.stack.len(), self.push_stretches(packet, window, out));
            return out.merge_each(base, window, left, |lane, found| self.intersect(&packet.ray(lane), found));
        }
        CROSSINGS.with_borrow_mut(|(crossings, spare)| {
            let lanes = gather_packet(self, packet, window, out, crossings);
            out.push_each(window, lanes, |lane, found| {
                self.settle(&packet.ray(lane), &mut crossings[lane], spare, found);
            });
        });
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.cover_of(cell, facets)
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        let piece = &self.pieces[face as usize];
        self.faces[piece.face as usize].normal(piece, point)
    }
}
