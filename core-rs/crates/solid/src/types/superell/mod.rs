//! `superell`: a superellipsoid.

mod gauge;

use std::f64::consts::TAU;

use glam::{DAffine3, DMat3, DVec3};

use self::gauge::Gauge;
use super::Ell;
use crate::facets::{Faceted, Fineness, allow, halved, sampled, spoke, tube};
use crate::fields::kinds::*;
use crate::local::{LocalShape, require_lengths, require_square};
use crate::mged::{Figures, Listing, listing, tidy};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A superellipsoid.
    struct Superell: stored {
        /// The centre.
        center: Point ["V", "the vertex"],
        /// The first semi-axis.
        a: Vector ["A", "vector A"] = [0.5, 0.0, 0.0],
        /// The second semi-axis, square to `a`.
        b: Vector ["B", "vector B"] = [0.0, 0.25, 0.0],
        /// The third semi-axis, square to both.
        c: Vector ["C", "vector C"] = [0.0, 0.0, 0.125],
        /// The exponent along `c`: 1 is round, less is squarer, more is pointed.
        north_south: Number ["n", "the north-south power, n"] = 1,
        /// The exponent in the plane of `a` and `b`.
        east_west: Number ["e", "the east-west power, e"] = 1,
    }
}

impl Primitive for Superell {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require_square(&[("a axis", self.a), ("b axis", self.b), ("c axis", self.c)])?;
        self.gauge()?.prepared(DAffine3::from_cols(self.a, self.b, self.c, self.center))
    }

    fn view_box(&self) -> Option<Bounds> {
        Ell { center: self.center, a: self.a, b: self.b, c: self.c }.view_box()
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let (fineness, axes) = (halved(fineness), DMat3::from_cols(self.a, self.b, self.c));
        let size = DVec3::splat(self.a.length().max(self.b.length()).max(self.c.length()));
        let quarter = |exponent: f64| sampled(|u| spoke(0.25 * u).powf(exponent), DAffine3::from_scale(size), fineness);
        let (mut around, mut along) = (quarter(self.east_west), quarter(self.north_south));
        around.pop();
        let around: Vec<_> =
            (0..4).flat_map(|turn| around.iter().map(move |&at| spoke(0.25 * f64::from(turn)).rotate(at))).collect();
        along.splice(0..0, along.clone()[1..].iter().rev().map(|at| at.with_y(-at.y)));
        allow(around.len() * along.len())?;
        let ring = |level: &glam::DVec2| {
            around.iter().map(|&at| self.center + axes * (at * level.x).extend(level.y)).collect()
        };
        Ok(tube(along.iter().map(ring)).into())
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (gauge, axes) = (self.gauge()?, DMat3::from_cols(self.a, self.b, self.c));
        Ok(wire::placed(wire::globe(), |direction| self.center + axes * direction / gauge.of(direction)))
    }

    fn measure(&self, resources: &dyn Resources) -> Option<Measures> {
        let Self { center, a, b, c, north_south: n, east_west: e } = *self;
        if n == 1.0 && e == 1.0 {
            return Ell { center, a, b, c }.measure(resources);
        }
        let beta = |p: f64, q: f64| (log_gamma(p) + log_gamma(q) - log_gamma(p + q)).exp();
        let volume = 2.0 * a.dot(b.cross(c)).abs() * n * e * beta(0.5 * n + 1.0, n) * beta(0.5 * e, 0.5 * e);
        Some(Measures { volume: Some(volume), area: None, centroid: Some(center) })
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let Self { center, a, b, c, north_south: n, east_west: e } = *self;
        let brief = format!("{}<n, e> ({}, {})", Ell::show(&Ell { center, a, b, c }, f), tidy(n), tidy(e));
        listing("superellipsoid (SUPERELL)", brief, f.directions(&[("A", a), ("B", b), ("C", c)]))
    }
}

impl Superell {
    fn gauge(&self) -> Result<Gauge, SolidError> {
        require_lengths(&[("north-south exponent", self.north_south), ("east-west exponent", self.east_west)])?;
        Ok(Gauge { around: 2.0 / self.east_west, along: 2.0 / self.north_south })
    }
}

/// Stirling's series, which is exact to double precision from 50 up.
fn log_gamma(x: f64) -> f64 {
    let series = 1.0 / (12.0 * x) - 1.0 / (360.0 * x.powi(3)) + 1.0 / (1260.0 * x.powi(5));
    if x < 50.0 { log_gamma(x + 1.0) - x.ln() } else { (x - 0.5) * x.ln() - x + 0.5 * TAU.ln() + series }
}
