//! Exact surfaces.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::curve::{divided, pieces_of_span};
use crate::{Curve, NurbsSurface};

/// A place, and three right-handed unit vectors that are square to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The place.
    pub origin: DVec3,
    /// Where angles start.
    pub x: DVec3,
    /// A quarter turn on.
    pub y: DVec3,
    /// The axis, or the normal.
    pub z: DVec3,
}

impl Frame {
    /// The frame about `axis`, whose x is as near to `reference` as can be. Neither need be a unit vector.
    pub fn new(origin: DVec3, axis: DVec3, reference: DVec3) -> Self {
        let z = axis.normalize_or(DVec3::Z);
        let across = reference.normalize_or_zero().reject_from_normalized(z);
        let x = if across.length_squared() > 1e-16 { across.normalize() } else { z.any_orthonormal_vector() };
        Self { origin, x, y: z.cross(x), z }
    }

    /// A vector's components along x, y and z.
    #[inline(always)]
    pub fn components(&self, vector: DVec3) -> DVec3 {
        DVec3::new(vector.dot(self.x), vector.dot(self.y), vector.dot(self.z))
    }

    /// The surface swept about z by a profile, given as (radius, height) and its derivative.
    #[inline]
    fn sweep(&self, angle: f64, profile: DVec2, slope: DVec2) -> Jet {
        let (sin, cos) = angle.sin_cos();
        let (out, round) = (self.x * cos + self.y * sin, self.y * cos - self.x * sin);
        let point = self.origin + out * profile.x + self.z * profile.y;
        Jet { point, du: round * profile.x, dv: out * slope.x + self.z * slope.y }
    }
}

/// A point of a surface, with its derivatives. The surface's normal is `du × dv`.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    /// Where it is.
    pub point: DVec3,
    /// The derivative along u.
    pub du: DVec3,
    /// The derivative along v.
    pub dv: DVec3,
}

/// A surface, as a function of u and v, which are those of ISO 10303-42. Below, `r` is `x cos u + y sin u`.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "each formula says what its terms are")]
pub enum Surface {
    /// `origin + u x + v y`.
    Plane(Frame),
    /// `origin + radius r + v z`.
    Cylinder { frame: Frame, radius: f64 },
    /// `origin + (radius + slope v) r + v z`.
    Cone { frame: Frame, radius: f64, slope: f64 },
    /// `origin + radius (r cos v + z sin v)`.
    Sphere { frame: Frame, radius: f64 },
    /// `origin + (major + minor cos v) r + minor z sin v`. It may pass through its axis.
    Torus { frame: Frame, major: f64, minor: f64 },
    /// A rational B-spline.
    Nurbs(Arc<NurbsSurface>),
    /// The curve's point at v, in the rising `range`, turned by u about the frame's z.
    Revolution { frame: Frame, curve: Arc<Curve>, range: [f64; 2] },
    /// The curve's point at u, in the rising `range`, plus `v direction`.
    Extrusion { curve: Arc<Curve>, range: [f64; 2], direction: DVec3 },
    /// The point of `base`, moved by `distance` along its normal.
    Offset { base: Arc<Surface>, distance: f64 },
}

impl From<NurbsSurface> for Surface {
    fn from(surface: NurbsSurface) -> Self {
        Self::Nurbs(Arc::new(surface))
    }
}

