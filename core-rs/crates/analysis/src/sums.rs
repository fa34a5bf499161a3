//! Integrals along rays: of length, and of its first and second moments.

use std::ops::AddAssign;

use billet_solid::Layer;
use billet_solid::packet::{LANES, LaneSet, Packet, Window, greater, lesser};
use glam::{DMat3, DVec3, Vec3Swizzles};
use multiversion::multiversion;

use crate::claims::fold_lanes;

/// A segment shorter than this many millimetres is rounding error, as where a ray crosses a surface with no inside.
pub(crate) const NO_LENGTH: f64 = 1e-9;
const TERMS: usize = 12;

/// Integrals of 1, P and PPᵀ along rays, with P taken from the sweep's centre.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sums {
    pub length: f64,
    pub first: DVec3,
    squares: DVec3,
    /// xy, yz and zx.
    products: DVec3,
    cubes: f64,
    /// How many segments.
    pub hits: f64,
}

impl Sums {
    /// For the part of one ray between two distances that is in `window`; zero if there is none.
    #[inline(always)]
    pub fn along(packet: &Packet, window: &Window, lane: usize, [enter, exit]: [f64; 2], center: DVec3) -> Self {
        let near = lesser(greater(enter, window.near[lane]), window.far[lane]);
        let length = lesser(exit, window.far[lane]) - near;
        let (length, hits) = if length > NO_LENGTH { (length, 1.0) } else { (0.0, 0.0) };
        let middle = packet.ray(lane).at(near + 0.5 * length) - center;
        let (first, cubes) = (middle * length, length * length * length);
        Self { length, first, squares: first * middle, products: first * middle.yzx(), cubes, hits }
    }

    #[inline(always)]
    fn to_array(self) -> [f64; TERMS] {
        let Self { length, first: f, squares: s, products: p, cubes, hits } = self;
        [length, f.x, f.y, f.z, s.x, s.y, s.z, p.x, p.y, p.z, cubes, hits]
    }

    #[inline(always)]
    fn from_array(terms: [f64; TERMS]) -> Self {
        let (vector, [length, .., cubes, hits]) = (|at: usize| DVec3::from_slice(&terms[at..]), terms);
        Self { length, first: vector(1), squares: vector(4), products: vector(7), cubes, hits }
    }

    /// The integral of PPᵀ, for rays in the direction `along`.
    pub fn second(&self, along: DVec3) -> DMat3 {
        let (s, p) = (self.squares, self.products);
        DMat3::from_cols_array(&[s.x, p.x, p.z, p.x, s.y, p.y, p.z, p.y, s.z]) + outer(along) * (self.cubes / 12.0)
    }
}

impl AddAssign for Sums {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        let (own, other) = (self.to_array(), other.to_array());
        *self = Self::from_array(std::array::from_fn(|term| own[term] + other[term]));
    }
}

/// The sums over a layer's segments, but for those in the lanes `left_out`.
#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn sum_layer(layer: &Layer, left_out: LaneSet, packet: &Packet, window: &Window, center: DVec3) -> Sums {
    let mut terms = [[0.0; LANES]; TERMS];
    for lane in 0..LANES {
        let exit = if left_out.0 >> lane & 1 == 0 { layer.exit[lane] } else { f64::NEG_INFINITY };
        let parts = Sums::along(packet, window, lane, [layer.enter[lane], exit], center).to_array();
        terms.iter_mut().zip(parts).for_each(|(term, part)| term[lane] = part);
    }
    let mut totals = [0.0; TERMS];
    for (total, lanes) in totals.iter_mut().zip(&terms) {
        // Without this barrier the compiler vectorizes across the terms, with slow gathers.
        *total = fold_lanes(std::hint::black_box(lanes), |a, b| a + b);
    }
    Sums::from_array(totals)
}

pub(crate) fn outer(vector: DVec3) -> DMat3 {
    DMat3::from_cols(vector * vector.x, vector * vector.y, vector * vector.z)
}
