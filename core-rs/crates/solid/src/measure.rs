//! The volume, surface area and centroid of one solid, from its parameters.

use std::f64::consts::{PI, TAU};
use std::iter::Sum;

use glam::{DVec2, DVec3};
use serde::Serialize;

/// What is known of a solid without tracing it: exactly, or by a quadrature good to about ten digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Measures {
    /// The volume.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
    /// The area of the surface.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    /// The centre of the volume.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centroid: Option<DVec3>,
}

/// A part of a solid, all of whose measures are known. A hollow has a negative volume.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lump {
    pub volume: f64,
    pub area: f64,
    pub centroid: DVec3,
}

impl Lump {
    pub fn known(self) -> Option<Measures> {
        Some(Measures { volume: Some(self.volume), area: Some(self.area), centroid: Some(self.centroid) })
    }

    /// A circular frustum, with no ends in its area.
    pub fn frustum(base: DVec3, height: DVec3, low: f64, high: f64) -> Self {
        let squares = low * low + low * high + high * high;
        let share = if squares > 0.0 { (squares + low * high + 2.0 * high * high) / (4.0 * squares) } else { 0.0 };
        let area = PI * (low + high) * height.length().hypot(low - high);
        Self { volume: PI * height.length() * squares / 3.0, area, centroid: base + height * share }
    }

    /// What some triangles enclose, which is negative if they run clockwise from outside.
    pub fn of_triangles(triangles: impl IntoIterator<Item = [DVec3; 3]>) -> Self {
        // Cones from a point of the solid lose no digits when it is far from the origin.
        let mut apex = None;
        let cone = |corners: [DVec3; 3]| {
            let apex = *apex.get_or_insert(corners[0]);
            let [a, b, c] = corners.map(|corner| corner - apex);
            let area = 0.5 * (b - a).cross(c - a).length();
            Self { volume: a.dot(b.cross(c)), area, centroid: 0.25 * (a + b + c) }
        };
        let whole: Self = triangles.into_iter().map(cone).sum();
        Self { volume: whole.volume / 6.0, area: whole.area, centroid: whole.centroid + apex.unwrap_or_default() }
    }

    /// An ellipse with semi-axes `a` and `b`, swept about an axis that it does not cross, by Pappus's theorems.
    pub fn ring(centroid: DVec3, radius: f64, a: f64, b: f64) -> Self {
        let rim = around(|turn| (a * turn.y).hypot(b * turn.x));
        Self { volume: TAU * radius * PI * a * b, area: TAU * radius * rim, centroid }
    }
}

impl Sum for Lump {
    fn sum<I: Iterator<Item = Self>>(lumps: I) -> Self {
        let (volume, area, moment) = lumps.fold((0.0, 0.0, DVec3::ZERO), |(volume, area, moment), lump| {
            (volume + lump.volume, area + lump.area, moment + lump.centroid * lump.volume)
        });
        Self { volume, area, centroid: if volume == 0.0 { DVec3::ZERO } else { moment / volume + 0.0 } }
    }
}

/// The places and weights of five-point Gauss–Legendre rules on each of `panels` equal parts of 0…1.
pub(crate) fn nodes(panels: u32) -> impl Iterator<Item = (f64, f64)> {
    let pair = |ring: f64| {
        let (place, weight) = ((5.0 + ring * 2.0 * (10.0_f64 / 7.0).sqrt()).sqrt() / 3.0, 13.0 * 70.0_f64.sqrt());
        [-place, place].map(|place| (place, (322.0 - ring * weight) / 900.0))
    };
    let ([a, b], [c, d], count) = (pair(-1.0), pair(1.0), f64::from(panels));
    let rule = [(0.0, 128.0 / 225.0), a, b, c, d];
    (0..panels)
        .flat_map(move |at| rule.map(|(x, weight)| ((f64::from(at) + 0.5 * (x + 1.0)) / count, 0.5 * weight / count)))
}

/// The integral of a smooth function from 0 to 1.
pub(crate) fn integrate(function: impl Fn(f64) -> f64) -> f64 {
    nodes(48).map(|(place, weight)| weight * function(place)).sum()
}

/// The integral over a full turn of a function of the cosine and sine.
pub(crate) fn around(function: impl Fn(DVec2) -> f64) -> f64 {
    TAU * integrate(|share| function(DVec2::from_angle(TAU * share)))
}
