//! Elementary functions with no branches and no calls, so that they vectorize and give the same bits everywhere.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI};

use glam::DVec2;

use crate::packet::{greater, lesser};

/// Twelve terms of a power series, the constant first, summed as a tree so that few steps wait for others.
#[inline(always)]
fn series(terms: &[f64; 12], x: f64) -> f64 {
    let (square, fourth) = (x * x, (x * x) * (x * x));
    let four = |at: usize| (terms[at] + terms[at + 1] * x) + (terms[at + 2] + terms[at + 3] * x) * square;
    four(0) + four(4) * fourth + four(8) * (fourth * fourth)
}

/// 1, 1/3, 1/5…, and 1/0!, 1/1!, 1/2!…
const OVER_ODDS: [f64; 12] = TERMS[0];
const OVER_FACTORIALS: [f64; 12] = TERMS[1];
const TERMS: [[f64; 12]; 2] = {
    let (mut terms, mut at) = ([[1.0; 12]; 2], 1);
    while at < 12 {
        (terms[0][at], terms[1][at]) = (1.0 / (2 * at + 1) as f64, terms[1][at - 1] / at as f64);
        at += 1;
    }
    terms
};

/// The exponential of −300…300, to 14 digits, and 0 below that.
#[inline(always)]
pub(crate) fn exp(exponent: f64) -> f64 {
    // Adding this rounds to a whole number, and leaves that in the low bits.
    const SHIFT: f64 = (3_u64 << 51) as f64;
    let x = greater(lesser(exponent, 300.0), -300.0);
    let shifted = x * LOG2_E + SHIFT;
    let power = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    series(&OVER_FACTORIALS, x - (shifted - SHIFT) * LN_2) * if exponent > -300.0 { power } else { 0.0 }
}

/// The natural logarithm of a positive, normal number, to 15 digits.
#[inline(always)]
pub(crate) fn ln(number: f64) -> f64 {
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    let bits = number.to_bits().wrapping_add(1.0_f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let twos = f64::from_bits(bits >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let rest = f64::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let ratio = (rest - 1.0) / (rest + 1.0);
    twos * LN_2 + 2.0 * ratio * series(&OVER_ODDS, ratio * ratio)
}

/// One over the cube root of a positive, normal number, to 15 digits.
#[inline(always)]
pub(crate) fn inverse_cube_root(number: f64) -> f64 {
    // A third of the exponent's bits gives it to 4%, and each step cubes the error.
    let mut root = f64::from_bits(0x553e_f0ff_0000_0000_u64.wrapping_sub((number.to_bits() >> 32) * 0x5555_5555));
    for _ in 0..3 {
        let error = 1.0 - (number * root) * (root * root);
        root += (root * error) * (1.0 / 3.0 + error * (2.0 / 9.0));
    }
    root
}

/// The angle of a vector from +x, to 10 digits.
#[inline(always)]
pub(crate) fn angle(DVec2 { x, y }: DVec2) -> f64 {
    let (small, large) = (lesser(x.abs(), y.abs()), greater(greater(x.abs(), y.abs()), 1e-300));
    let is_wide = small > 0.414_213_562 * large;
    let tangent = if is_wide { small - large } else { small } / if is_wide { small + large } else { large };
    let octant = series(&OVER_ODDS, -tangent * tangent) * tangent + if is_wide { FRAC_PI_4 } else { 0.0 };
    let quadrant = if y.abs() > x.abs() { FRAC_PI_2 - octant } else { octant };
    if x < 0.0 { PI - quadrant } else { quadrant }.copysign(y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_has_the_digits_that_it_claims() {
        for x in (-399..400).map(|step| f64::from(step) / 400.0) {
            assert!((angle(DVec2::from_angle(x * PI) * 37.0) - x * PI).abs() < 1e-10, "{x}");
            for power in [x, 299.0 * x] {
                let number = power.exp();
                assert!((exp(power) / number - 1.0).abs() < 1e-13, "{power}");
                assert!((ln(number) - power).abs() < 1e-15 * power.abs().max(1.0), "{power}");
                assert!((inverse_cube_root(number) * number.cbrt() - 1.0).abs() < 1e-15, "{power}");
            }
        }
    }
}
