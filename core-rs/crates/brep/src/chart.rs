//! A face's surface as a map: where it wraps round, where it shrinks to a pole, and where a point lies on it.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::curve::divided;
use crate::{Boundary, Curve, Face, Jet, Surface};

/// How many seeds a search may try: while all lead to one place, and once they have led to several. In a coil, dozens of
/// the nearest may be on other turns.
const MOST_SEEDS: [usize; 2] = [24, 400];

/// The parameter space of one face.
#[derive(Clone, Debug)]
pub struct Chart {
    /// The face's surface. A torus that passes through its axis has become the one sheet that the face is on.
    pub surface: Surface,
    /// The least and the greatest u, and then v. Only an elementary surface's may be infinite.
    pub domain: [[f64; 2]; 2],
    /// For u and v, whether the surface joins itself at the ends of the domain.
    pub periodic: [bool; 2],
    /// For the ends of the domain, whether that side is a single point.
    pub poles: [[bool; 2]; 2],
    /// Points to start a search from, with their places.
    seeds: Vec<(DVec3, DVec2)>,
}

impl Chart {
    /// The chart of one of the faces of `boundary`.
    pub fn of(boundary: &Boundary, face: &Face) -> Result<Self, String> {
        let mut points = face.coedges().flat_map(|coedge| {
            let edge = &boundary.edges[coedge.edge as usize];
            (0..8).map(|step| edge.at(f64::from(step) / 7.0))
        });
        if face.surface.is_elementary() {
            return Ok(Self::elementary(&face.surface, &mut points));
        }
        let points: Vec<DVec3> = points.collect();
        let surface = one_sheet(&face.surface, &points);
        let domain = finite_domain(&surface, &points);
        if !domain.iter().all(|[low, high]| low < high && (high - low).is_finite()) {
            return Err("its surface has no end, and its edges give it none".into());
        }
        let mut chart = Self { surface, domain, periodic: [false; 2], poles: [[false; 2]; 2], seeds: Vec::new() };
        (0..2).for_each(|axis| chart.survey_ends(axis));
        let [us, vs] = [0, 1].map(|axis| {
            let breaks = chart.surface.breaks(axis, domain[axis]);
            let fine = divided(&breaks, 2 * 4_usize.div_ceil(breaks.len() - 1));
            fine.iter().skip(1).step_by(2 * fine.len().div_ceil(256)).copied().collect::<Vec<_>>()
        });
        let places = us.iter().flat_map(|&u| vs.iter().map(move |&v| DVec2::new(u, v)));
        chart.seeds = places.map(|at| (chart.surface.point(at), at)).collect();
        Ok(chart)
    }

    fn elementary(surface: &Surface, points: &mut dyn Iterator<Item = DVec3>) -> Self {
        let (mut domain, mut poles) = (surface.domain(), [[false; 2]; 2]);
        match *surface {
            Surface::Sphere { .. } => poles[1] = [true; 2],
            Surface::Cone { frame, radius, slope } if slope.abs() > 1e-12 => {
                let apex = -radius / slope;
                let side =
                    usize::from(points.map(|point| (point - frame.origin).dot(frame.z) - apex).sum::<f64>() < 0.0);
                (domain[1][side], poles[1][side]) = (apex, true);
            }
            _ => {}
        }
        let periodic = [!matches!(surface, Surface::Plane(_)), matches!(surface, Surface::Torus { .. })];
        Self { surface: surface.clone(), domain, periodic, poles, seeds: Vec::new() }
    }

