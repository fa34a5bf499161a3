//! Where stretches of many lines meet an elementary face's surface, with all lanes in step.

use billet_brep::{Bundle, Frame, Roots, Surface};
use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::face::TrimmedFace;
use crate::lane_math::angle;
use crate::lane_roots::quartic_roots;
use crate::packet::{LANES, LaneSet, Lanes, Vectors, greater, lanes_where, lesser};

type Found<'a> = &'a mut dyn FnMut(&Roots, LaneSet);

/// Reports the crossings of `lanes`, trimmed or not, and gives the lanes for which that is not sure.
pub(super) fn roots(face: &TrimmedFace, lines: &Bundle, lanes: LaneSet, found: Found) -> LaneSet {
    match face.chart.surface {
        Surface::Plane(ref frame) => plane(frame, lines, lanes, found),
        Surface::Cylinder { ref frame, radius } => quadric::<false>(face, frame, [radius, 0.0], lines, lanes, found),
        Surface::Cone { ref frame, radius, slope } => {
            quadric::<false>(face, frame, [radius, slope], lines, lanes, found)
        }
        Surface::Sphere { ref frame, radius } => quadric::<true>(face, frame, [radius, 0.0], lines, lanes, found),
        Surface::Torus { ref frame, major, minor } => torus(frame, [major, minor], lines, lanes, found),
        _ => return lanes,
    }
    face.apex.map_or(LaneSet(0), |apex| passing(apex, 2.0 * face.doubt, lines) & lanes)
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn passing(point: DVec3, reach: f64, lines: &Bundle) -> LaneSet {
    lanes_where(
        #[inline(always)]
        |lane| (point - lines.line(lane)[0]).cross(lines.line(lane)[1]).length_squared() <= reach * reach,
    )
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn plane(frame: &Frame, lines: &Bundle, lanes: LaneSet, found: Found) {
    let mut roots = Roots::default();
    for lane in 0..LANES {
        let [origin, direction] = lines.line(lane);
        let (cosine, origin) = (direction.dot(frame.z), origin - frame.origin);
        let distance = -origin.dot(frame.z) / if cosine.abs() > 1e-11 { cosine } else { f64::NAN };
        let point = origin + direction * distance;
        (roots.distance[lane], roots.facing[lane]) = (distance, cosine);
        (roots.at[0][lane], roots.at[1][lane]) = (point.dot(frame.x), point.dot(frame.y));
    }
    let held = lanes & lines.holding(&roots.distance);
    if !held.is_empty() {
        found(&roots, held);
    }
}

/// The lines in a frame's coordinates, each starting again in the middle of its stretch.
struct Local {
    origin: Vectors,
    direction: Vectors,
    start: Lanes,
}

impl Local {
    #[inline(always)]
    fn new(frame: &Frame, lines: &Bundle) -> Self {
        let mut local = Self { origin: Vectors::ZERO, direction: Vectors::ZERO, start: [0.0; LANES] };
        for lane in 0..LANES {
            let ([origin, direction], start) = (lines.line(lane), 0.5 * (lines.near[lane] + lines.far[lane]));
            local.origin.set(lane, frame.components(origin + direction * start - frame.origin));
            local.direction.set(lane, frame.components(direction));
            local.start[lane] = start;
        }
        local
    }

    #[inline(always)]
    fn at(&self, lane: usize, along: f64) -> DVec3 {
        self.origin.get(lane) + self.direction.get(lane) * along
    }

    /// Roots at `along`, with no places yet, and those of `lanes` whose stretches hold them.
    #[inline(always)]
    fn roots(&self, along: &Lanes, lines: &Bundle, lanes: LaneSet) -> Option<(Roots, LaneSet)> {
        let mut distance = self.start;
        distance.iter_mut().zip(along).for_each(|(distance, along)| *distance += along);
        let held = lanes & lines.holding(&distance);
        if held.is_empty() { None } else { Some((Roots { distance, ..Roots::default() }, held)) }
    }
}

/// A sphere if it is `ROUND`, and otherwise a cone or a cylinder.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn quadric<const ROUND: bool>(
    face: &TrimmedFace,
    frame: &Frame,
    sizes: [f64; 2],
    lines: &Bundle,
    lanes: LaneSet,
    found: Found,
) {
    let ([radius, slope], local, mut both, mut sense) =
        (sizes, Local::new(frame, lines), [[0.0; LANES]; 2], [0.0; LANES]);
    for lane in 0..LANES {
        let (origin, direction) = (local.origin.get(lane), local.direction.get(lane));
        let form = |a: DVec3, b: DVec3| a.x * b.x + a.y * b.y + if ROUND { a.z * b.z } else { 0.0 };
        let (width, widening) = (radius + slope * origin.z, slope * direction.z);
        let a = form(direction, direction) - widening * widening;
        let (b, c) = (form(origin, direction) - width * widening, form(origin, origin) - width * width);
        let discriminant = b * b - a * c;
        let crosses = (discriminant > 0.0) & (a.abs() + b.abs() > 1e-11 * width.abs());
        sense[lane] = if crosses { discriminant } else { f64::NAN }.sqrt().copysign(b);
        (both[0][lane], both[1][lane]) = (-(b + sense[lane]) / a, -c / (b + sense[lane]));
    }
    // Past its tip a cone goes on as its own mirror image, which no loop bounds.
    let (poles, [low, high]) = (face.chart.poles[1], face.chart.domain[1]);
    for (along, sign) in both.iter().zip([-1.0, 1.0]) {
        let Some((mut roots, held)) = local.roots(along, lines, lanes) else { continue };
        for (lane, &along) in along.iter().enumerate() {
            let point = local.at(lane, along);
            roots.facing[lane] = sign * sense[lane];
            roots.at[0][lane] = angle(point.truncate() * 1.0_f64.copysign(radius + slope * point.z));
            roots.at[1][lane] = if ROUND { angle(DVec2::new(point.truncate().length(), point.z)) } else { point.z };
        }
        let past = lanes_where(|lane| poles[0] & (roots.at[1][lane] < low) | poles[1] & (roots.at[1][lane] > high));
        found(&roots, if ROUND { held } else { held & !past });
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn torus(frame: &Frame, radii: [f64; 2], lines: &Bundle, lanes: LaneSet, found: Found) {
    let ([major, minor], mut local) = (radii, Local::new(frame, lines));
    let [mut low, mut high, mut p, mut q, mut z, mut dz] = [[0.0; LANES]; 6];
    for lane in 0..LANES {
        // Only the part of the stretch within the washer that holds the tube is searched, from its middle.
        let (half, rise) = (0.500_001 * (lines.far[lane] - lines.near[lane]), local.direction.get(lane).z);
        let rate = greater(lesser(1.0 / rise, 1e100), -1e100);
        let (level, depth) = (-local.origin.get(lane).z * rate, 1.001 * minor * rate.abs());
        let (near, far) = (greater(level - depth, -half), lesser(level + depth, half));
        let (origin, half) = (local.at(lane, 0.5 * (near + far)), 0.5 * (far - near));
        let off = DVec2::new(origin.truncate().length() - major, origin.z).length() - minor;
        local.origin.set(lane, origin);
        local.start[lane] += 0.5 * (near + far);
        high[lane] = if lanes.has(lane) & (off.abs() < half) { half } else { 0.0 };
        low[lane] = -high[lane];
        (p[lane], z[lane], dz[lane]) = (2.0 * origin.dot(local.direction.get(lane)), origin.z, rise);
        q[lane] = origin.length_squared() - major * major - minor * minor;
    }
    if lanes_where(|lane| high[lane] > 0.0).is_empty() {
        return;
    }
    let ring = 4.0 * major * major;
    let quartic = |lane: usize| {
        let (p, q, z, dz) = (p[lane], q[lane], z[lane], dz[lane]);
        [
            q * q + ring * (z * z - minor * minor),
            2.0 * (p * q + ring * z * dz),
            p * p + 2.0 * q + ring * dz * dz,
            2.0 * p,
            1.0,
        ]
    };
    let level = |lane: usize, t: f64| {
        let (radial, height) = ((t + p[lane]) * t + q[lane], z[lane] + t * dz[lane]);
        let slope = 2.0 * (radial * (2.0 * t + p[lane]) + ring * height * dz[lane]);
        (radial * radial + ring * (height * height - minor * minor), slope)
    };
    for along in &quartic_roots(quartic, level, &low, &high).0[..4] {
        let Some((mut roots, held)) = local.roots(along, lines, lanes) else { continue };
        for (lane, &along) in along.iter().enumerate() {
            let point = local.at(lane, along);
            (roots.at[0][lane], roots.facing[lane]) = (angle(point.truncate()), level(lane, along).1);
            roots.at[1][lane] = angle(DVec2::new(point.truncate().length() - major, point.z));
        }
        found(&roots, held);
    }
}
