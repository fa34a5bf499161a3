//! Rays against an ellipsoid, in the space where it is the unit sphere.

use glam::{DMat3, DVec2, DVec3};
use multiversion::multiversion;

use super::Ell;
use crate::cover::{Cell, Cover, Facets};
use crate::packet::{Packet, Window};
use crate::shape::spherical_uv;
use crate::{Bounds, Layers, Ray, Segment, Shape, SolidError, TOLERANCE};

pub(super) struct Ellipsoid {
    center: DVec3,
    to_unit: DMat3,
    reach: DVec3,
}

pub(super) fn prepare(&Ell { center, a, b, c }: &Ell) -> Result<Ellipsoid, SolidError> {
    if [a, b, c].iter().any(|axis| axis.length() < TOLERANCE) {
        return Err(SolidError::Invalid("one of its axes has no length".into()));
    }
    if [(a, b), (b, c), (a, c)].iter().any(|(p, q)| p.normalize().dot(q.normalize()).abs() > TOLERANCE) {
        return Err(SolidError::Invalid("its axes are not perpendicular".into()));
    }
    let to_unit = DMat3::from_cols(a / a.length_squared(), b / b.length_squared(), c / c.length_squared()).transpose();
    let axes = to_unit.inverse().transpose();
    Ok(Ellipsoid { center, to_unit, reach: DVec3::from_array([0, 1, 2].map(|axis| axes.col(axis).length())) })
}

impl Ellipsoid {
    /// NaN on a miss. Working from the closest approach keeps it accurate for far origins.
    #[inline(always)]
    fn segment(&self, ray: &Ray) -> Segment {
        let (origin, direction) = (self.to_unit * (ray.origin - self.center), self.to_unit * ray.direction);
        let scale = 1.0 / direction.length_squared();
        let closest = -origin.dot(direction) * scale;
        let half = ((1.0 - (origin + direction * closest).length_squared()) * scale).sqrt();
        Segment::between((closest - half, 0), (closest + half, 0))
    }
}

impl Shape for Ellipsoid {
    fn bounds(&self) -> Bounds {
        Bounds::around(self.center, self.reach)
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        out.extend(Some(self.segment(ray)).filter(Segment::exists));
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        push_segments(self, packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        cell.seen_from(self.center, &self.to_unit).in_ball(facets)
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        self.to_unit.transpose() * (self.to_unit * (point - self.center))
    }

    fn uv(&self, point: DVec3, _face: u32) -> DVec2 {
        spherical_uv(self.to_unit * (point - self.center))
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(shape: &Ellipsoid, packet: &Packet, window: &Window, out: &mut Layers) {
    out.push_convex(
        window,
        #[inline(always)]
        |lane| shape.segment(&packet.ray(lane)),
    );
}
