//! Rational curves of at most the third degree, which every segment of a sketch is made of.

use glam::{DVec2, DVec3};

use crate::lane_roots::{self, NONE, clamped_roots};
use crate::packet::{LANES, Lanes, Vectors, greater, lesser};
use crate::polynomial::add_product;
use crate::roots::{Roots, evaluate, real_roots, sign_changes, turning_points};

/// The curve (x/w, y/w) for a parameter from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Coefficients of (x, y, w), the constant first.
    terms: [DVec3; 4],
    degree: usize,
    /// The ends, bit for bit those of the neighbours, so that no line slips between two pieces.
    pub ends: [DVec2; 2],
}

impl Piece {
    /// The Bézier curve of two to four control points (wx, wy, w), of which the first and last have w = 1.
    pub fn bezier(points: &[DVec3]) -> Self {
        let degree = points.len() - 1;
        let (mut differences, mut terms, mut binomial) = ([DVec3::ZERO; 4], [DVec3::ZERO; 4], 1.0);
        differences[..=degree].copy_from_slice(points);
        for (power, term) in terms.iter_mut().enumerate().take(degree + 1) {
            *term = differences[0] * binomial;
            binomial *= (degree - power) as f64 / (power + 1) as f64;
            (0..3).for_each(|i| differences[i] = differences[i + 1] - differences[i]);
        }
        Self { terms, degree, ends: [points[0].truncate(), points[degree].truncate()] }
    }

    pub fn line(start: DVec2, end: DVec2) -> Self {
        Self::bezier(&[start.extend(1.0), end.extend(1.0)])
    }

    pub fn is_straight(&self) -> bool {
        self.degree == 1
    }

    /// The point and the velocity at `u`.
    #[inline]
    pub fn at(&self, u: f64) -> (DVec2, DVec2) {
        let step = |(value, slope): (DVec3, DVec3), term: &DVec3| (value * u + *term, slope * u + value);
        let (value, slope) = self.terms.iter().rev().fold((DVec3::ZERO, DVec3::ZERO), step);
        let point = match u {
            0.0 => self.ends[0],
            1.0 => self.ends[1],
            _ => value.truncate() / value.z,
        };
        (point, (slope.truncate() - point * slope.z) / value.z)
    }

    /// The point at `u`, with no branches, and so only to rounding at the ends.
    #[inline(always)]
    pub fn point(&self, u: f64) -> DVec2 {
        let value = self.terms[0] + (self.terms[1] + (self.terms[2] + self.terms[3] * u) * u) * u;
        value.truncate() * (1.0 / value.z)
    }

    /// The polynomial `form`·(x, y, w).
    #[inline(always)]
    fn along(&self, form: DVec3) -> [f64; 4] {
        [self.terms[0].dot(form), self.terms[1].dot(form), self.terms[2].dot(form), self.terms[3].dot(form)]
    }

    /// The parameters at which the curve crosses the line `form`·(x, y, 1) = 0.
    #[inline]
    pub fn crossings(&self, form: DVec3) -> Roots {
        let polynomial = &self.along(form)[..=self.degree];
        let side = |u: f64| match u {
            0.0 | 1.0 => (form.dot(self.ends[u as usize].extend(1.0)), f64::NAN),
            _ => evaluate(polynomial, u),
        };
        sign_changes(side, &turning_points(polynomial, 0.0, 1.0), 0.0, 1.0)
    }

    /// The same for a line in each lane, with [`NONE`] after each lane's last.
    #[inline(always)]
    pub fn lane_crossings(&self, forms: &Vectors) -> [Lanes; 4] {
        let mut roots = [[NONE; LANES]; 4];
        let at_end = |lane: usize, end: usize| forms.get(lane).dot(self.ends[end].extend(1.0));
        if self.degree == 3 {
            let mut ends = [[0.0; LANES], [0.0; LANES], [0.0; LANES], [1.0; LANES]];
            for lane in 0..LANES {
                let [_, c1, c2, c3] = self.along(forms.get(lane));
                (ends[1][lane], ends[2][lane]) = clamped_roots([c1, 2.0 * c2, 3.0 * c3], 0.0, 1.0);
            }
            return lane_roots::sign_changes(
                #[inline(always)]
                |lane, u| {
                    let [c0, c1, c2, c3] = self.along(forms.get(lane));
                    let (value, slope) = (c0 + u * (c1 + u * (c2 + u * c3)), c1 + u * (2.0 * c2 + 3.0 * c3 * u));
                    (
                        if u == 0.0 {
                            at_end(lane, 0)
                        } else if u == 1.0 {
                            at_end(lane, 1)
                        } else {
                            value
                        },
                        slope,
                    )
                },
                &ends,
                3,
            )
            .0;
        }
        for lane in 0..LANES {
            let ([c, b, a, _], starts_below) = (self.along(forms.get(lane)), at_end(lane, 0) < 0.0);
            let (discriminant, once) = (b * b - 4.0 * a * c, starts_below != (at_end(lane, 1) < 0.0));
            let twice =
                !once & (discriminant > 0.0) & (a * b < 0.0) & (b.abs() < 2.0 * a.abs()) & ((a > 0.0) != starts_below);
            // At the first of these the slope has the sign of b, and at the second the other sign.
            let sum = -0.5 * (b + greater(discriminant, 0.0).sqrt().copysign(b));
            let (first, second) = (lesser(greater(c / sum, 0.0), 1.0), lesser(greater(sum / a, 0.0), 1.0));
            let only = if (sum < 0.0) == starts_below { first } else { second };
            roots[0][lane] = if once {
                only
            } else if twice {
                first
            } else {
                NONE
            };
            roots[1][lane] = if twice { second } else { NONE };
        }
        roots
    }

