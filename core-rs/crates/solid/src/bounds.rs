//! Axis-aligned boxes.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::Matrix;
use crate::packet::{greater, lesser};

/// An axis-aligned box. It may be empty or infinite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    /// The lowest corner.
    pub min: DVec3,
    /// The highest corner.
    pub max: DVec3,
}

impl Bounds {
    /// Holds nothing.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
    /// Holds everything.
    pub const EVERYTHING: Self = Self { min: DVec3::NEG_INFINITY, max: DVec3::INFINITY };

    /// The box that reaches `half` each way from `center`.
    #[inline]
    pub fn around(center: DVec3, half: DVec3) -> Self {
        Self { min: center - half, max: center + half }
    }

    /// The smallest box that holds `points`.
    pub fn of_points(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// Around the prism that a parallelogram, given by its centre and two half sides, sweeps along `height`.
    pub fn of_prism(center: DVec3, height: DVec3, [first, second]: [DVec3; 2]) -> Self {
        Self::around(center + 0.5 * height, first.abs() + second.abs() + 0.5 * height.abs())
    }

    /// The smallest box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The common part.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        let common = Self { min: self.min.max(other.min), max: self.max.min(other.max) };
        if common.is_empty() { Self::EMPTY } else { common }
    }

    /// Whether the two have a point in common.
    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        let overlap = |axis: usize| greater(self.min[axis], other.min[axis]) <= lesser(self.max[axis], other.max[axis]);
        overlap(0) & overlap(1) & overlap(2)
    }

    /// The box widened by `margin` on every side.
    #[inline]
    pub fn padded(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(self) -> bool {
        !self.min.cmple(self.max).all()
    }

    /// Whether it is neither empty nor infinite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    /// The middle.
    #[inline]
    pub fn center(self) -> DVec3 {
        (self.min + self.max) * 0.5
    }

    /// The lengths of the sides.
    #[inline]
    pub fn size(self) -> DVec3 {
        self.max - self.min
    }

    /// The eight corners; bits 0, 1 and 2 of the index choose the high side in x, y and z.
    pub fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|i| DVec3::select(glam::BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min))
    }

    /// The box around this finite box once it has been moved by `matrix`.
    pub fn transformed(self, matrix: &Matrix) -> Self {
        if self.is_empty() { self } else { Self::of_points(self.corners().map(|corner| matrix.point(corner))) }
    }
}
