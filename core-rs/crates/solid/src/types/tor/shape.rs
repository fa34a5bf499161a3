//! Rays against a torus, in the space where its ring is the unit circle about z.
//!
//! A ray is restarted at its closest approach to the centre, which keeps far origins accurate. The expanded quartic
//! only finds the turning points; the roots come from the unexpanded form, which does not cancel for a thin tube.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};
use multiversion::multiversion;

use super::Tor;
use crate::cover::{Cell, Cover, Facets};
use crate::lane_roots::{NONE, quartic_roots};
use crate::packet::{LANES, Packet, Window, any_lane, greater, lesser, pick};
use crate::roots::{sign_changes, turning_points};
use crate::{Bounds, Layers, Ray, Segment, Shape, SolidError};

pub(super) struct Torus {
    center: DVec3,
    /// A pure rotation.
    to_local: DMat3,
    major: f64,
    /// The tube's radius, over `major`.
    tube: f64,
}

pub(super) fn prepare(tor: &Tor) -> Result<Torus, SolidError> {
    let Some(axis) = tor.normal.try_normalize() else {
        return Err(SolidError::Invalid("its normal has no length".into()));
    };
    if tor.major_radius <= 0.0 || tor.minor_radius <= 0.0 {
        return Err(SolidError::Invalid("its radii must be positive".into()));
    }
    let (x, y) = axis.any_orthonormal_pair();
    let to_local = DMat3::from_cols(x, y, axis).transpose();
    Ok(Torus { center: tor.center, to_local, major: tor.major_radius, tube: tor.minor_radius / tor.major_radius })
}

/// A ray in the torus's space, and the stretch of it within the washer that holds the tube.
struct Approach {
    section: Section,
    /// The model distance of the closest approach to the centre.
    start: f64,
    low: f64,
    high: f64,
    may_hit: bool,
}

/// The torus's equation along a ray: (t² + k)² + 4((z + t·dz)² − r²), where k = |origin|² − 1 − r².
#[derive(Clone, Copy)]
struct Section {
    k: f64,
    z: f64,
    dz: f64,
    r2: f64,
}

impl Section {
    #[inline(always)]
    fn at(self, t: f64) -> (f64, f64) {
        let (radial, height) = (t * t + self.k, self.z + t * self.dz);
        (radial * radial + 4.0 * (height * height - self.r2), 4.0 * t * radial + 8.0 * self.dz * height)
    }

    #[inline(always)]
    fn expanded(self) -> [f64; 5] {
        let Self { k, z, dz, r2 } = self;
        [k * k + 4.0 * (z * z - r2), 8.0 * z * dz, 2.0 * k + 4.0 * dz * dz, 0.0, 1.0]
    }
}

impl Torus {
    #[inline(always)]
    fn approach(&self, ray: &Ray) -> Approach {
        let offset = ray.origin - self.center;
        let start = -offset.dot(ray.direction);
        let origin = self.to_local * (offset + ray.direction * start) * (1.0 / self.major);
        let direction = self.to_local * ray.direction;
        // The margin keeps both ends of the stretch clearly outside the tube.
        let tube = self.tube * 1.001;
        let chord = ((1.0 + tube) * (1.0 + tube) - origin.length_squared()).sqrt();
        let rate = greater(lesser(1.0 / direction.z, 1e100), -1e100);
        let (below, above) = ((-tube - origin.z) * rate, (tube - origin.z) * rate);
        let (low, high) = (greater(lesser(below, above), -chord), lesser(greater(below, above), chord));
        let from_axis = |t: f64| (origin + direction * t).truncate().length_squared();
        let hole = greater(1.0 - tube, 0.0);
        let may_hit = (low < high) & (greater(from_axis(low), from_axis(high)) > hole * hole);
        let r2 = self.tube * self.tube;
        let section = Section { k: origin.length_squared() - 1.0 - r2, z: origin.z, dz: direction.z, r2 };
        Approach { section, start, low, high, may_hit }
    }

    #[inline(always)]
    fn pair(&self, roots: &[f64], start: f64, k: f64, out: &mut Vec<Segment>) {
        let mut push =
            |a: f64, b: f64| out.push(Segment::between((start + a * self.major, 0), (start + b * self.major, 0)));
        match *roots {
            [a, b, c, d] if is_false_hollow(b, c, k) => push(a, d),
            _ => roots.chunks_exact(2).for_each(|pair| push(pair[0], pair[1])),
        }
    }
}

impl Shape for Torus {
    fn bounds(&self) -> Bounds {
        let across = self.to_local.row(2).map(|along| (1.0 - along * along).max(0.0).sqrt());
        Bounds::around(self.center, (across + self.tube) * self.major)
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        let Approach { section, start, low, high, may_hit: true } = self.approach(ray) else { return };
        let roots = sign_changes(|t| section.at(t), &turning_points(&section.expanded(), low, high), low, high);
        self.pair(&roots, start, section.k, out);
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        push_segments(self, packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        cell.seen_from(self.center, &self.to_local).in_ring(self.major, self.tube * self.major, facets)
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        let local = self.to_local * (point - self.center) / self.major;
        self.to_local.transpose() * (local - local.with_z(0.0).normalize_or_zero())
    }

    fn uv(&self, point: DVec3, _face: u32) -> DVec2 {
        let local = self.to_local * (point - self.center) / self.major;
        let turns = DVec2::new(local.y.atan2(local.x), local.z.atan2(local.truncate().length() - 1.0)) / TAU;
        turns.rem_euclid(DVec2::ONE)
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(torus: &Torus, packet: &Packet, window: &Window, out: &mut Layers) {
    let [mut k, mut z, mut dz, mut start, mut low, mut high] = [[0.0; LANES]; 6];
    for lane in 0..LANES {
        let near = torus.approach(&packet.ray(lane));
        let wanted = near.may_hit
            & (near.start + near.low * torus.major <= window.far[lane])
            & (near.start + near.high * torus.major >= window.near[lane]);
        (k[lane], z[lane], dz[lane], start[lane]) = (near.section.k, near.section.z, near.section.dz, near.start);
        low[lane] = if wanted { near.low } else { 0.0 };
        high[lane] = if wanted { near.high } else { 0.0 };
    }
    if !any_lane(|lane| low[lane] < high[lane]) {
        return;
    }
    let section = |lane: usize| Section { k: k[lane], z: z[lane], dz: dz[lane], r2: torus.tube * torus.tube };
    let [a, mut b, mut c, d, _] =
        quartic_roots(|lane| section(lane).expanded(), |lane, t| section(lane).at(t), &low, &high).0;
    for lane in 0..LANES {
        let is_false = is_false_hollow(b[lane], c[lane], k[lane]);
        (b[lane], c[lane]) = (pick(is_false, d[lane], b[lane]), pick(is_false, NONE, c[lane]));
    }
    for [enter, exit] in [[&a, &b], [&c, &d]] {
        if any_lane(|lane| enter[lane] < NONE) {
            let end =
                |lane: usize, root: f64| (if root < NONE { start[lane] + root * torus.major } else { f64::NAN }, 0);
            out.push_convex(window, |lane| Segment::between(end(lane, enter[lane]), end(lane, exit[lane])));
        }
    }
}

/// Where the tube is wider than the ring, the quartic has a false hollow inside the body, with |p|² < r² − 1.
#[inline(always)]
fn is_false_hollow(from: f64, to: f64, k: f64) -> bool {
    0.25 * (from + to) * (from + to) + k + 2.0 < 0.0
}
