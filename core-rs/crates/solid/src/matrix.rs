//! BRL-CAD's 4×4 matrices.

use std::ops::Mul;

use glam::{DAffine3, DMat3, DVec3};
use serde::{Deserialize, Serialize};

/// Sixteen numbers, row by row, acting on column vectors. Element 15 is the inverse of a uniform scale, and divides
/// the translation too.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Matrix(pub [f64; 16]);

impl Matrix {
    /// Moves nothing.
    pub const IDENTITY: Self = Self([1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.]);

    /// The first three elements of a row.
    #[inline]
    pub fn row(&self, index: usize) -> DVec3 {
        DVec3::from_slice(&self.0[4 * index..])
    }

    #[inline]
    fn turn(&self, vector: DVec3) -> DVec3 {
        DVec3::new(self.row(0).dot(vector), self.row(1).dot(vector), self.row(2).dot(vector))
    }

    /// Transforms a point.
    #[inline]
    pub fn point(&self, point: DVec3) -> DVec3 {
        (self.turn(point) + DVec3::new(self.0[3], self.0[7], self.0[11])) / (self.row(3).dot(point) + self.0[15])
    }

    /// Transforms a vector.
    #[inline]
    pub fn vector(&self, vector: DVec3) -> DVec3 {
        self.turn(vector) / self.0[15]
    }

    /// Transforms a direction, giving a unit vector (or zero).
    #[inline]
    pub fn direction(&self, direction: DVec3) -> DVec3 {
        self.vector(direction).normalize_or_zero()
    }

    /// Transforms the half-space `normal · p ≤ distance`, giving a unit normal (or zero).
    pub fn plane(&self, normal: DVec3, distance: f64) -> (DVec3, f64) {
        let affine = self.affine();
        let moved = affine.matrix3.inverse().transpose() * normal;
        match moved.try_normalize() {
            Some(unit) => (unit, (distance + moved.dot(affine.translation)) / moved.length()),
            None => (DVec3::ZERO, distance),
        }
    }

    /// Transforms a scalar length such as a radius. As in BRL-CAD, a scale inside the 3×3 does not reach it.
    #[inline]
    pub fn length(&self, length: f64) -> f64 {
        length / self.0[15]
    }

    /// Whether the 3×3 changes some length, so that [`Matrix::length`] disagrees with [`Matrix::vector`].
    pub fn scales_inside(&self) -> bool {
        (0..3).any(|row| (self.row(row).length() - 1.0).abs() > 1e-4)
    }

    /// Whether it scales one axis more than another.
    pub fn scales_unevenly(&self) -> bool {
        (1..3).any(|row| (self.row(row).length() / self.row(0).length() - 1.0).abs() > 1e-4)
    }

    /// How far it moves everything, if that is all that it does.
    pub fn shift(&self) -> Option<DVec3> {
        let is_shift = (0..16).all(|at| [3, 7, 11].contains(&at) || self.0[at] == Self::IDENTITY.0[at]);
        is_shift.then(|| DVec3::new(self.0[3], self.0[7], self.0[11]))
    }

    /// The matrix that only shifts.
    #[inline]
    pub fn shifting(DVec3 { x, y, z }: DVec3) -> Self {
        Self([1., 0., 0., x, 0., 1., 0., y, 0., 0., 1., z, 0., 0., 0., 1.])
    }

    /// Whether it turns a right-handed frame into a left-handed one.
    pub fn mirrors(&self) -> bool {
        self.affine().matrix3.determinant() < 0.0
    }

    /// The same map as an affine transformation.
    pub fn affine(&self) -> DAffine3 {
        let linear = DMat3::from_cols(self.row(0), self.row(1), self.row(2)).transpose() / self.0[15];
        DAffine3::from_mat3_translation(linear, self.point(DVec3::ZERO))
    }
}

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// `parent * child`: the child acts first.
impl Mul for Matrix {
    type Output = Self;

    fn mul(self, child: Self) -> Self {
        Self(std::array::from_fn(|i| (0..4).map(|k| self.0[i / 4 * 4 + k] * child.0[4 * k + i % 4]).sum()))
    }
}
