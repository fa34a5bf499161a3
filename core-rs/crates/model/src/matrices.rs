//! The matrices of a model, by number. Most only shift, and those take three numbers in place of sixteen.

use billet_solid::Matrix;

/// Set in the number of a matrix that does more than shift.
const GENERAL: u32 = 1 << 31;

/// Number 0 is the identity.
pub(crate) struct Matrices {
    shifts: Vec<[f64; 3]>,
    general: Vec<Matrix>,
}

impl Matrices {
    pub fn new() -> Self {
        Self { shifts: vec![[0.0; 3]], general: Vec::new() }
    }

    /// Stores `matrix`, and gives its number.
    pub fn add(&mut self, matrix: Matrix) -> u32 {
        let shift = [3, 7, 11].map(|at| matrix.0[at]);
        if Matrix::shifting(shift.into()).0.map(f64::to_bits) == matrix.0.map(f64::to_bits) {
            self.shifts.push(shift);
            return self.shifts.len() as u32 - 1;
        }
        self.general.push(matrix);
        GENERAL | (self.general.len() as u32 - 1)
    }

    /// The matrix that was stored, bit for bit.
    #[inline]
    pub fn get(&self, number: u32) -> Matrix {
        let index = (number & !GENERAL) as usize;
        if number & GENERAL == 0 { Matrix::shifting(self.shifts[index].into()) } else { self.general[index] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bit_comes_back() {
        let mut matrices = Matrices::new();
        for (at, value) in (0..16).flat_map(|at| [-0.0, 2.5, f64::NAN].map(|value| (at, value))) {
            let mut matrix = Matrix::shifting([1.0, -2.0, 3.0].into());
            matrix.0[at] = value;
            let number = matrices.add(matrix);
            assert_eq!(matrices.get(number).0.map(f64::to_bits), matrix.0.map(f64::to_bits));
        }
        assert_eq!((matrices.get(0), matrices.shifts.len()), (Matrix::IDENTITY, 10));
    }
}
