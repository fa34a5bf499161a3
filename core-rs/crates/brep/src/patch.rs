//! Nearly flat pieces of a surface that has no closed form, and where a line meets them.

use std::sync::OnceLock;

use glam::{DMat3, DVec2, DVec3};

use crate::{Chart, Jet, Trim};

/// A patch's derivatives turn by no more than about this angle.
const MOST_TURN: f64 = 0.45;
const MOST_SPLITS: u32 = 14;
/// How often a patch is halved for a line that grazes it,
const MOST_HALVINGS: u32 = 12;
/// and how many of those halvings are kept for the next line.
const KEPT_HALVINGS: u32 = 6;

/// A place where a line meets a surface.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// Along the line.
    pub distance: f64,
    /// On the surface.
    pub at: DVec2,
    /// Whether the line runs against the surface's normal.
    pub front: bool,
}

/// A rectangle of parameter space, and a slanted box that holds its part of the surface.
#[derive(Clone, Debug)]
pub struct Patch {
    low: DVec2,
    high: DVec2,
    center: DVec3,
    /// Turns the box into the cube from −1 to 1, with u along x and v along y.
    to_cube: DMat3,
    /// The middle and half the range of the surface's slopes in the cube, along x and y.
    slopes: [DVec2; 2],
    size: f64,
    /// Whether it bends more along v than along u; `None` if it is flat.
    bends_along_v: Option<bool>,
    halves: OnceLock<Box<[Patch; 2]>>,
}

/// The surface at the corners, the middles of the sides and the centre of a rectangle, by u and then v.
struct Samples {
    low: DVec2,
    high: DVec2,
    jets: [[Jet; 3]; 3],
}

impl Samples {
    fn new(chart: &Chart, low: DVec2, high: DVec2) -> Self {
        // A hair inside, so that a crease along a side shows this patch's derivatives.
        const SHARES: [f64; 3] = [1e-9, 0.5, 1.0 - 1e-9];
        let mut jets = [[Jet { point: DVec3::ZERO, du: DVec3::ZERO, dv: DVec3::ZERO }; 3]; 3];
        for (index, jet) in jets.as_flattened_mut().iter_mut().enumerate() {
            *jet = chart.evaluate(low + (high - low) * DVec2::new(SHARES[index / 3], SHARES[index % 3]));
        }
        Self { low, high, jets }
    }

    /// About how far the surface turns along u and along v.
    fn turns(&self) -> [f64; 2] {
        let size = self.jets[0][0].point.distance(self.jets[2][2].point);
        let step = self.high - self.low;
        let angle = |a: DVec3, b: DVec3, step: f64| match a.length().min(b.length()) * step > 1e-4 * size {
            true => (a.normalize() - b.normalize()).length(),
            false => 0.0,
        };
        let turn = |[a, b, c]: [Jet; 3], axis: usize| {
            let along = |jet: Jet| if axis == 0 { jet.du } else { jet.dv };
            let twist = angle(a.du.cross(a.dv), c.du.cross(c.dv), step.x * step.y / size);
            (angle(along(a), along(b), step[axis]) + angle(along(b), along(c), step[axis])).max(twist)
        };
        let along_u = (0..3).map(|v| turn([self.jets[0][v], self.jets[1][v], self.jets[2][v]], 0));
        [along_u.fold(0.0, f64::max), self.jets.iter().map(|&row| turn(row, 1)).fold(0.0, f64::max)]
    }

    /// The box, as seen through `view`, around the quadratic through the samples and what its slopes leave unexplained.
    fn extent(&self, view: impl Fn(DVec3) -> DVec3) -> [DVec3; 2] {
        let (origin, mut points) = (self.jets[1][1].point, [[DVec3::ZERO; 3]; 3]);
        for (point, jet) in points.as_flattened_mut().iter_mut().zip(self.jets.as_flattened()) {
            *point = view(jet.point - origin);
        }
        let control = |[a, b, c]: [DVec3; 3]| [a, b * 2.0 - (a + c) * 0.5, c];
        let (rows, mut low, mut high) =
            ([control(points[0]), control(points[1]), control(points[2])], DVec3::MAX, DVec3::MIN);
        for point in [0, 1, 2].into_iter().flat_map(|v| control([rows[0][v], rows[1][v], rows[2][v]])) {
            (low, high) = (low.min(point), high.max(point));
        }
        let step = self.high - self.low;
        let along_u = (0..3).map(|v| view(self.jets[1][v].du) * step.x - (points[2][v] - points[0][v]));
        let along_v = (0..3).map(|u| view(self.jets[u][1].dv) * step.y - (points[u][2] - points[u][0]));
        let most = |most: DVec3, wave: DVec3| most.max(wave.abs());
        let waves = (along_u.fold(DVec3::ZERO, most) + along_v.fold(DVec3::ZERO, most)) * 0.3;
        [low - waves, high + waves]
    }

