//! Finds the triangles that rays cross.
//!
//! Vertices are projected onto the plane square to the ray, where the ray is the origin, and a triangle is crossed if
//! the origin is on the same side of its three edges. A vertex projects to the same bits for each of its triangles and
//! the side is decided exactly, with ties broken as if the ray had been moved a hair, so nothing slips between
//! neighbours and nothing is counted twice.

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::{Mesh, box_around};
use crate::packet::{Aligned, FAR, LANES, Lanes, Packet, Window, any_lane, greater, lanes_where, lesser};
use crate::shapes::crossings::{Crossing, Crossings, Rank};
use crate::{Layers, TOLERANCE};

/// Adds the crossings of the whole line of each lane that is not idle.
pub(super) fn find(mesh: &Mesh, packet: &Packet, window: &Window, crossings: &mut Crossings) {
    if packet.parallel {
        descend::<true>(mesh, packet, window, crossings);
    } else {
        descend::<false>(mesh, packet, window, crossings);
    }
}

/// Does the same as [`find`] if the rays run along an axis, and says whether they do. They should be close together, since
/// boxes are tested against the box around them all.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn find_along_axis(mesh: &Mesh, packet: &Packet, window: &Window, crossings: &mut Crossings) -> bool {
    if !packet.parallel || packet.ray(0).direction.cmpeq(DVec3::ZERO).bitmask().count_ones() != 2 {
        return false;
    }
    let (lines, frames) = (whole_lines(window), Frames::<true>::new(packet));
    let around = packet.around(&Window::WHOLE, window.lanes());
    let padded = around.padded(TOLERANCE);
    for leaf in mesh.bvh.leaves(|bounds| around.meets(bounds)) {
        for face in leaf {
            if padded.meets(&box_around(&mesh.triangle(face as u32))) {
                cross(mesh, face as u32, &frames, &lines, crossings);
            }
        }
    }
    true
}

/// Does the same as [`find`] if the packet is in the beam, and says whether it is.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(super) fn find_in_beam(
    mesh: &Mesh,
    packet: &Packet,
    window: &Window,
    out: &mut Layers,
    crossings: &mut Crossings,
) -> bool {
    let Some(footprint) = packet.footprint else { return false };
    let faces = out.beam.parts(
        (out.source >> 32) as usize,
        footprint,
        #[inline(always)]
        |footprint, beam| {
            for leaf in mesh.bvh.leaves(|bounds| footprint.meets(bounds)) {
                for face in leaf {
                    let corners = mesh.triangle(face as u32);
                    if !is_edge_on(&corners) {
                        beam.add(footprint, face as u32, &box_around(&corners));
                    }
                }
            }
        },
    );
    let Some(faces) = faces else { return false };
    let (lines, along_x) = (whole_lines(window), AlongX(packet));
    for face in faces {
        cross(mesh, face, &along_x, &lines, crossings);
    }
    true
}

/// Whether a triangle plainly has no area as seen along x, so that no ray along x crosses it.
#[inline(always)]
fn is_edge_on(&[a, b, c]: &[DVec3; 3]) -> bool {
    let in_line = |a: DVec3, b: DVec3| (a.y == b.y) & (a.z == b.z);
    in_line(a, b) | in_line(b, c) | in_line(c, a) | (a.y == b.y) & (b.y == c.y) | (a.z == b.z) & (b.z == c.z)
}

/// A point's coordinates as one lane's ray sees them: two across the ray, and then the distance along it.
trait Projection {
    fn coordinate(&self, axis: usize, lane: usize, point: DVec3) -> f64;

    #[inline(always)]
    fn project(&self, lane: usize, [a, b, c]: &[DVec3; 3]) -> [DVec2; 3] {
        let flat = |point: DVec3| DVec2::new(self.coordinate(0, lane, point), self.coordinate(1, lane, point));
        [flat(*a), flat(*b), flat(*c)]
    }
}

/// What [`Frames`] comes to for a packet from [`Packet::along_x`].
struct AlongX<'a>(&'a Packet);

impl Projection for AlongX<'_> {
    #[inline(always)]
    fn coordinate(&self, axis: usize, lane: usize, point: DVec3) -> f64 {
        match axis {
            0 => self.0.origin[2][lane] - point.z,
            1 => point.y - self.0.origin[1][lane],
            _ => point.x,
        }
    }
}

/// For each lane, two axes square to the ray and then the ray itself, as (x, y, z, offset of the origin).
struct Frames<const PARALLEL: bool>([[Lanes; 4]; 3]);

