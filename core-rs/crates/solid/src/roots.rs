//! Real roots of polynomials on an interval.
//!
//! The roots of the derivative split the interval into stretches on which the polynomial is monotonic, and each sign
//! change is closed in on by Newton steps that may not leave their bracket. Unlike the closed forms, this loses no
//! accuracy when roots nearly coincide or the leading coefficient vanishes.

/// The most coefficients that a polynomial may have.
pub const MAX_COEFFICIENTS: usize = 12;

/// Roots in rising order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Roots {
    values: [f64; MAX_COEFFICIENTS],
    count: usize,
}

impl Roots {
    #[inline]
    fn push(&mut self, root: f64) {
        self.values[self.count] = root;
        self.count += 1;
    }
}

impl std::ops::Deref for Roots {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values[..self.count]
    }
}

/// The value and slope at `x` of the polynomial with these coefficients, the constant first.
#[inline(always)]
pub fn evaluate(coefficients: &[f64], x: f64) -> (f64, f64) {
    coefficients.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * x + c, slope * x + value))
}

/// The places in `low..high` where the polynomial (constant first) changes sign. Both ends must be finite.
pub fn real_roots(coefficients: &[f64], low: f64, high: f64) -> Roots {
    if let [c, b, a] = *coefficients {
        return quadratic_roots(a, b, c, low, high);
    }
    sign_changes(|x| evaluate(coefficients, x), &turning_points(coefficients, low, high), low, high)
}

/// The places in `low..high` where the slope of the polynomial changes sign.
pub fn turning_points(coefficients: &[f64], low: f64, high: f64) -> Roots {
    if coefficients.len() <= 2 {
        return Roots::default();
    }
    let mut derivative = [0.0; MAX_COEFFICIENTS];
    for (power, coefficient) in coefficients.iter().enumerate().skip(1) {
        derivative[power - 1] = power as f64 * coefficient;
    }
    real_roots(&derivative[..coefficients.len() - 1], low, high)
}

/// The sign changes of a function, given as (value, slope), that is monotonic between `low`, `turns` and `high`.
#[inline]
pub fn sign_changes(function: impl Fn(f64) -> (f64, f64), turns: &[f64], low: f64, high: f64) -> Roots {
    let mut roots = Roots::default();
    let (mut start, mut start_value) = (low, function(low).0);
    for &end in turns.iter().chain([&high]) {
        let end_value = function(end).0;
        if (start_value < 0.0) != (end_value < 0.0) {
            roots.push(bracketed_root(&function, start, end, start_value < 0.0));
        }
        (start, start_value) = (end, end_value);
    }
    roots
}

#[inline]
fn bracketed_root(function: impl Fn(f64) -> (f64, f64), mut low: f64, mut high: f64, rising: bool) -> f64 {
    // Newton's error is about the square of its last step, so a step this small leaves next to none.
    let enough = (high - low) * 1e-8;
    let mut x = 0.5 * (low + high);
    for _ in 0..64 {
        let (value, slope) = function(x);
        (low, high) = if (value < 0.0) == rising { (x, high) } else { (low, x) };
        let next = x - value / slope;
        if !(low..=high).contains(&next) {
            x = 0.5 * (low + high);
        } else if (next - x).abs() <= enough {
            return next;
        } else {
            x = next;
        }
    }
    x
}

#[inline]
fn quadratic_roots(a: f64, b: f64, c: f64, low: f64, high: f64) -> Roots {
    let mut roots = Roots::default();
    let discriminant = b * b - 4.0 * a * c;
    if discriminant > 0.0 {
        let q = -0.5 * (b + discriminant.sqrt().copysign(b));
        let (first, second) = (q / a, c / q);
        for root in [first.min(second), first.max(second)] {
            if low < root && root < high {
                roots.push(root);
            }
        }
    }
    roots
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_roots(roots: &[f64]) -> Vec<f64> {
        roots.iter().fold(vec![1.0], |product, root| {
            let shifted = [0.0].iter().chain(&product);
            shifted.zip(product.iter().chain(&[0.0])).map(|(up, same)| up - root * same).collect()
        })
    }

    #[test]
    fn finds_close_roots_and_only_those_in_range() {
        for wanted in [&[-1.0, -0.9999, 0.5, 0.50001][..], &[-1.5, -1.0, 0.0, 0.25, 1.0, 1.75], &[0.3]] {
            let found = real_roots(&with_roots(&[wanted, &[7.0]].concat()), -2.0, 2.0);
            assert_eq!(found.len(), wanted.len());
            assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
        }
    }

    #[test]
    fn a_vanishing_leading_coefficient_does_no_harm() {
        let found = real_roots(&[-1.0, 0.0, 4.0, 0.0, 0.0], -2.0, 2.0);
        assert!((found[0] + 0.5).abs() < 1e-12 && (found[1] - 0.5).abs() < 1e-12, "{found:?}");
    }
}