    /// Finds out whether the two ends of `axis` meet, and whether each is a point.
    fn survey_ends(&mut self, axis: usize) {
        let line = |share: f64| {
            [0.0, 0.23, 0.52, 0.79, 1.0].map(|across| {
                let shares = if axis == 0 { [share, across] } else { [across, share] };
                let at = [0, 1].map(|i| self.domain[i][0] + shares[i] * (self.domain[i][1] - self.domain[i][0]));
                self.surface.point(DVec2::from_array(at))
            })
        };
        let (ends, middle) = ([line(0.0), line(1.0)], line(0.47));
        let apart = |a: &[DVec3; 5], b: &[DVec3; 5]| a.iter().zip(b).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max);
        let length = |line: &[DVec3; 5]| line.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>();
        self.periodic[axis] = apart(&ends[0], &ends[1]) < 1e-3 * apart(&ends[0], &middle);
        self.poles[axis] = ends.each_ref().map(|end| !self.periodic[axis] && length(end) < 1e-4 * length(&middle));
    }

    /// An axis and an end of it at which the surface stops or goes on for ever, if it has one.
    pub fn open_side(&self) -> Option<(usize, usize)> {
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(axis, end)| !self.periodic[axis] && !self.poles[axis][end])
    }

    /// Frees what only a search without a hint needs.
    pub fn forget_seeds(&mut self) {
        self.seeds = Vec::new();
    }

    /// The length of the domain along u (`axis` 0) or v.
    #[inline]
    pub fn span(&self, axis: usize) -> f64 {
        self.domain[axis][1] - self.domain[axis][0]
    }

    /// The point and the derivatives at `at`, which may be whole periods away from the domain.
    #[inline]
    pub fn evaluate(&self, at: DVec2) -> Jet {
        self.surface.evaluate(self.wrapped(at))
    }

    /// `at`, moved by whole periods into the domain.
    #[inline]
    pub fn wrapped(&self, mut at: DVec2) -> DVec2 {
        for (axis, [low, high]) in self.domain.into_iter().enumerate() {
            if self.periodic[axis] && !(low..=high).contains(&at[axis]) {
                at[axis] = low + (at[axis] - low).rem_euclid(high - low);
            }
        }
        at
    }

    /// `at`, moved by whole periods to be as near to `other` as can be.
    #[inline]
    pub fn beside(&self, mut at: DVec2, other: DVec2) -> DVec2 {
        for axis in 0..2 {
            if self.periodic[axis] && (at[axis] - other[axis]).abs() > 0.5 * self.span(axis) {
                at[axis] -= ((at[axis] - other[axis]) / self.span(axis)).round() * self.span(axis);
            }
        }
        at
    }

    /// The place nearest to `point`. A `hint` makes it quicker, and the answer is then [beside](Chart::beside) it. The
    /// hint is not trusted if it leads to a place further than `slack` from the point.
    pub fn locate(&self, point: DVec3, hint: Option<DVec2>, slack: f64) -> DVec2 {
        let found = self.surface.closed_form_place(point).unwrap_or_else(|| {
            let mut best = hint.map_or((DVec2::ZERO, f64::INFINITY), |hint| self.descend(point, hint));
            let (mut passed, mut tried, mut is_coiled) = (-1.0, 0, false);
            while tried < MOST_SEEDS[usize::from(is_coiled)] {
                let distances = self.seeds.iter().map(|&(seed, at)| (seed.distance_squared(point), at));
                let next = distances.filter(|seed| seed.0 > passed);
                let Some((distance, at)) = (best.1 > slack).then(|| next.min_by(|a, b| a.0.total_cmp(&b.0))).flatten()
                else {
                    break;
                };
                let other = self.descend(point, at);
                is_coiled |= tried > 0 && other.1.min(best.1) < 0.9 * other.1.max(best.1);
                (best, passed, tried) = (if other.1 < 0.9 * best.1 { other } else { best }, distance, tried + 1);
            }
            best.0
        });
        hint.map_or(found, |hint| self.beside(found, hint))
    }

    /// Goes downhill from `at` to the place nearest to `point`, and gives it with its distance.
    pub fn descend(&self, point: DVec3, mut at: DVec2) -> (DVec2, f64) {
        let mut jet = self.evaluate(at);
        let mut miss = jet.point.distance(point);
        for _ in 0..40 {
            let mut step = self.step_within(at, &jet, point - jet.point);
            if (jet.du * step.x + jet.dv * step.y).length() <= 1e-9 + 1e-4 * miss {
                break;
            }
            let better = (0..8).find_map(|_| {
                let (next, there) = (at + step, self.evaluate(at + step));
                step *= 0.4;
                (there.point.distance(point) < miss).then_some((next, there))
            });
            let Some(better) = better else { break };
            (at, jet) = better;
            miss = jet.point.distance(point);
        }
        (at, miss)
    }

    /// The step that best makes up `wanted` without leaving the domain.
    fn step_within(&self, at: DVec2, jet: &Jet, wanted: DVec3) -> DVec2 {
        let axes = [jet.du, jet.dv];
        let limited = |axis: usize, step: f64| {
            let ([low, high], most) = (self.domain[axis], 0.25 * self.span(axis));
            let step = if step.is_finite() { step.clamp(-most, most) } else { 0.0 };
            if self.periodic[axis] { step } else { step.max(low - at[axis]).min(high - at[axis]) }
        };
        let (e, f, g) = (jet.du.length_squared(), jet.du.dot(jet.dv), jet.dv.length_squared());
        let (p, q) = (wanted.dot(jet.du), wanted.dot(jet.dv));
        let free = DVec2::new(g * p - f * q, e * q - f * p) / (e * g - f * f);
        let mut step = DVec2::new(limited(0, free.x), limited(1, free.y));
        if step != free {
            for axis in [0, 1, 0] {
                let rest = wanted - axes[1 - axis] * step[1 - axis];
                step[axis] = limited(axis, rest.dot(axes[axis]) / axes[axis].length_squared());
            }
        }
        step
    }
}