    fn bounds(&self) -> [DVec3; 2] {
        self.extent(|vector| vector).map(|corner| corner + self.jets[1][1].point)
    }

    /// Like its bounds, but along an axis that the surface only climbs, just around those samples that are on the face.
    /// The face then ends at an edge, or goes on in another patch.
    fn summits(&self, trim: &Trim) -> [DVec3; 2] {
        let (jets, [least, most]) = (self.jets.as_flattened(), self.bounds());
        let steady = |slope: fn(&Jet) -> DVec3| {
            let (low, high) =
                jets.iter().map(slope).fold((DVec3::MAX, DVec3::MIN), |(a, b), it| (a.min(it), b.max(it)));
            (low * high).cmpgt(DVec3::ZERO)
        };
        let climbs = steady(|jet| jet.du) | steady(|jet| jet.dv);
        let place =
            |index: u32| self.low + (self.high - self.low) * glam::UVec2::new(index / 3, index % 3).as_dvec2() * 0.5;
        let kept = (0..).zip(jets).filter(|(index, _)| trim.verdict(place(*index)).inside);
        let (low, high) = kept.fold((DVec3::MAX, DVec3::MIN), |(a, b), (_, jet)| (a.min(jet.point), b.max(jet.point)));
        [DVec3::select(climbs, low, least), DVec3::select(climbs, high, most)]
    }

    fn patch(&self) -> Patch {
        let point = |u: usize, v: usize| self.jets[u][v].point;
        let (a, b) = (point(2, 1) - point(0, 1), point(1, 2) - point(1, 0));
        let size = a.length().max(b.length()).max(1e-12);
        let axes = match a.cross(b).try_normalize() {
            Some(normal) if a.cross(b).length() > 1e-9 * size * size => DMat3::from_cols(a, b, normal),
            _ => DMat3::IDENTITY,
        };
        let inverse = axes.inverse();
        let [low, high] = self.extent(|vector| inverse * vector);
        let rows = inverse.transpose();
        let per_millimetre = DVec3::new(rows.x_axis.length(), rows.y_axis.length(), 1.0);
        let half = (high - low) * DVec3::new(0.51, 0.51, 0.55) + per_millimetre * (1e-7 * size);
        let to_cube = DMat3::from_diagonal(half.recip()) * inverse;
        let floor = 1e-4 * self.jets[1][1].du.cross(self.jets[1][1].dv).length();
        let (mut least, mut most) = (DVec2::MAX, DVec2::MIN);
        for jet in self.jets.as_flattened().iter().filter(|jet| jet.du.cross(jet.dv).length() >= floor) {
            let normal = (to_cube * jet.du).cross(to_cube * jet.dv);
            let slope = if normal.z > 0.0 { -normal.truncate() / normal.z } else { DVec2::splat(1e30) };
            (least, most) = (least.min(slope), most.max(slope));
        }
        let bend = |a: &Jet, b: &Jet, axis: usize| {
            let change = if axis == 0 { b.du - a.du } else { b.dv - a.dv };
            change.length() * (self.high - self.low)[axis] * 0.1
                + change.dot(axes.z_axis).abs() * (self.high - self.low)[axis]
        };
        let along = |axis: usize, line: usize, step: usize| {
            if axis == 0 { &self.jets[step][line] } else { &self.jets[line][step] }
        };
        let [along_u, along_v] = [0, 1].map(|axis| {
            let steps = (0..6)
                .map(|index| bend(along(axis, index / 2, index % 2), along(axis, index / 2, index % 2 + 1), axis));
            // A twist is halved by either, and best by cutting the longer side.
            steps.fold(0.0, f64::max) + (high.z - low.z) * [a, b][axis].length() / size
        });
        Patch {
            low: self.low,
            high: self.high,
            center: point(1, 1) + axes * (low + high) * 0.5,
            to_cube,
            slopes: [(least + most) * 0.5, (most - least) * 0.6],
            size,
            bends_along_v: (high.z - low.z > 1e-7 * size).then_some(along_v > along_u),
            halves: OnceLock::new(),
        }
    }
}

