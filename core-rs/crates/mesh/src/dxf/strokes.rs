//! The curves of a drawing, and the sketches that hold them.

use std::f64::consts::{FRAC_PI_2, TAU};

use billet_solid::types::{Sketch, SketchCurve, SketchSegment};
use foldhash::HashMap;
use glam::{DAffine3, DVec2, DVec3};

/// Points that round to the same multiple of this many millimetres are one.
const STEP: f64 = 1e-6;
/// BRL-CAD's codes for control points in a plane, without weights and with them.
const POINT_TYPES: [u32; 2] = [70, 103];

#[derive(Clone)]
pub enum Stroke {
    Line([DVec3; 2]),
    /// `center + u cos t + v sin t`, for `sweep` from `start`.
    Conic {
        center: DVec3,
        axes: [DVec3; 2],
        start: f64,
        sweep: f64,
    },
    Spline {
        order: u32,
        knots: Vec<f64>,
        points: Vec<DVec3>,
        weights: Vec<f64>,
    },
}

impl Stroke {
    /// A side of a polyline in the plane of x and y. `bulge` is the tangent of a quarter of its turn to the left.
    pub fn side(from: DVec3, to: DVec3, bulge: f64) -> Self {
        if bulge.abs() < 1e-9 {
            return Self::Line([from, to]);
        }
        let center = from.midpoint(to) + DVec3::Z.cross(to - from) * (0.25 * (1.0 / bulge - bulge));
        let axes = [from - center, DVec3::Z.cross(from - center) * bulge.signum()];
        Self::Conic { center, axes, start: 0.0, sweep: 4.0 * bulge.abs().atan() }
    }

    /// It counts as so many items.
    pub fn size(&self) -> usize {
        if let Self::Spline { points, .. } = self { 4 + points.len() } else { 4 }
    }

    pub fn moved(mut self, motion: &DAffine3) -> Self {
        let points = match &mut self {
            Self::Line(ends) => &mut ends[..],
            Self::Spline { points, .. } => points,
            Self::Conic { center, axes, .. } => {
                *axes = axes.map(|axis| motion.transform_vector3(axis));
                std::slice::from_mut(center)
            }
        };
        points.iter_mut().for_each(|point| *point = motion.transform_point3(*point));
        self
    }

    /// Its height in steps, if it is level.
    pub fn level(&self) -> Option<i64> {
        let points = match self {
            Self::Line(ends) => ends.to_vec(),
            Self::Conic { center, axes: [u, v], .. } => vec![*center, *center + *u, *center + *v],
            Self::Spline { points, .. } => points.clone(),
        };
        let height = points.first()?.z;
        points.iter().all(|it| it.is_finite() && (it.z - height).abs() < STEP).then(|| (height / STEP).round() as i64)
    }
}

/// A sketch that is being filled.
#[derive(Default)]
pub struct Sheet {
    vertices: Vec<DVec2>,
    numbers: HashMap<[u64; 2], u32>,
    segments: Vec<SketchSegment>,
}

impl Sheet {
    fn vertex(&mut self, point: DVec3) -> u32 {
        let key = ((point.truncate() / STEP).round() + 0.0).to_array().map(f64::to_bits);
        *self.numbers.entry(key).or_insert_with(|| {
            self.vertices.push(point.truncate());
            self.vertices.len() as u32 - 1
        })
    }

    fn push(&mut self, curve: SketchCurve) {
        self.segments.push(SketchSegment { curve, reversed: false });
    }

    pub fn add(&mut self, stroke: Stroke) {
        match stroke {
            Stroke::Line(ends) => match ends.map(|end| self.vertex(end)) {
                [start, end] if start != end => self.push(SketchCurve::Line { start, end }),
                _ => {}
            },
            Stroke::Conic { center, axes, start, sweep } => self.add_conic(center, axes, start, sweep),
            Stroke::Spline { order, knots, points, weights } => {
                let points = points.into_iter().map(|point| self.vertex(point)).collect();
                let point_type = POINT_TYPES[usize::from(!weights.is_empty())];
                self.push(SketchCurve::Nurbs { order, point_type, knots, points, weights });
            }
        }
    }

    /// An arc goes in pieces of up to a quarter turn, so that its ends fix its centre well.
    fn add_conic(&mut self, center: DVec3, [u, v]: [DVec3; 2], start: f64, sweep: f64) {
        let (radius, clockwise) = (u.length(), u.cross(v).z < 0.0);
        if radius < STEP {
            return;
        }
        let is_round = (v.length() - radius).abs() < 1e-9 * radius && u.dot(v).abs() < 1e-9 * radius * radius;
        if is_round && sweep > TAU - 1e-9 {
            let [start, end] = [center + u, center].map(|point| self.vertex(point));
            return self.push(SketchCurve::Arc { start, end, radius: -radius, center_is_left: true, clockwise: false });
        }
        let count = (sweep / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let spoke = |step: f64| DVec2::from_angle(start + sweep * step / count);
        let at = |step: f64, weight: f64| center + (u * spoke(step).x + v * spoke(step).y) / weight;
        for step in (0..count as u32).map(f64::from) {
            if is_round {
                let [start, end] = [step, step + 1.0].map(|step| self.vertex(at(step, 1.0)));
                self.push(SketchCurve::Arc { start, end, radius, center_is_left: !clockwise, clockwise });
                continue;
            }
            let weights = vec![1.0, (0.5 * sweep / count).cos(), 1.0];
            let points = [0.0, 0.5, 1.0].iter().zip(&weights).map(|(part, &weight)| at(step + part, weight)).collect();
            self.add(Stroke::Spline { order: 3, knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0], points, weights });
        }
    }

    pub fn finish(self, level: i64) -> Option<Sketch> {
        let (Self { vertices, segments, .. }, origin) = (self, DVec3::Z * level as f64 * STEP);
        (!segments.is_empty()).then_some(Sketch { origin, u: DVec3::X, v: DVec3::Y, vertices, segments })
    }
}
