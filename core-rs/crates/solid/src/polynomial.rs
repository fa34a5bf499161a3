//! Arithmetic on polynomials, whose coefficients start with the constant.

/// Adds `a` × `b` to `sum`, leaving out the powers that it has no room for.
#[inline(always)]
pub fn add_product(sum: &mut [f64], a: &[f64], b: &[f64]) {
    for (shift, x) in a.iter().enumerate() {
        sum[shift..].iter_mut().zip(b).for_each(|(total, y)| *total += x * y);
    }
}
