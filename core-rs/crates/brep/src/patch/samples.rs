//! What nine samples say of a rectangle of a surface: how far it turns, and the boxes that hold it.

use std::sync::OnceLock;

use glam::{DMat3, DVec2, DVec3};

use super::Patch;
use crate::{Chart, Jet, Trim};

/// The surface at the corners, the middles of the sides and the centre of a rectangle, by u and then v.
pub(super) struct Samples {
    low: DVec2,
    high: DVec2,
    pub jets: [[Jet; 3]; 3],
}

impl Samples {
    pub fn new(chart: &Chart, low: DVec2, high: DVec2) -> Self {
        // A hair inside, so that a crease along a side shows this patch's derivatives.
        const SHARES: [f64; 3] = [1e-9, 0.5, 1.0 - 1e-9];
        let mut jets = [[Jet { point: DVec3::ZERO, du: DVec3::ZERO, dv: DVec3::ZERO }; 3]; 3];
        for (index, jet) in jets.as_flattened_mut().iter_mut().enumerate() {
            *jet = chart.evaluate(low + (high - low) * DVec2::new(SHARES[index / 3], SHARES[index % 3]));
        }
        Self { low, high, jets }
    }

    /// About how far the surface turns along u and along v.
    pub fn turns(&self) -> [f64; 2] {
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

    pub fn bounds(&self) -> [DVec3; 2] {
        self.extent(|vector| vector).map(|corner| corner + self.jets[1][1].point)
    }

    /// Like its bounds, but along an axis that the surface only climbs, just around those samples that are on the face.
    /// The face then ends at an edge, or goes on in another patch.
    pub fn summits(&self, trim: &Trim) -> [DVec3; 2] {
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

    pub fn patch(&self) -> Patch {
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
            fit: OnceLock::new(),
            site: OnceLock::new(),
        }
    }
}
