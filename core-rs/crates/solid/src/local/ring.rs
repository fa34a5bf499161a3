//! An ellipse swept about the z axis: an eto, or the bend of a pipe.

use glam::{DVec2, DVec3};

use super::{Line, LocalShape, turn};
use crate::Segment;
use crate::roots::{evaluate, sign_changes, turning_points};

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

    /// Passes on the parts of `span` that lie inside, in order.
    #[inline]
    pub fn clip(&self, line: &Line, span: Segment, face: u32, keep: impl FnMut(Segment)) {
        let span = span.clipped(line.slab(2, -self.extent.y, self.extent.y, face));
        if !span.exists() {
            return;
        }
        let span = line.cone(span, self.radius + self.extent.x, 0.0, face);
        let (low, high, hole) = (span.enter.distance, span.exit.distance, (self.radius - self.extent.x).max(0.0));
        let squared = line.axis_distance_squared();
        if !span.exists() || evaluate(&squared, low).0.max(evaluate(&squared, high).0) < hole * hole {
            return;
        }
        // The quartic only separates the roots. They are found on the equation itself, which has no false ones.
        let level = |t: f64| {
            let ((rho_squared, growth), z) = (evaluate(&squared, t), line.origin.z + line.direction.z * t);
            let rho = rho_squared.max(1e-200).sqrt();
            let slopes = self.gradient(rho - self.radius, z);
            let value = 0.5 * (slopes.x * (rho - self.radius) + slopes.y * z) - 1.0;
            (value, slopes.x * 0.5 * growth / rho + slopes.y * line.direction.z)
        };
        let turns = turning_points(&self.quartic(line, squared), low, high);
        span.alternate(level(low).0 < 0.0, &sign_changes(level, &turns, low, high), face, keep);
    }

    #[inline]
    fn gradient(&self, q: f64, z: f64) -> DVec2 {
        DVec2::new(2.0 * self.qq * q + self.qz * z, self.qz * q + 2.0 * self.zz * z)
    }

    /// The equation is U + ρW = 0 with U quadratic and W linear in the distance; this is U² − ρ²W².
    #[inline]
    fn quartic(&self, line: &Line, [s0, s1, s2]: [f64; 3]) -> [f64; 5] {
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

impl LocalShape for Ring {
    fn reach(&self, direction: DVec3) -> f64 {
        let flat = DVec2::new(direction.truncate().length(), direction.z);
        self.radius * flat.x + self.axes[0].dot(flat).hypot(self.axes[1].dot(flat))
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        self.clip(line, line.slab(2, -self.extent.y, self.extent.y, 0), 0, |segment| out.push(segment));
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        let slopes = self.gradient(point.truncate().length() - self.radius, point.z);
        (point.truncate().normalize_or_zero() * slopes.x).extend(slopes.y)
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        DVec2::new(turn(point), turn(DVec3::new(point.truncate().length() - self.radius, point.z, 0.0)))
    }
}