fn halves(low: DVec2, high: DVec2, axis: usize) -> [[DVec2; 2]; 2] {
    let (mut middle_low, mut middle_high) = (low, high);
    middle_low[axis] = 0.5 * (low[axis] + high[axis]);
    middle_high[axis] = middle_low[axis];
    [[low, middle_high], [middle_low, high]]
}

impl Patch {
    /// Patches that cover a face and its bands of doubt, each with the corners of an upright box around it. None is split
    /// to be smaller than `pad` millimetres.
    pub fn covering(chart: &Chart, trim: &Trim, pad: f64) -> Vec<(Self, [DVec3; 2])> {
        let [us, vs] = [0, 1].map(|axis| {
            let ([low, high], [start, end]) = (chart.domain[axis], trim.window().map(|corner| corner[axis]));
            let is_open = |side: usize| !chart.periodic[axis] && !chart.poles[axis][side];
            let range = [if is_open(0) { low.max(start) } else { low }, if is_open(1) { high.min(end) } else { high }];
            let mut breaks = chart.surface.breaks(axis, range);
            // The bands of doubt reach past the end of the domain, where the surface goes on as its last span does.
            for (side, outer, inner) in [(0, 0, 1), (1, breaks.len() - 1, breaks.len() - 2)] {
                let (step, wanted) = (breaks[outer] - breaks[inner], trim.widest_band()[axis]);
                if is_open(side) && range[side] == chart.domain[axis][side] {
                    breaks[outer] += wanted.min(0.25 * step.abs()).copysign(step);
                }
            }
            breaks
        });
        let spans = us.windows(2).flat_map(|u| vs.windows(2).map(|v| [0, 1].map(|end| DVec2::new(u[end], v[end]))));
        let mut waiting: Vec<([DVec2; 2], u32)> = spans.map(|corners| (corners, 0)).collect();
        let mut patches = Vec::new();
        while let Some(([low, high], splits)) = waiting.pop() {
            if !low.cmplt(high).all() || !trim.touches(low, high) {
                continue;
            }
            let samples = Samples::new(chart, low, high);
            let turns = samples.turns();
            let axis = usize::from(turns[1] > turns[0]);
            let is_speck = samples.jets[0][0].point.distance(samples.jets[1][1].point) < pad;
            if turns[axis] > MOST_TURN && splits < MOST_SPLITS && !is_speck && patches.len() < 256 * us.len() * vs.len()
            {
                waiting.extend(halves(low, high, axis).map(|half| (half, splits + 1)));
            } else {
                patches.push((samples.patch(), samples.bounds()));
            }
        }
        patches
    }

    /// The middle of its rectangle.
    pub fn middle(&self) -> DVec2 {
        (self.low + self.high) * 0.5
    }

    /// Grows the box from `corners[0]` to `corners[1]` to hold the face's part of the patch, and little more.
    pub fn grow(&self, chart: &Chart, trim: &Trim, corners: &mut [DVec3; 2]) {
        let mut waiting = vec![([self.low, self.high], 0)];
        while let Some(([low, high], depth)) = waiting.pop() {
            let samples = Samples::new(chart, low, high);
            let [least, most] = if depth == 3 { samples.summits(trim) } else { samples.bounds() };
            let excess = (corners[0] - least).max(most - corners[1]).max_element();
            if depth == 3 || excess <= 1e-3 * (corners[1] - corners[0]).max_element() {
                *corners = [corners[0].min(least), corners[1].max(most)];
            } else {
                let quarters = halves(low, high, 0).into_iter().flat_map(|[low, high]| halves(low, high, 1));
                let parts = quarters.filter(|&[low, high]| trim.touches(low, high));
                waiting.extend(parts.map(|part| (part, depth + 1)));
            }
        }
    }

    /// Whether the face's part of the patch may reach into the box `center` + `axes` · u, for u from −1 to 1. If so, it
    /// gives a normal there, and about how far the surface turns from that.
    pub fn reaches(&self, chart: &Chart, trim: &Trim, center: DVec3, axes: &DMat3) -> Option<(DVec3, f64)> {
        self.reaches_at(chart, trim, center, axes, 0)
    }

