//! Where a line meets a plane, a cylinder, a cone, a sphere or a torus.

use billet_brep::{Frame, Root, Surface};
use glam::{DVec2, DVec3};

use crate::roots::real_roots;
use crate::{Bounds, Ray};

/// Reports each crossing of an elementary surface; those outside `bounds` may be left out. A touch is no crossing.
#[inline(always)]
pub(super) fn roots(surface: &Surface, bounds: &Bounds, ray: &Ray, mut found: impl FnMut(Root)) {
    if let Surface::Plane(frame) = surface {
        let (cosine, origin) = (ray.direction.dot(frame.z), ray.origin - frame.origin);
        if cosine.abs() > 1e-11 {
            let distance = -origin.dot(frame.z) / cosine;
            let point = origin + ray.direction * distance;
            found(Root { distance, at: DVec2::new(point.dot(frame.x), point.dot(frame.y)), front: cosine < 0.0 });
        }
    } else {
        curved_roots(surface, bounds, ray, &mut found);
    }
}

fn curved_roots(surface: &Surface, bounds: &Bounds, ray: &Ray, found: &mut dyn FnMut(Root)) {
    // Starting beside the face keeps the digits that a distant origin would take.
    let start = (bounds.center() - ray.origin).dot(ray.direction);
    let local = |frame: &Frame| (frame.components(ray.at(start) - frame.origin), frame.components(ray.direction));
    let mut report = |along: f64, front: bool| {
        let (distance, point) = (start + along, ray.at(start + along));
        if (bounds.min - point).max(point - bounds.max).max_element() <= 0.0
            && let Some(at) = surface.closed_form_place(point)
        {
            found(Root { distance, at, front });
        }
    };
    let (frame, radius, slope, rounding) = match *surface {
        Surface::Cylinder { ref frame, radius } => (frame, radius, 0.0, 0.0),
        Surface::Cone { ref frame, radius, slope } => (frame, radius, slope, 0.0),
        Surface::Sphere { ref frame, radius } => (frame, radius, 0.0, 1.0),
        Surface::Torus { ref frame, major, minor } => {
            let (origin, direction) = local(frame);
            return torus_roots(origin, direction, [major, minor], 0.5 * bounds.size().length(), report);
        }
        _ => return,
    };
    let (origin, direction) = local(frame);
    let form = |a: DVec3, b: DVec3| a.x * b.x + a.y * b.y + rounding * a.z * b.z;
    let (width, widening) = (radius + slope * origin.z, slope * direction.z);
    let a = form(direction, direction) - widening * widening;
    let (b, c) = (form(origin, direction) - width * widening, form(origin, origin) - width * width);
    let discriminant = b * b - a * c;
    if discriminant > 0.0 && a.abs() + b.abs() > 1e-11 * width.abs() {
        let q = -(b + discriminant.sqrt().copysign(b));
        for along in [q / a, c / q].into_iter().filter(|along| along.is_finite()) {
            report(along, a * along + b < 0.0);
        }
    }
}

/// The crossings of a torus about z within `reach` of the origin of the line.
fn torus_roots(
    origin: DVec3,
    direction: DVec3,
    [major, minor]: [f64; 2],
    reach: f64,
    mut report: impl FnMut(f64, bool),
) {
    let (a, b) = ((-minor - origin.z) / direction.z, (minor - origin.z) / direction.z);
    let (near, far) = ((a.min(b) - 1e-3 * minor).max(-reach), (a.max(b) + 1e-3 * minor).min(reach));
    let (middle, half) = (0.5 * (near + far), 0.5 * (far - near));
    let origin = origin + direction * middle;
    let (flat, heading) = (origin.truncate(), direction.truncate());
    let nearest = (-flat.dot(heading) / heading.length_squared()).max(-half).min(half);
    let out = |along: f64| (flat + heading * along).length_squared();
    if half <= 0.0 || out(nearest) > (major + minor).powi(2) || out(-half).max(out(half)) < (major - minor).powi(2) {
        return;
    }
    let (p, q) = (2.0 * origin.dot(direction), origin.length_squared() - major * major - minor * minor);
    let ring = 4.0 * major * major;
    let coefficients = [
        q * q + ring * (origin.z * origin.z - minor * minor),
        2.0 * (p * q + ring * origin.z * direction.z),
        p * p + 2.0 * q + ring * direction.z * direction.z,
        2.0 * p,
        1.0,
    ];
    for &along in real_roots(&coefficients, -half, half).iter() {
        report(middle + along, crate::roots::evaluate(&coefficients, along).1 < 0.0);
    }
}

/// The places, away from any edge, at which an elementary surface may reach furthest along x, y or z.
pub(super) fn summits(surface: &Surface) -> Vec<DVec2> {
    let (Surface::Sphere { frame, .. } | Surface::Torus { frame, .. }) = surface else { return Vec::new() };
    let directions = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(|axis| frame.components(axis));
    directions.map(|to| DVec2::new(to.y.atan2(to.x), to.z.atan2(to.truncate().length()))).collect()
}
