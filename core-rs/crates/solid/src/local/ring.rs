//! An ellipse swept about the z axis: an eto, or the bend of a pipe.

use glam::{DVec2, DVec3};
use multiversion::multiversion;

use super::{Line, Lines, LocalShape, turn};
use crate::lane_roots::{self, NONE, quartic_ends};
use crate::packet::{FAR, LANES, LaneSet, Lanes, Window, greater, lanes_where};
use crate::roots::{sign_changes, turning_points};
use crate::{Hit, Layers, Segment};

/// With q the distance from the z axis less `radius`: qq·q² + qz·q·z + zz·z² ≤ 1.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    radius: f64,
    qq: f64,
    qz: f64,
    zz: f64,
    /// How far the ellipse reaches in q and z, and a little more.
    extent: DVec2,
    axes: [DVec2; 2],
}

impl Ring {
    /// The ellipse has the perpendicular semi-axes `a` and `b`, in (q, z).
    pub fn new(radius: f64, a: DVec2, b: DVec2) -> Self {
        let (u, v) = (a / a.length_squared(), b / b.length_squared());
        let (squares, extent) = (u * u + v * v, (a * a + b * b).map(f64::sqrt) * 1.001);
        Self { radius, qq: squares.x, qz: 2.0 * (u.x * u.y + v.x * v.y), zz: squares.y, extent, axes: [a, b] }
    }

    /// The part of `span` within the washer that holds it. It does not exist if the line passes through the hole.
    #[inline(always)]
    fn around(&self, line: &Line, span: Segment, face: u32) -> Segment {
        let span = span.clipped(line.slab(2, -self.extent.y, self.extent.y, face));
        let (mut span, hole) =
            (line.cone(span, self.radius + self.extent.x, 0.0, face), greater(self.radius - self.extent.x, 0.0));
        let out = |end: Hit| line.at(end.distance).truncate().length_squared();
        span.enter.distance =
            if greater(out(span.enter), out(span.exit)) < hole * hole { f64::INFINITY } else { span.enter.distance };
        span
    }

    /// The equation along a line and its slope, both times the distance from the axis. The quartic only separates the
    /// roots; they are found on this, which has no false ones.
    #[inline(always)]
    fn level(&self, line: &Line, distance: f64) -> (f64, f64) {
        let point = line.at(distance);
        let rho = greater(point.truncate().length_squared(), 1e-200).sqrt();
        let slopes = self.gradient(rho - self.radius, point.z);
        let value = 0.5 * (slopes.x * (rho - self.radius) + slopes.y * point.z) - 1.0;
        (value * rho, slopes.x * point.truncate().dot(line.direction.truncate()) + slopes.y * line.direction.z * rho)
    }

    /// Passes on the parts of `span` that lie inside, in order.
    #[inline]
    pub fn clip(&self, line: &Line, span: Segment, face: u32, keep: impl FnMut(Segment)) {
        let span = self.around(line, span, face);
        if span.exists() {
            let (low, high, level) = (span.enter.distance, span.exit.distance, |t: f64| self.level(line, t));
            let turns = turning_points(&self.quartic(line), low, high);
            span.alternate(level(low).0 < 0.0, &sign_changes(level, &turns, low, high), face, keep);
        }
    }

    #[inline(always)]
    fn gradient(&self, q: f64, z: f64) -> DVec2 {
        DVec2::new(2.0 * self.qq * q + self.qz * z, self.qz * q + 2.0 * self.zz * z)
    }

    /// The equation is U + ρW = 0 with U quadratic and W linear in the distance; this is U² − ρ²W².
    #[inline(always)]
    fn quartic(&self, line: &Line) -> [f64; 5] {
        let [s0, s1, s2] = line.axis_distance_squared();
        let (Self { radius, qq, qz, zz, .. }, z, dz) = (*self, line.origin.z, line.direction.z);
        let u0 = qq * (s0 + radius * radius) + (zz * z - qz * radius) * z - 1.0;
        let u1 = qq * s1 + (2.0 * zz * z - qz * radius) * dz;
        let u2 = qq * s2 + zz * dz * dz;
        let (w, dw) = (qz * z - 2.0 * qq * radius, qz * dz);
        let [w0, w1, w2] = [w * w, 2.0 * w * dw, dw * dw];
        [
            u0 * u0 - s0 * w0,
            2.0 * u0 * u1 - s0 * w1 - s1 * w0,
            u1 * u1 + 2.0 * u0 * u2 - s0 * w2 - s1 * w1 - s2 * w0,
            2.0 * u1 * u2 - s1 * w2 - s2 * w1,
            u2 * u2 - s2 * w2,
        ]
    }
}

/// Where the lines cross a ring within `spans`, at least the first `most` times, and the lanes that start inside it.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub fn ring_roots(ring: &Ring, lines: &Lines, spans: &Window, most: usize) -> ([Lanes; 5], LaneSet) {
    let (mut low, mut high) = ([0.0; LANES], [0.0; LANES]);
    for lane in 0..LANES {
        let span = Segment::between((spans.near[lane], 0), (spans.far[lane], 0));
        let (near, far) = lines.searched(lane, ring.around(&lines.get(lane), span, 0));
        (low[lane], high[lane]) = (if near < far { near } else { 0.0 }, if near < far { far } else { 0.0 });
    }
    let lanes = lanes_where(|lane| low[lane] < high[lane]);
    if lanes.is_empty() {
        return ([[NONE; LANES]; 5], lanes);
    }
    let ends = quartic_ends(
        #[inline(always)]
        |lane| ring.quartic(&lines.get(lane)),
        &low,
        &high,
    );
    let (roots, inside) = lane_roots::sign_changes(
        #[inline(always)]
        |lane, t| ring.level(&lines.get(lane), t),
        &ends,
        most,
    );
    (roots, inside & lanes)
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(ring: &Ring, lines: &Lines, out: &mut Layers) {
    let (roots, inside) = ring_roots(ring, lines, &Window::WHOLE, if lines.first_only { 1 } else { 4 });
    lines.push_between(out, (&roots, inside), 0, |_| Segment::between((-FAR, 0), (FAR, 0)));
}

impl LocalShape for Ring {
    fn reach(&self, direction: DVec3) -> f64 {
        let flat = DVec2::new(direction.truncate().length(), direction.z);
        self.radius * flat.x + self.axes[0].dot(flat).hypot(self.axes[1].dot(flat))
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        self.clip(line, line.slab(2, -self.extent.y, self.extent.y, 0), 0, |segment| out.push(segment));
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        push_segments(self, lines, out);
    }

    #[inline(always)]
    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        let rho = greater(point.truncate().length(), 1e-100);
        let slopes = self.gradient(rho - self.radius, point.z);
        (point.truncate() * slopes.x).extend(slopes.y * rho)
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        DVec2::new(turn(point), turn(DVec3::new(point.truncate().length() - self.radius, point.z, 0.0)))
    }
}
