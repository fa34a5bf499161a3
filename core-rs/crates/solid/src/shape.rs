//! What a ray can hit.

use glam::{DVec2, DVec3};

use crate::cover::{Cell, Cover, Facets};
use crate::packet::{LANES, Packet, Vectors, Window};
use crate::{Bounds, Layers, Matrix};

/// An infinite line in model space; distances along it may be negative.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    /// The point at distance 0.
    pub origin: DVec3,
    /// A unit vector.
    pub direction: DVec3,
}

impl Ray {
    /// The point at `distance`.
    #[inline]
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }
}

/// Where a ray crosses a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// Distance along the ray.
    pub distance: f64,
    /// Which of the shape's surfaces, in the shape's own numbering.
    pub face: u32,
}

/// A stretch of a ray inside a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// The near end.
    pub enter: Hit,
    /// The far end.
    pub exit: Hit,
}

/// A primitive that is ready for rays, in model space.
pub trait Shape: Send + Sync {
    /// A box around the shape, as tight as is cheap.
    fn bounds(&self) -> Bounds;

    /// A box around the shape once `matrix` has moved it. A shape that is often placed turned can give a tighter one.
    fn bounds_under(&self, matrix: &Matrix) -> Bounds {
        self.bounds().transformed(matrix)
    }

    /// Appends every stretch of the whole line that lies inside, in any order; they may touch or overlap.
    /// This is the hot path, and must not allocate.
    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>);

    /// Adds the segments of a packet's rays that reach into `window`. The answer is that of [`Shape::intersect`], which
    /// is what does the work unless a shape has a faster way.
    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        out.push_rays(self, packet, window, window.lanes());
    }

    /// Whether the shape fills `cell`, misses it or crosses it; the surfaces that cross are added to `facets`. A shape
    /// without this test is surveyed with rays instead, which is slower and can miss its finest parts.
    fn cover(&self, _cell: &Cell, _facets: &mut Facets) -> Cover {
        Cover::Unknown
    }

    /// A vector of any length that is square to `face` at `point`. Either sense will do: the tracer turns it to
    /// point out of the region.
    fn normal(&self, point: DVec3, face: u32) -> DVec3;

    /// The normal for pictures, where a faceted shape may pretend to be smooth.
    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.normal(point, face)
    }

    /// The same for every lane. The low half of each of `surfaces` is a face.
    fn shading_normals(&self, points: &Vectors, surfaces: &[u64; LANES]) -> Vectors {
        Vectors::from_fn(|lane| self.shading_normal(points.get(lane), surfaces[lane] as u32))
    }

    /// Texture coordinates, each in 0…1. By default, longitude and latitude about the middle of the bounds.
    fn uv(&self, point: DVec3, _face: u32) -> DVec2 {
        crate::shape::spherical_uv(point - self.bounds().center())
    }
}

/// Longitude about z and latitude of `direction`, each in 0…1.
pub fn spherical_uv(direction: DVec3) -> DVec2 {
    use std::f64::consts::{PI, TAU};
    let latitude = direction.z.atan2(direction.truncate().length());
    DVec2::new((direction.y.atan2(direction.x) / TAU).rem_euclid(1.0), latitude / PI + 0.5)
}
