//! `superell`: a superellipsoid.

use glam::{DAffine3, DMat3, DVec3};
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::implicit::Field;
use crate::local::{Line, LocalShape, require_lengths, require_square};
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, Segment, SolidError};

/// A superellipsoid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Superell {
    /// The centre.
    pub center: DVec3,
    /// The first semi-axis.
    pub a: DVec3,
    /// The second semi-axis, square to `a`.
    pub b: DVec3,
    /// The third semi-axis, square to both.
    pub c: DVec3,
    /// The exponent along `c`: 1 is round, less is squarer, more is pointed.
    pub north_south: f64,
    /// The exponent in the plane of `a` and `b`.
    pub east_west: f64,
}

stored_as!(Superell: center, a, b, c, north_south, east_west);

impl Primitive for Superell {
    fn transform(&mut self, matrix: &Matrix) {
        self.center = matrix.point(self.center);
        self.a = matrix.vector(self.a);
        self.b = matrix.vector(self.b);
        self.c = matrix.vector(self.c);
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require_square(&[("a axis", self.a), ("b axis", self.b), ("c axis", self.c)])?;
        self.gauge()?.prepared(DAffine3::from_cols(self.a, self.b, self.c, self.center))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let (gauge, axes) = (self.gauge()?, DMat3::from_cols(self.a, self.b, self.c));
        Ok(wire::placed(wire::globe(), |direction| self.center + axes * direction / gauge.of(direction)))
    }
}

impl Superell {
    fn gauge(&self) -> Result<Gauge, SolidError> {
        require_lengths(&[("north-south exponent", self.north_south), ("east-west exponent", self.east_west)])?;
        Ok(Gauge { around: 2.0 / self.east_west, along: 2.0 / self.north_south })
    }
}

/// The unit ball of one p-norm over x and y inside another with z.
struct Gauge {
    around: f64,
    along: f64,
}

/// Scaled by the larger number, so that no power overflows.
fn norm(a: f64, b: f64, power: f64) -> f64 {
    let (small, large) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
    if small == 0.0 { large } else { large * (1.0 + (small / large).powf(power)).powf(power.recip()) }
}

impl Gauge {
    /// 1 on the surface, and in proportion along lines from the centre.
    fn of(&self, point: DVec3) -> f64 {
        norm(norm(point.x, point.y, self.around), point.z, self.along)
    }
}

impl LocalShape for Gauge {
    fn reach(&self, direction: DVec3) -> f64 {
        let dual = |power: f64| if power > 1.0 { power / (power - 1.0) } else { f64::INFINITY };
        Self { around: dual(self.around), along: dual(self.along) }.of(direction)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(Bounds::around(DVec3::ZERO, DVec3::splat(1.001)));
        if !span.exists() {
            return;
        }
        let field = Field {
            value: |t| self.of(line.at(t)) - 1.0,
            range: |low, high| {
                let (a, b) = (line.at(low).abs(), line.at(high).abs());
                (self.of(a.min(b)) - 1.0, self.of(a.max(b)) - 1.0)
            },
            finest: line.direction.length_recip() / 512.0,
        };
        // Within one octant each coordinate is monotonic. The thin fins of a pointed shape lie on these cuts too.
        let mut cuts = (-line.origin / line.direction).to_array();
        cuts.sort_unstable_by(f64::total_cmp);
        let (first, mut low) = (out.len(), span.enter.distance);
        let inner = cuts.into_iter().filter(|&cut| span.enter.distance < cut && cut < span.exit.distance);
        for high in inner.chain([span.exit.distance]) {
            field.trace(low, high, out, first);
            low = high;
        }
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        let size = point.abs().max(DVec3::splat(1e-12));
        let (flat, whole) = (norm(size.x, size.y, self.around), self.of(size));
        let around = (size.truncate() / flat).powf(self.around - 1.0) * (flat / whole).powf(self.along - 1.0);
        around.extend((size.z / whole).powf(self.along - 1.0)) * point.signum()
    }
}