impl Surface {
    /// What to call it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Plane(_) => "plane",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Sphere { .. } => "sphere",
            Self::Torus { .. } => "torus",
            Self::Nurbs(_) => "NURBS",
            Self::Revolution { .. } => "revolution",
            Self::Extrusion { .. } => "extrusion",
            Self::Offset { .. } => "offset",
        }
    }

    /// The point at `at`.
    pub fn point(&self, at: DVec2) -> DVec3 {
        self.evaluate(at).point
    }

    /// The point and the derivatives at `at`.
    pub fn evaluate(&self, at: DVec2) -> Jet {
        let DVec2 { x: u, y: v } = at;
        let round = |frame: &Frame, major: f64, minor: f64| {
            let spoke = DVec2::from_angle(v) * minor;
            frame.sweep(u, spoke + DVec2::new(major, 0.0), spoke.perp())
        };
        match *self {
            Self::Plane(Frame { origin, x, y, .. }) => Jet { point: origin + x * u + y * v, du: x, dv: y },
            Self::Cylinder { ref frame, radius } => frame.sweep(u, DVec2::new(radius, v), DVec2::Y),
            Self::Cone { ref frame, radius, slope } => {
                frame.sweep(u, DVec2::new(radius + slope * v, v), DVec2::new(slope, 1.0))
            }
            Self::Sphere { ref frame, radius } => round(frame, 0.0, radius),
            Self::Torus { ref frame, major, minor } => round(frame, major, minor),
            Self::Nurbs(ref surface) => surface.evaluate(at),
            Self::Revolution { frame: Frame { origin, z, .. }, ref curve, .. } => {
                let ((point, slope), (sin, cos)) = (curve.evaluate(v), u.sin_cos());
                let turned = |arm: DVec3| arm * cos + z.cross(arm) * sin + z * (z.dot(arm) * (1.0 - cos));
                let arm = turned(point - origin);
                Jet { point: origin + arm, du: z.cross(arm), dv: turned(slope) }
            }
            Self::Extrusion { ref curve, direction, .. } => {
                let (point, du) = curve.evaluate(u);
                Jet { point: point + direction * v, du, dv: direction }
            }
            Self::Offset { ref base, distance } => {
                let (jet, step) = (base.evaluate(at), base.small_step(at));
                let normal = base.normal(at);
                let slope = |by: DVec2| (base.normal(at + by) - normal) * (distance / by.element_sum());
                let (du, dv) = (jet.du + slope(step.with_y(0.0)), jet.dv + slope(step.with_x(0.0)));
                Jet { point: jet.point + normal * distance, du, dv }
            }
        }
    }

    /// The unit normal at `at`; at a pole, that of a point beside it.
    pub fn normal(&self, at: DVec2) -> DVec3 {
        let Jet { du, dv, .. } = self.evaluate(at);
        let normal = du.cross(dv);
        if normal.length() > 1e-11 * (du.length_squared() + dv.length_squared()) {
            return normal.normalize();
        }
        let beside = self.evaluate(at + self.small_step(at));
        beside.du.cross(beside.dv).normalize_or_zero()
    }

    /// The surface moved by `distance` along its normal, in closed form if it has one.
    pub fn offset(self, distance: f64) -> Self {
        match self {
            Self::Plane(frame) => Self::Plane(Frame { origin: frame.origin + frame.z * distance, ..frame }),
            Self::Cylinder { frame, radius } if radius > -distance => {
                Self::Cylinder { frame, radius: radius + distance }
            }
            Self::Sphere { frame, radius } if radius > -distance => Self::Sphere { frame, radius: radius + distance },
            Self::Torus { frame, major, minor } if minor > -distance => {
                Self::Torus { frame, major, minor: minor + distance }
            }
            Self::Cone { frame, radius, slope } => {
                let out = distance / slope.hypot(1.0);
                let frame = Frame { origin: frame.origin - frame.z * (slope * out), ..frame };
                Self::Cone { frame, radius: radius + out, slope }
            }
            Self::Offset { base, distance: first } => Self::Offset { base, distance: first + distance },
            base => Self::Offset { base: Arc::new(base), distance },
        }
    }

    /// A short way from `at` towards the middle of the domain.
    fn small_step(&self, at: DVec2) -> DVec2 {
        let domain = self.domain();
        DVec2::from_array([0, 1].map(|axis| match domain[axis] {
            [low, high] if (high - low).is_finite() => (1e-6 * (high - low)).copysign(0.5 * (low + high) - at[axis]),
            _ => 1e-6,
        }))
    }

    /// The least and the greatest u, and then v. They may be infinite.
    pub fn domain(&self) -> [[f64; 2]; 2] {
        const ALL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
        match self {
            Self::Plane(_) => [ALL, ALL],
            Self::Cylinder { .. } | Self::Cone { .. } => [[0.0, TAU], ALL],
            Self::Sphere { .. } => [[0.0, TAU], [-FRAC_PI_2, FRAC_PI_2]],
            Self::Torus { .. } => [[0.0, TAU]; 2],
            Self::Nurbs(surface) => surface.knots().each_ref().map(|knots| knots.domain()),
            Self::Revolution { range, .. } => [[0.0, TAU], *range],
            Self::Extrusion { range, .. } => [*range, ALL],
            Self::Offset { base, .. } => base.domain(),
        }
    }

    /// Values of u (`axis` 0) or v over a finite, rising `range`, between which it is smooth and turns little.
    pub fn breaks(&self, axis: usize, range: [f64; 2]) -> Vec<f64> {
        match (self, axis) {
            (Self::Plane(_), _) | (Self::Cylinder { .. } | Self::Cone { .. } | Self::Extrusion { .. }, 1) => {
                range.into()
            }
            (Self::Extrusion { curve, .. }, 0) | (Self::Revolution { curve, .. }, 1) => curve.breaks(range),
            (Self::Offset { base, .. }, _) => base.breaks(axis, range),
            (Self::Nurbs(surface), _) => {
                let (knots, margin) = (&surface.knots()[axis], 1e-9 * (range[1] - range[0]));
                let inner = knots.breaks().into_iter().filter(|&t| range[0] + margin < t && t < range[1] - margin);
                let spans: Vec<f64> = [range[0]].into_iter().chain(inner).chain([range[1]]).collect();
                divided(&spans, pieces_of_span(knots.degree(), spans.len() - 1))
            }
            _ => divided(&range, ((range[1] - range[0]) * (8.0 / TAU) - 1e-6).clamp(1.0, 64.0).ceil() as usize),
        }
    }

    /// Whether it is a plane, a cylinder, a cone, a sphere or a torus with a hole, which have closed forms.
    pub fn is_elementary(&self) -> bool {
        match *self {
            Self::Plane(_) | Self::Cylinder { .. } | Self::Cone { .. } | Self::Sphere { .. } => true,
            Self::Torus { major, minor, .. } => major > minor * (1.0 + 1e-9),
            _ => false,
        }
    }

    /// The u and v of the point nearest to `point`, if the surface [is elementary](Surface::is_elementary).
    #[inline]
    pub fn closed_form_place(&self, point: DVec3) -> Option<DVec2> {
        let polar = |frame: &Frame| {
            let local = frame.components(point - frame.origin);
            (local.y.atan2(local.x), local.truncate().length(), local.z)
        };
        Some(match *self {
            Self::Plane(ref frame) => frame.components(point - frame.origin).truncate(),
            Self::Cylinder { ref frame, .. } => {
                let (angle, _, height) = polar(frame);
                DVec2::new(angle, height)
            }
            Self::Cone { ref frame, radius, slope } => {
                let (angle, out, height) = polar(frame);
                let (angle, out) = if radius + slope * height < 0.0 { (angle + 0.5 * TAU, -out) } else { (angle, out) };
                DVec2::new(angle, (height + slope * (out - radius)) / (1.0 + slope * slope))
            }
            Self::Sphere { ref frame, .. } => {
                let (angle, out, height) = polar(frame);
                DVec2::new(angle, height.atan2(out))
            }
            Self::Torus { ref frame, major, .. } if self.is_elementary() => {
                let (angle, out, height) = polar(frame);
                DVec2::new(angle, height.atan2(out - major))
            }
            _ => return None,
        })
    }
}