    fn reaches_at(&self, chart: &Chart, trim: &Trim, center: DVec3, axes: &DMat3, depth: u32) -> Option<(DVec3, f64)> {
        let (middle, sides) = (self.to_cube * (center - self.center), self.to_cube * *axes);
        let reach = sides.x_axis.abs() + sides.y_axis.abs() + sides.z_axis.abs();
        if (middle.abs() - reach).max_element() > 1.0 || (depth > 0 && !trim.touches(self.low, self.high)) {
            return None;
        }
        // Halving helps only while the patch's box is thick beside the other.
        let Some(axis) = self.bends_along_v.filter(|_| depth < KEPT_HALVINGS && reach.z < 4.0) else {
            return Some((self.to_cube.row(2), MOST_TURN * reach.truncate().max_element().clamp(1e-6, 1.0)));
        };
        let halves = self.halves.get_or_init(|| Box::new(self.halved(chart, axis)));
        halves.iter().find_map(|half| half.reaches_at(chart, trim, center, axes, depth + 1))
    }

    fn halved(&self, chart: &Chart, along_v: bool) -> [Self; 2] {
        halves(self.low, self.high, along_v.into()).map(|[low, high]| Samples::new(chart, low, high).patch())
    }

    /// Reports each place where a line meets the patch, and maybe some beside it, or one twice. Says whether it is sure
    /// that there are no more. `direction` is a unit vector.
    #[inline]
    pub fn cross(&self, chart: &Chart, origin: DVec3, direction: DVec3, found: &mut dyn FnMut(Root)) -> bool {
        self.search(chart, [origin, direction], 0, found)
    }

    fn search(&self, chart: &Chart, line: [DVec3; 2], depth: u32, found: &mut dyn FnMut(Root)) -> bool {
        let (start, heading) = (self.to_cube * (line[0] - self.center), self.to_cube * line[1]);
        let (a, b) = ((-1.0 - start) / heading, (1.0 - start) / heading);
        let (near, far) = (a.min(b).max_element(), a.max(b).min_element());
        if near > far || near.is_nan() {
            return true;
        }
        // A line that is steeper than all of the surface meets it once at the most.
        let [slope, spread] = self.slopes;
        let is_steep = (heading.z - slope.dot(heading.truncate())).abs() > spread.dot(heading.truncate().abs());
        let axis = if is_steep { Some(depth % 2 == 1) } else { self.bends_along_v };
        let axis = axis.filter(|_| depth < MOST_HALVINGS);
        if is_steep || axis.is_none() {
            let guess = (start + heading * (0.5 * (near + far))).truncate().clamp(DVec2::NEG_ONE, DVec2::ONE);
            if let Some(root) = self.settle(chart, line, self.middle() + guess * (self.high - self.low) * 0.49) {
                // A root well outside the patch says nothing of what is inside.
                if (root.at - self.middle()).abs().cmple((self.high - self.low) * 0.56).all() {
                    found(root);
                    return true;
                } else if axis.is_none() {
                    return true;
                }
            }
        }
        let Some(axis) = axis else { return !is_steep };
        let make = || self.halved(chart, axis);
        let [first, second] =
            if depth < KEPT_HALVINGS { self.halves.get_or_init(|| Box::new(make())) } else { &make() };
        first.search(chart, line, depth + 1, found) & second.search(chart, line, depth + 1, found)
    }

    /// Newton's method, for as long as it stays near the patch.
    fn settle(&self, chart: &Chart, [origin, direction]: [DVec3; 2], mut at: DVec2) -> Option<Root> {
        let (middle, span) = (self.middle(), self.high - self.low);
        for _ in 0..10 {
            let Jet { point, du, dv } = chart.evaluate(at);
            let (miss, across_u, across_v) = (origin - point, dv.cross(direction), direction.cross(du));
            let volume = du.dot(across_u);
            let step = DVec2::new(miss.dot(across_u), miss.dot(across_v)) / volume;
            let moved = du * step.x + dv * step.y;
            // The error after a step is about the square of the step.
            if step.abs().cmplt(span * 1e-4).all() || moved.length() < 1e-9 * self.size {
                return Some(Root { distance: (moved - miss).dot(direction), at: at + step, front: volume < 0.0 });
            }
            at += step / (2.0 * (step / span).abs().max_element()).max(1.0);
            if !(at - middle).abs().cmple(span).all() {
                break;
            }
        }
        None
    }
}
