//! The intersection of halfspaces.

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use crate::cover::{Cell, Cover, Facets};
use crate::packet::{FAR, LANES, Packet, Window, greater, lesser, pick};
use crate::{Bounds, Layers, Ray, Segment, Shape};

/// A ray this nearly in a plane is taken as parallel to it.
const PARALLEL: f64 = 1e-14;

/// The halfspace `normal`·P ≤ `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    /// The outward unit normal.
    pub normal: DVec3,
    /// The plane's distance from the origin along the normal.
    pub offset: f64,
}

impl Plane {
    /// The part of `ray` inside. A ray that lies in the plane is inside.
    #[inline(always)]
    fn inside(&self, face: u32, ray: &Ray) -> Segment {
        let (approach, gap) = (self.normal.dot(ray.direction), self.offset - self.normal.dot(ray.origin));
        let distance = gap * (1.0 / approach);
        let outside = (approach.abs() <= PARALLEL) & (gap < 0.0);
        let enter = if approach < -PARALLEL { distance } else { -FAR };
        let exit = if approach > PARALLEL { distance } else { FAR };
        Segment::between((if outside { f64::INFINITY } else { enter }, face), (exit, face))
    }
}

/// A convex polyhedron, which may be unbounded. A face's number is the index of its plane.
#[derive(Clone, Debug)]
pub struct Convex {
    planes: Box<[Plane]>,
    bounds: Bounds,
}

const WHOLE_LINE: Segment = {
    use crate::Hit;
    Segment { enter: Hit { distance: -FAR, face: 0 }, exit: Hit { distance: FAR, face: 0 } }
};

impl Convex {
    /// The solid inside all `planes`, which `bounds` must hold.
    pub fn new(planes: Vec<Plane>, bounds: Bounds) -> Self {
        Self { planes: planes.into(), bounds }
    }
}

impl Shape for Convex {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let segment = self.planes.iter().zip(0..).fold(WHOLE_LINE, |all, (p, face)| all.clipped(p.inside(face, ray)));
        out.extend(segment.exists().then_some(segment));
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        if packet.parallel {
            clip_packet::<true>(&self.planes, packet, window, out);
        } else {
            clip_packet::<false>(&self.planes, packet, window, out);
        }
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.planes.iter().fold(Cover::Inside, |all, plane| all.and(|| cell.below(plane.normal, plane.offset, facets)))
    }

    fn normal(&self, _point: DVec3, face: u32) -> DVec3 {
        self.planes[face as usize].normal
    }

    /// Across the face's share of the bounds. As in BRL-CAD, an unbounded face goes to 1 and back every 10 m.
    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        let normal = self.planes[face as usize].normal;
        if !self.bounds.is_finite() {
            let across = DVec3::AXES[normal.abs().min_position()].cross(normal).normalize();
            let flat = DVec2::new(across.dot(point), across.cross(normal).dot(point)) / 1e4;
            return 2.0 * (flat - flat.round()).abs();
        }
        let local = (point - self.bounds.min) / self.bounds.size();
        let [u, v] = [[1, 2], [0, 2], [0, 1]][normal.abs().max_position()];
        DVec2::new(local[u], local[v]).rem_euclid(DVec2::ONE)
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn clip_packet<const PARALLEL_RAYS: bool>(planes: &[Plane], packet: &Packet, window: &Window, out: &mut Layers) {
    let (mut span, mut enter_face, mut exit_face) = (Window::WHOLE, [0_u64; LANES], [0_u64; LANES]);
    for (plane, face) in planes.iter().zip(0..) {
        for lane in 0..LANES {
            // With one direction for all, the compiler divides once for each plane.
            let ray = Ray { direction: packet.ray(if PARALLEL_RAYS { 0 } else { lane }).direction, ..packet.ray(lane) };
            let (Segment { enter, exit }, near, far) = (plane.inside(0, &ray), span.near[lane], span.far[lane]);
            enter_face[lane] = pick(enter.distance > near, face, enter_face[lane]);
            exit_face[lane] = pick(exit.distance < far, face, exit_face[lane]);
            span.set(lane, greater(enter.distance, near), lesser(exit.distance, far));
        }
    }
    out.push_convex(window, |lane| {
        Segment::between((span.near[lane], enter_face[lane] as u32), (span.far[lane], exit_face[lane] as u32))
    });
}
