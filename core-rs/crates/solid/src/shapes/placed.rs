//! One prepared shape, used in many places.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use multiversion::multiversion;

use crate::cover::{Cell, Cover, Facets};
use crate::packet::{LANES, Packet, Vectors, Window};
use crate::{Bounds, Layers, Matrix, Ray, Segment, Shape};

/// A shape under a matrix. The rays are transformed instead of the shape, so a large mesh is stored once.
pub struct Placed {
    shape: Arc<dyn Shape>,
    to_local: DAffine3,
    bounds: Bounds,
}

impl Placed {
    /// `shape`, which must be finite, moved by `matrix`.
    pub fn new(shape: Arc<dyn Shape>, matrix: &Matrix) -> Self {
        Self { to_local: matrix.affine().inverse(), bounds: shape.bounds_under(matrix), shape }
    }

    /// The ray in the shape's own space, and the model length of a unit there.
    #[inline(always)]
    fn local(&self, ray: &Ray) -> (Ray, f64) {
        let direction = self.to_local.matrix3 * ray.direction;
        let unit = direction.length_recip();
        (
            Ray { origin: self.to_local.matrix3 * ray.origin + self.to_local.translation, direction: direction * unit },
            unit,
        )
    }
}

impl Shape for Placed {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let ((local, unit), first) = (self.local(ray), out.len());
        self.shape.intersect(&local, out);
        for segment in &mut out[first..] {
            segment.enter.distance *= unit;
            segment.exit.distance *= unit;
        }
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        push_segments(self, packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.shape.cover(&cell.transformed(&self.to_local), facets)
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.to_local.matrix3.transpose() * self.shape.normal(self.to_local.transform_point3(point), face)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.to_local.matrix3.transpose() * self.shape.shading_normal(self.to_local.transform_point3(point), face)
    }

    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        self.shape.uv(self.to_local.transform_point3(point), face)
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(placed: &Placed, packet: &Packet, window: &Window, out: &mut Layers) {
    let (mut origins, mut directions, mut units, mut local) =
        (Vectors::ZERO, Vectors::ZERO, [0.0; LANES], Window::IDLE);
    for (lane, unit) in units.iter_mut().enumerate() {
        let (ray, length) = placed.local(&packet.ray(lane));
        origins.set(lane, ray.origin);
        directions.set(lane, ray.direction);
        local.set(lane, window.near[lane] / length, window.far[lane] / length);
        *unit = length;
    }
    let (first, packet) =
        (out.stack.len(), Packet::from_fn(|lane| Ray { origin: origins.get(lane), direction: directions.get(lane) }));
    placed.shape.intersect_packet(&packet, &local, out);
    for layer in &mut out.stack[first..] {
        for (lane, unit) in units.iter().enumerate() {
            layer.enter[lane] *= unit;
            layer.exit[lane] *= unit;
        }
    }
}