/// A torus that passes through its axis is two sheets, an apple and a lemon. Gives the one that `points` are on.
fn one_sheet(surface: &Surface, points: &[DVec3]) -> Surface {
    let Surface::Torus { frame, major, minor } = *surface else { return surface.clone() };
    let misses = |centre: f64| {
        let locals = points.iter().map(|&point| frame.components(point - frame.origin));
        locals.map(|local| ((local.truncate().length() - centre).hypot(local.z) - minor).abs()).sum::<f64>()
    };
    let pole = (-major / minor).clamp(-1.0, 1.0).acos();
    let other_sheet = misses(-major) + 1e-6 * minor < misses(major) && pole < PI;
    let range = if other_sheet { [pole, TAU - pole] } else { [-pole, pole] };
    let circle = Curve::Ellipse { center: frame.origin + frame.x * major, x: frame.x * minor, y: frame.z * minor };
    Surface::Revolution { frame, curve: Arc::new(circle), range }
}

/// The domain of a surface, cut where it is endless to a little more than holds `points`.
fn finite_domain(surface: &Surface, points: &[DVec3]) -> [[f64; 2]; 2] {
    fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
        let [low, high] = values.fold([f64::INFINITY, f64::NEG_INFINITY], |[a, b], t| [a.min(t), b.max(t)]);
        [low - 0.25 * (high - low), high + 0.25 * (high - low)]
    }
    let mut domain = surface.domain();
    let endless = |[low, high]: [f64; 2]| !(high - low).is_finite();
    match surface {
        Surface::Offset { base, .. } => return finite_domain(base, points),
        Surface::Extrusion { curve, range, direction } => {
            if endless(*range) {
                let (start, slope) = curve.evaluate(0.0);
                let across = slope.reject_from(*direction);
                domain[0] = extent(points.iter().map(|&point| (point - start).dot(across) / across.length_squared()));
            }
            let height = |point: DVec3| point.dot(*direction) / direction.length_squared();
            let own = extent(divided(&domain[0], 32).into_iter().map(|t| height(curve.point(t))));
            let edges = extent(points.iter().map(|&point| height(point)));
            domain[1] = [edges[0] - own[1], edges[1] - own[0]];
        }
        Surface::Revolution { frame, curve, range } if endless(*range) => {
            let (start, slope) = curve.evaluate(0.0);
            let out = |point: DVec3| (point - frame.origin).reject_from_normalized(frame.z);
            let (rise, spread) = (slope.dot(frame.z), slope.reject_from_normalized(frame.z));
            let waist = -out(start).dot(spread) / spread.length_squared();
            let place = |&point: &DVec3| match rise.abs() > 1e-9 * slope.length() {
                true => (point - start).dot(frame.z) / rise,
                false => waist + out(point).length() / spread.length(),
            };
            domain[1] = extent(points.iter().map(place));
            // A line that meets the axis makes a cone, whose face may reach the apex without an edge there.
            if out(curve.point(waist)).length() < 1e-7 {
                let [low, high] = domain[1];
                domain[1] =
                    if low + high > 2.0 * waist { [waist, 2.0 * high - waist] } else { [2.0 * low - waist, waist] };
            }
        }
        _ => {
            for axis in (0..2).filter(|&axis| endless(surface.domain()[axis])) {
                domain[axis] = extent(points.iter().filter_map(|&point| Some(surface.closed_form_place(point)?[axis])));
            }
        }
    }
    domain
}
