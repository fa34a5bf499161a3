//! `ell`: an ellipsoid or a sphere.

mod shape;

use std::f64::consts::PI;

use glam::{DAffine3, DVec2, DVec3};

use crate::facets::{Faceted, Faceting, Fineness, ellipse, halved, lathe};
use crate::fields::kinds::*;
use crate::measure::{Lump, around, integrate};
use crate::mged::{Figures, Listing, Ruler, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, Shape, SolidError, wire};

fields! {
    /// An ellipsoid or a sphere.
    struct Ell: stored {
        /// The centre.
        center: Point ["V", "the vertex"],
        /// The first semi-axis.
        a: Vector ["A", "vector A"],
        /// The second semi-axis, square to `a`.
        b: Vector ["B", "vector B"],
        /// The third semi-axis, square to both.
        c: Vector ["C", "vector C"],
    }
}

impl Primitive for Ell {
    const MADE_AS: &[&str] = &["ell", "ell1", "ellg", "sph"];

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn view_box(&self) -> Option<Bounds> {
        shape::prepare(self).ok().map(|shape| Shape::bounds(&shape))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let (lengths, fineness) = (DVec3::from([self.a, self.b, self.c].map(DVec3::length)), halved(fineness));
        let longest = lengths.max_element();
        let frame = match longest - lengths.min_element() < 1e-6 * longest {
            true => DAffine3::from_translation(self.center),
            false => DAffine3::from_cols(self.a / longest, self.b / longest, self.c / longest, self.center),
        };
        let profile = ellipse(DVec2::ZERO, DVec2::AXES.map(|axis| axis * longest), fineness);
        lathe(&[profile], frame, 2.0 * PI, fineness).map(Faceting::union)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok([(self.a, self.b), (self.b, self.c), (self.c, self.a)].map(|(u, v)| wire::ellipse(self.center, u, v)).into())
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let (x, y, z) = (self.b.cross(self.c), self.c.cross(self.a), self.a.cross(self.b));
        let belt = |s: f64| {
            let (out, up) = (PI * s).sin_cos();
            PI * out * around(|turn| ((x * turn.x + y * turn.y) * out + z * up).length())
        };
        Lump { volume: PI / 0.75 * self.a.dot(x).abs(), area: integrate(belt), centroid: self.center }.known()
    }

    fn prototype(word: &str, ruler: &Ruler) -> Option<Self> {
        let [b, c] = match word {
            "sph" => [0.5, 0.5],
            "ell1" => [0.25, 0.25],
            _ => [0.25, 0.125],
        };
        Some(Self { center: DVec3::ZERO, a: 0.5 * DVec3::X, b: b * DVec3::Y, c: c * DVec3::Z }.placed(ruler))
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        listing("ellipsoid (ELL)", Self::show(self, f), f.directions(&[("A", self.a), ("B", self.b), ("C", self.c)]))
    }
}
