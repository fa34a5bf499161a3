//! `tgc`: a truncated general cone.

mod section;
mod shape;

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use crate::facets::{Faceted, Fineness, allow, halved, settled, sides, spoke, tube};
use crate::fields::kinds::*;
use crate::measure::{Lump, around, integrate};
use crate::mged::{Figures, Listing, Ruler, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, Shape, SolidError, TOLERANCE, wire};

fields! {
    /// A truncated general cone. Cylinders and cones of every kind are stored as this.
    struct Tgc: stored {
        /// The centre of the base.
        base: Point ["V"],
        /// From the centre of the base to the centre of the top.
        height: Vector ["H"],
        /// The first semi-axis of the base.
        a: Vector ["A"],
        /// The second semi-axis of the base, square to `a`.
        b: Vector ["B"],
        /// The semi-axis of the top that is parallel to `a`.
        c: Vector ["C"],
        /// The semi-axis of the top that is parallel to `b`.
        d: Vector ["D"],
    }
}

impl Tgc {
    fn has_equal_ends(&self) -> bool {
        self.a.distance(self.c).max(self.b.distance(self.d)) < 1e-8
    }
}

impl Primitive for Tgc {
    const MADE_AS: &[&str] = &["tgc", "tec", "rec", "trc", "rcc"];

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    /// Unless it is a right cylinder, each end counts as the parallelogram around its ellipse.
    fn nominal_box(&self) -> Option<Bounds> {
        let leans = |axis: DVec3| self.height.normalize().dot(axis.normalize()).abs() > shape::SKEW;
        let right_cylinder = self.has_equal_ends() && !leans(self.a) && !leans(self.b);
        let top = Bounds::around(self.base + self.height, self.c.abs() + self.d.abs());
        (!right_cylinder).then(|| Bounds::around(self.base, self.a.abs() + self.b.abs()).union(top))
    }

    fn view_box(&self) -> Option<Bounds> {
        self.nominal_box().or_else(|| shape::prepare(self).ok().map(|shape| Shape::bounds(&shape)))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let axis = |own: DVec3, other: DVec3| if own.length() > other.length() { own } else { other }.normalize();
        let mut axes = [axis(self.a, self.c), axis(self.b, self.d)];
        // An end that is a line keeps a hair's width, so that its two sides stay apart.
        let [low, high] =
            [(self.a, self.b), (self.c, self.d)].map(|(a, b)| DVec2::new(a.length(), b.length())).map(|size| {
                if size.max_element() < TOLERANCE { DVec2::ZERO } else { size.max(DVec2::splat(TOLERANCE)) }
            });
        if [low, high].iter().all(|size| (size.x - size.y).abs() <= 1e-6 * size.x) {
            axes = settled(axes);
        }
        // Ends of different proportions twist the side.
        let twist = (low.normalize_or_zero().perp_dot(high.normalize_or_zero())).abs() > 1e-6;
        let count = sides(low.max(high).max_element(), if twist { halved(fineness) } else { fineness });
        // The most that a corner of a strip of the side leaves the plane of the others. Its triangles stray a quarter.
        let warp = low.perp_dot(high).abs() / low.element_sum().min(high.element_sum()) * 2.0 * PI / count as f64;
        let levels = if twist { (0.5 * warp / fineness.chord).ceil().clamp(1.0, count as f64) as usize } else { 1 };
        allow(count * levels)?;
        let ring = |level: usize| {
            let up = level as f64 / levels as f64;
            let spokes = (0..count).map(|step| spoke(step as f64 / count as f64) * (low * (1.0 - up) + high * up));
            spokes.map(|at| self.base + self.height * up + (axes[0] * at.x + axes[1] * at.y)).collect()
        };
        Ok(tube((0..=levels).map(ring)).into())
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::cone([self.base, self.a, self.b], [self.base + self.height, self.c, self.d]))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let (u, v) = ((self.a + self.c).normalize(), (self.b + self.d).normalize());
        let [low, high] = [(self.a, self.b), (self.c, self.d)].map(|(a, b)| DVec2::new(a.length(), b.length()));
        let (across, slice) = (u.cross(v), |s: f64| PI * low.lerp(high, s).element_product());
        let in_plane = |flat: DVec2| u * flat.x + v * flat.y;
        let wall = |s: f64, turn: DVec2| {
            in_plane(low.lerp(high, s) * turn.perp()).cross(self.height + in_plane((high - low) * turn)).length()
        };
        // Simpson's rule is exact here.
        let [bottom, middle, top] = [0.0, 0.5, 1.0].map(slice);
        let mean = (bottom + 4.0 * middle + top) / 6.0;
        let area = integrate(|s| around(|turn| wall(s, turn))) + (bottom + top) * across.length();
        let centroid = self.base + self.height * (2.0 * middle + top) / (6.0 * mean);
        Lump { volume: mean * across.dot(self.height).abs(), area, centroid }.known()
    }

    fn prototype(word: &str, ruler: &Ruler) -> Option<Self> {
        let [b, c, d] = match word {
            "tec" => [0.125, 0.125, 0.0625],
            "rec" => [0.125, 0.25, 0.125],
            "trc" => [0.25, 0.125, 0.125],
            "rcc" => [0.25; 3],
            _ => [0.125, 0.125, 0.25],
        };
        let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
        Some(Self { base: -0.5 * z, height: z, a: 0.25 * x, b: b * y, c: c * x, d: d * y }.placed(ruler))
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let [h, a, b, c, d] = [self.height, self.a, self.b, self.c, self.d].map(|vector| f.sized(vector));
        let (v, top) = (f.vector(self.base), f.vector(self.base + self.height));
        let up = f.directions(&[("H", self.height)]);
        let across = f.directions(&[("AxB", (self.a + self.c).cross(self.b + self.d))]);
        let rest = format!("V {v}\nTop {top}\nH {h}\n{up}A {a}\nB {b}\nC {c}\nD {d}\n{across}");
        listing("truncated general cone (TGC)", "", rest)
    }
}
