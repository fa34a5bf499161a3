//! Finds the triangles that rays cross.
//!
//! Vertices are projected onto the plane square to the ray, where the ray is the origin, and a triangle is crossed if
//! the origin is on the same side of its three edges. A vertex projects to the same bits for each of its triangles and
//! the side is decided exactly, with ties broken as if the ray had been moved a hair, so nothing slips between
//! neighbours and nothing is counted twice.

use std::cell::RefCell;

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::Mesh;
use crate::packet::{FAR, LANES, Lanes, Packet, Window, any_lane, greater, lanes_where, lesser};

/// A ray passing through a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    pub distance: f64,
    pub face: u32,
    /// Whether the ray sees the corners run counter-clockwise.
    pub front: bool,
}

type Crossings = [Vec<Crossing>; LANES];

thread_local! {
    static CROSSINGS: RefCell<Crossings> = RefCell::default();
}

/// Hands `consume` the unsorted crossings of the whole line of each lane that is not idle.
pub(super) fn with_crossings(mesh: &Mesh, packet: &Packet, window: &Window, consume: impl FnOnce(&mut Crossings)) {
    CROSSINGS.with_borrow_mut(|crossings| {
        crossings.iter_mut().for_each(Vec::clear);
        if packet.parallel {
            collect::<true>(mesh, packet, window, crossings);
        } else {
            collect::<false>(mesh, packet, window, crossings);
        }
        consume(crossings);
    });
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

    #[inline(always)]
    fn coordinate(&self, axis: usize, lane: usize, point: DVec3) -> f64 {
        let ([x, y, z, offset], shared) = (&self.0[axis], if PARALLEL { 0 } else { lane });
        DVec3::new(x[shared], y[shared], z[shared]).dot(point) - offset[lane]
    }

    #[inline(always)]
    fn project(&self, lane: usize, [a, b, c]: &[DVec3; 3]) -> [DVec2; 3] {
        let flat = |point: DVec3| DVec2::new(self.coordinate(0, lane, point), self.coordinate(1, lane, point));
        [flat(*a), flat(*b), flat(*c)]
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn collect<const PARALLEL: bool>(mesh: &Mesh, packet: &Packet, window: &Window, crossings: &mut Crossings) {
    // Whether a point is inside depends on every crossing before it, so the window only says which lanes are wanted.
    let mut lines = Window::IDLE;
    for lane in 0..LANES {
        let wanted = window.near[lane] <= window.far[lane];
        lines.set(lane, if wanted { -FAR } else { f64::INFINITY }, if wanted { FAR } else { f64::NEG_INFINITY });
    }
    let frames = Frames::<PARALLEL>::new(packet);
    for leaf in mesh.bvh.leaves(
        #[inline(always)]
        |bounds| packet.meets(bounds, &lines),
    ) {
        for face in leaf {
            let corners = &mesh.triangles[face];
            let (mut weights, mut margin) = ([[0.0; LANES]; 3], [0.0; LANES]);
            for lane in 0..LANES {
                let [a, b, c] = frames.project(lane, corners);
                let (wa, wb, wc) = (b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
                (weights[0][lane], weights[1][lane], weights[2][lane]) = (wa, wb, wc);
                // Positive inside, zero on an edge, negative outside or in an idle lane.
                let inside = greater(lesser(lesser(wa, wb), wc), -greater(greater(wa, wb), wc));
                margin[lane] = lesser(inside, lines.far[lane]);
            }
            if !any_lane(|lane| margin[lane] >= 0.0) {
                continue;
            }
            let (mut distance, mut area) = ([0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                let part = |corner: usize| weights[corner][lane] * frames.coordinate(2, lane, corners[corner]);
                area[lane] = weights[0][lane] + weights[1][lane] + weights[2][lane];
                distance[lane] = (part(0) + part(1) + part(2)) / area[lane];
            }
            for lane in lanes_where(|lane| margin[lane] >= 0.0) {
                if margin[lane] > 0.0 || (area[lane] != 0.0 && wins_tie(frames.project(lane, corners))) {
                    let crossing = Crossing { distance: distance[lane], face: face as u32, front: area[lane] < 0.0 };
                    crossings[lane].push(crossing);
                }
            }
        }
    }
}

/// Whether the origin, moved by (ε, ε²), is inside the triangle.
#[cold]
fn wins_tie([a, b, c]: [DVec2; 3]) -> bool {
    let side = |p: DVec2, q: DVec2| {
        let (left, right) = (p.x * q.y, p.y * q.x);
        let rounded_away = p.x.mul_add(q.y, -left) - p.y.mul_add(q.x, -right);
        [left - right, rounded_away, p.y - q.y, q.x - p.x].into_iter().find(|&term| term != 0.0).map(|term| term > 0.0)
    };
    let first = side(a, b);
    first.is_some() && first == side(b, c) && first == side(c, a)
}
