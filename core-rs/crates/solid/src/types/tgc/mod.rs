//! `tgc`: a truncated general cone.

mod section;
mod shape;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A truncated general cone. Cylinders and cones of every kind are stored as this.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Tgc {
    /// The centre of the base.
    pub base: DVec3,
    /// From the centre of the base to the centre of the top.
    pub height: DVec3,
    /// The first semi-axis of the base.
    pub a: DVec3,
    /// The second semi-axis of the base, square to `a`.
    pub b: DVec3,
    /// The semi-axis of the top that is parallel to `a`.
    pub c: DVec3,
    /// The semi-axis of the top that is parallel to `b`.
    pub d: DVec3,
}

stored_as!(Tgc: base, height, a, b, c, d);

impl Tgc {
    fn has_equal_ends(&self) -> bool {
        self.a.distance(self.c).max(self.b.distance(self.d)) < 1e-8
    }
}

impl Primitive for Tgc {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.a = matrix.vector(self.a);
        self.b = matrix.vector(self.b);
        self.c = matrix.vector(self.c);
        self.d = matrix.vector(self.d);
    }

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

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::cone([self.base, self.a, self.b], [self.base + self.height, self.c, self.d]))
    }
}
