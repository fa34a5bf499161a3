//! The normals and the obliquities at the ends of hits, worked out for many at once.

use billet_solid::packet::{greater, lesser};
use glam::DVec3;
use multiversion::multiversion;

/// Ends that are worked on together.
pub(crate) const BLOCK: usize = 128;

/// The sine and the cosine of 22.5°.
const EIGHTH: [f64; 2] = [0.382_683_432_365_089_8, 0.923_879_532_511_286_7];

/// The series of asin(x) ÷ x in x², in degrees. Up to 11.25° it needs no more terms.
const ARCSINE: [f64; 10] = {
    let (mut terms, mut ratio, mut index) = ([0.0; 10], 180.0 / std::f64::consts::PI, 0);
    while index < terms.len() {
        let odd = (2 * index + 1) as f64;
        terms[index] = ratio / odd;
        ratio *= odd / (odd + 1.0);
        index += 1;
    }
    terms
};

/// Some ends of hits, stored by component.
#[repr(C, align(64))]
pub(crate) struct Ends {
    normals: [[f64; BLOCK]; 3],
    /// Along the ray, and into the region.
    inwards: [[f64; BLOCK]; 3],
    /// After [`Ends::finish`], the degrees between each ray and its normal, from 0 to 90.
    pub obliquities: [f64; BLOCK],
}

impl Ends {
    pub const ZERO: Self = Self { normals: [[0.0; BLOCK]; 3], inwards: [[0.0; BLOCK]; 3], obliquities: [0.0; BLOCK] };

    /// Takes a shape's normal, of any length and sense.
    #[inline(always)]
    pub fn set(&mut self, end: usize, normal: DVec3, inwards: DVec3) {
        for axis in 0..3 {
            (self.normals[axis][end], self.inwards[axis][end]) = (normal[axis], inwards[axis]);
        }
    }

    /// After [`Ends::finish`], what [`billet_trace::Scene::normal`] gives.
    #[inline(always)]
    pub fn normal(&self, end: usize) -> [f64; 3] {
        [self.normals[0][end], self.normals[1][end], self.normals[2][end]]
    }

    /// Makes the normals outward unit vectors, and finds the obliquities.
    pub fn finish(&mut self) {
        finish(self);
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn finish(ends: &mut Ends) {
    for end in 0..BLOCK {
        let raw = DVec3::from(ends.normal(end));
        let inwards = DVec3::new(ends.inwards[0][end], ends.inwards[1][end], ends.inwards[2][end]);
        let scale = raw.length_recip();
        let has_length = (scale > 0.0) & (scale < f64::INFINITY);
        let part = |raw: f64, inwards: f64| if has_length { raw * scale } else { -inwards };
        let unit = DVec3::new(part(raw.x, inwards.x), part(raw.y, inwards.y), part(raw.z, inwards.z));
        let cosine = unit.dot(inwards);
        let normal = unit * (if cosine > 0.0 { -1.0 } else { 1.0 }) + 0.0;
        (ends.normals[0][end], ends.normals[1][end], ends.normals[2][end]) = (normal.x, normal.y, normal.z);
        ends.obliquities[end] = degrees(unit.cross(inwards).length(), cosine.abs());
    }
}

/// The angle from 0 to 90° that has this sine and cosine. It has no branch, and gives the same bits on every system.
#[inline(always)]
fn degrees(sine: f64, cosine: f64) -> f64 {
    let (low, high) = (lesser(sine, cosine), greater(sine, cosine));
    let nearest = |[none, eighth, quarter]: [f64; 3]| {
        let some = if low > 0.555 { quarter } else { eighth };
        if low > 0.195 { some } else { none }
    };
    let half = std::f64::consts::FRAC_1_SQRT_2;
    // The sine of what is left beyond the nearest of 0, 22.5° and 45°.
    let rest = low * nearest([1.0, EIGHTH[1], half]) - high * nearest([0.0, EIGHTH[0], half]);
    let series = ARCSINE.iter().rfold(0.0, |sum, term| sum * (rest * rest) + term);
    let angle = nearest([0.0, 22.5, 45.0]) + rest * series;
    if sine > cosine { 90.0 - angle } else { angle }
}