    /// The parameters at which the curve crosses the conic Σ sign × (form·(x, y, 1))² = 0.
    pub fn conic_crossings(&self, squares: &[(f64, DVec3); 3]) -> Roots {
        let mut polynomial = [0.0; 7];
        for &(sign, form) in squares {
            add_product(&mut polynomial, &self.along(form), &self.along(form * sign));
        }
        // Summing the squares of values keeps the digits that the expanded polynomial loses.
        let side = |u: f64| {
            let (point, velocity) = self.at(u);
            squares.iter().fold((0.0, 0.0), |(value, slope), (sign, form)| {
                let linear = form.dot(point.extend(1.0));
                (value + sign * linear * linear, slope + 2.0 * sign * linear * form.truncate().dot(velocity))
            })
        };
        sign_changes(side, &turning_points(&polynomial[..=2 * self.degree], 0.0, 1.0), 0.0, 1.0)
    }

    /// The greatest `direction`·P over the curve.
    pub fn reach(&self, direction: DVec2) -> f64 {
        let (f, w) = (self.along(direction.extend(0.0)), self.along(DVec3::Z));
        let slope = |p: [f64; 4], sign: f64| [sign * p[1], sign * 2.0 * p[2], sign * 3.0 * p[3]];
        // Cubics have no weights, and for the rest the higher powers cancel.
        let mut quotient_slope = [0.0; 3];
        add_product(&mut quotient_slope, &slope(f, 1.0), &w);
        add_product(&mut quotient_slope, &slope(w, -1.0), &f);
        let turns = real_roots(&quotient_slope, 0.0, 1.0);
        turns.iter().chain(&[0.0, 1.0]).map(|&u| self.at(u).0.dot(direction)).fold(f64::MIN, f64::max)
    }

    /// The direction of the curve at a point on it.
    pub fn tangent(&self, point: DVec2) -> DVec2 {
        let chord = self.ends[1] - self.ends[0];
        if self.is_straight() {
            return chord;
        }
        // A conic's (x, y, 1) is its terms times a multiple of (1, u, u²), so Cramer's rule gives u.
        let ([first, second, third, _], whole) = (self.terms, point.extend(1.0));
        let (here, velocity) = self.at(third.cross(first).dot(whole) / second.cross(third).dot(whole));
        if self.degree == 2 && here.distance_squared(point) < 1e-14 * chord.length_squared() {
            return velocity;
        }
        let closest = |seed: f64| {
            (0..8).fold(seed, |u, _| {
                let (here, velocity) = self.at(u);
                (u + (point - here).dot(velocity) / (velocity.length_squared() + 1e-300)).clamp(1e-9, 1.0 - 1e-9)
            })
        };
        let found = [0.1, 0.37, 0.63, 0.9].map(|seed| self.at(closest(seed))).into_iter();
        found
            .min_by(|a, b| a.0.distance_squared(point).total_cmp(&b.0.distance_squared(point)))
            .map_or(chord, |it| it.1)
    }

    /// The part between two parameters.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let mut terms = [DVec3::ZERO; 4];
        for term in self.terms.iter().rev() {
            terms = std::array::from_fn(|i| terms[i] * from + if i == 0 { *term } else { terms[i - 1] * (to - from) });
        }
        Self { terms, degree: self.degree, ends: [self.at(from).0, self.at(to).0] }
    }

    /// The curve with x negated.
    pub fn mirrored(&self) -> Self {
        let flip = DVec3::new(-1.0, 1.0, 1.0);
        Self { terms: self.terms.map(|term| term * flip), ends: self.ends.map(|end| end * flip.truncate()), ..*self }
    }
}