impl<const PARALLEL: bool> Frames<PARALLEL> {
    #[inline(always)]
    fn new(packet: &Packet) -> Self {
        let mut frames = [[[0.0; LANES]; 4]; 3];
        for lane in 0..LANES {
            let (origin, direction) = (packet.ray(lane).origin, packet.ray(if PARALLEL { 0 } else { lane }).direction);
            let (u, v) = direction.any_orthonormal_pair();
            for (frame, axis) in frames.iter_mut().zip([u, v, direction]) {
                (frame[0][lane], frame[1][lane], frame[2][lane]) = (axis.x, axis.y, axis.z);
                frame[3][lane] = axis.dot(origin);
            }
        }
        Self(frames)
    }
}

impl<const PARALLEL: bool> Projection for Frames<PARALLEL> {
    #[inline(always)]
    fn coordinate(&self, axis: usize, lane: usize, point: DVec3) -> f64 {
        let ([x, y, z, offset], shared) = (&self.0[axis], if PARALLEL { 0 } else { lane });
        DVec3::new(x[shared], y[shared], z[shared]).dot(point) - offset[lane]
    }
}

/// Whether a point is inside depends on every crossing before it, so a window only says which lanes are wanted.
#[inline(always)]
fn whole_lines(window: &Window) -> Window {
    let mut lines = Window::IDLE;
    for lane in 0..LANES {
        let wanted = window.near[lane] <= window.far[lane];
        lines.set(lane, if wanted { -FAR } else { f64::INFINITY }, if wanted { FAR } else { f64::NEG_INFINITY });
    }
    lines
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn descend<const PARALLEL: bool>(mesh: &Mesh, packet: &Packet, window: &Window, crossings: &mut Crossings) {
    let (lines, frames) = (whole_lines(window), Frames::<PARALLEL>::new(packet));
    for leaf in mesh.bvh.leaves(
        #[inline(always)]
        |bounds| packet.meets(bounds, &lines),
    ) {
        for face in leaf {
            cross(mesh, face as u32, &frames, &lines, crossings);
        }
    }
}

#[inline(always)]
fn cross(mesh: &Mesh, face: u32, frames: &impl Projection, lines: &Window, crossings: &mut Crossings) {
    let corners = &mesh.triangle(face);
    let (weights, margin) = &mut Aligned(([[0.0; LANES]; 3], [0.0; LANES])).0;
    for lane in 0..LANES {
        let [a, b, c] = frames.project(lane, corners);
        let (wa, wb, wc) = (b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        (weights[0][lane], weights[1][lane], weights[2][lane]) = (wa, wb, wc);
        // Positive inside, zero on an edge, negative outside or in an idle lane.
        let inside = greater(lesser(lesser(wa, wb), wc), -greater(greater(wa, wb), wc));
        margin[lane] = lesser(inside, lines.far[lane]);
    }
    if !any_lane(|lane| margin[lane] >= 0.0) {
        return;
    }
    if any_lane(|lane| margin[lane] == 0.0) {
        for lane in lanes_where(|lane| margin[lane] == 0.0) {
            let flat = weights.iter().all(|weight| weight[lane] == 0.0);
            margin[lane] = if !flat && wins_tie(mesh, face, frames, lane) { 1.0 } else { -1.0 };
        }
    }
    let mut found = Rank::EMPTY;
    for lane in 0..LANES {
        let part = |corner: usize| weights[corner][lane] * frames.coordinate(2, lane, corners[corner]);
        let area = weights[0][lane] + weights[1][lane] + weights[2][lane];
        let floor = if margin[lane] > 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
        let distance = greater((part(0) + part(1) + part(2)) / area, floor);
        found.set(lane, Crossing { distance, face, front: area < 0.0 });
    }
    crossings.insert(found);
}

/// Whether one lane's ray, moved by (ε, ε²), is inside the triangle.
#[cold]
#[inline(never)]
fn wins_tie(mesh: &Mesh, face: u32, frames: &impl Projection, lane: usize) -> bool {
    let [a, b, c] = frames.project(lane, &mesh.triangle(face));
    let side = |p: DVec2, q: DVec2| {
        let (left, right) = (p.x * q.y, p.y * q.x);
        let rounded_away = p.x.mul_add(q.y, -left) - p.y.mul_add(q.x, -right);
        [left - right, rounded_away, p.y - q.y, q.x - p.x].into_iter().find(|&term| term != 0.0).map(|term| term > 0.0)
    };
    let first = side(a, b);
    first.is_some() && first == side(b, c) && first == side(c, a)
}
