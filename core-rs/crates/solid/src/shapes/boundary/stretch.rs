//! Traces just the stretch of each ray that is asked for, with all lanes in step.
//!
//! A whole line is inside after an odd number of crossings. A stretch goes by which way the faces look instead; see
//! [`super::senses`]. A stretch that crosses nothing is lengthened until it does, or leaves the
//! solid's box. A lane with anything doubtful about it is left to be traced whole.

use billet_brep::{Bundle, Roots};
use multiversion::multiversion;

use super::{BoundaryShape, Piece, bundle};
use crate::packet::{FAR, LANES, LaneSet, Packet, Window, greater, lanes_where, lesser};
use crate::shapes::crossings::{Crossing, Crossings, Rank};
use crate::{Layers, Segment, TOLERANCE};

/// A stretch is first lengthened at both ends by this share of itself, or of the solid's size if that is more,
const MARGIN: (f64, f64) = (0.75, 1e-3);
/// and then by this many times as much as the time before.
const GROWTH: f64 = 8.0;

impl BoundaryShape {
    /// Adds the segments within `window`, whose ends outside it mean nothing. Gives the lanes that are left to do.
    pub(super) fn push_stretches(&self, packet: &Packet, window: &Window, out: &mut Layers) -> LaneSet {
        let mut left = LaneSet(0);
        Crossings::with(|crossings| left = trace(self, packet, window, crossings, out));
        left
    }

    /// Adds those of some roots that are on a piece's face, and gives the lanes that are in doubt.
    fn keep(&self, piece: &Piece, number: usize, roots: &Roots, lanes: LaneSet, crossings: &mut Crossings) -> LaneSet {
        let face = &self.faces[piece.face as usize];
        let [inside, doubtful] =
            if roots.are_inside { [lanes, LaneSet(0)] } else { face.trim.verdicts(&roots.at, lanes) };
        if inside.is_empty() {
            return doubtful;
        }
        let Some(looks_out) = self.senses().and_then(|senses| senses[piece.face as usize]) else { return lanes };
        insert(roots, inside, number as u32, looks_out != face.flipped, crossings);
        doubtful
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn insert(roots: &Roots, lanes: LaneSet, piece: u32, looks_out: bool, crossings: &mut Crossings) {
    let mut rank = Rank::EMPTY;
    for lane in 0..LANES {
        let distance = if lanes.has(lane) { roots.distance[lane] } else { f64::INFINITY };
        rank.set(lane, Crossing { distance, face: piece, front: (roots.facing[lane] < 0.0) == looks_out });
    }
    crossings.insert(rank);
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn trace(
    shape: &BoundaryShape,
    packet: &Packet,
    window: &Window,
    crossings: &mut Crossings,
    out: &mut Layers,
) -> LaneSet {
    let (whole, mut within, mut searched, mut reach) = (shape.bvh.bounds(), Window::IDLE, Window::IDLE, [0.0; LANES]);
    let (least, mut wanted) = (MARGIN.1 * whole.size().max_element(), Window::IDLE);
    for (lane, reach) in reach.iter_mut().enumerate() {
        let (enter, exit) = packet.lane_span(lane, &whole, &Window::WHOLE);
        let (near, far) = (greater(window.near[lane], enter), lesser(window.far[lane], exit));
        *reach = greater(MARGIN.0 * (far - near), least);
        within.set(lane, enter, exit);
        wanted.set(lane, near, far);
        searched.set(lane, near - *reach, far + *reach);
    }
    let (mut open, mut doubtful, mut stretch) = (wanted.lanes(), LaneSet(0), searched.clone());
    while !open.is_empty() {
        doubtful = doubtful | cross(shape, packet, &stretch, open, crossings);
        open = open & !doubtful;
        if let Some(first) = crossings.ranks.first() {
            open = open & !lanes_where(|lane| first.holds(lane));
        }
        let mut room = [0.0; LANES];
        for lane in 0..LANES {
            let (near, far) = (searched.near[lane], searched.far[lane]);
            let (behind, ahead) = (near - within.near[lane], within.far[lane] - far);
            (room[lane], reach[lane]) = (lesser(behind, ahead), GROWTH * reach[lane]);
            let (from, to) = if ahead < behind { (far, far + reach[lane]) } else { (near - reach[lane], near) };
            stretch.set(lane, from, to);
            searched.set(lane, lesser(from, near), greater(to, far));
        }
        open = open & lanes_where(|lane| room[lane] > 0.0);
    }
    let Some(&first) = crossings.ranks.first() else { return doubtful };
    for [rank, next] in crossings.ranks.array_windows() {
        doubtful = doubtful
            | lanes_where(|lane| {
                let (a, b) = (rank.get(lane), next.get(lane));
                next.holds(lane) & ((a.front == b.front) | (b.distance - a.distance <= TOLERANCE))
            });
    }
    let mut start = Rank::EMPTY;
    for lane in 0..LANES {
        start.distance[lane] = if first.holds(lane) & !first.get(lane).front { -FAR } else { f64::INFINITY };
    }
    crossings.insert(start);
    doubtful.0 |= crossings.spilled;
    doubtful.for_each(|lane| wanted.set(lane, f64::INFINITY, f64::NEG_INFINITY));
    for pair in crossings.ranks.chunks(2) {
        let (enter, exit) = (&pair[0], pair.get(1).unwrap_or(&Rank::EMPTY));
        out.push_convex(
            &wanted,
            #[inline(always)]
            |lane| {
                let (enter, exit) = (enter.get(lane), exit.get(lane));
                Segment::between((enter.distance, enter.face), (lesser(exit.distance, FAR), exit.face))
            },
        );
    }
    doubtful
}

/// Adds the crossings of `lanes` within `stretch`, and gives those that are in doubt.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn cross(
    shape: &BoundaryShape,
    packet: &Packet,
    stretch: &Window,
    lanes: LaneSet,
    crossings: &mut Crossings,
) -> LaneSet {
    let (around, mut doubtful) = (packet.around(stretch, lanes), LaneSet(0));
    let (origin, direction) = (&packet.origin, &packet.direction);
    let lines = Bundle { origin, direction, near: &stretch.near, far: &stretch.far };
    for leaf in shape.bvh.leaves(|bounds| around.meets(bounds)) {
        for number in leaf {
            let piece = &shape.pieces[number];
            if !around.meets(&piece.bounds) {
                continue;
            }
            let face = &shape.faces[piece.face as usize];
            let mut keep =
                |roots: &Roots, lanes| doubtful = doubtful | shape.keep(piece, number, roots, lanes, crossings);
            let unsure = match face.patches.get(piece.patch as usize) {
                Some(patch) => patch.cross_bundle(&face.chart, &face.trim, &lines, lanes, &mut keep),
                None => bundle::roots(face, &lines, lanes, &mut keep),
            };
            doubtful = doubtful | unsure;
        }
    }
    doubtful
}
