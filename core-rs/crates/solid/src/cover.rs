//! How much of a small box a shape covers, without tracing rays. It lets a voxelizer skip what is empty or full, and
//! choose its rays by the surfaces that remain.

use glam::{DAffine3, DMat3, DVec3};

use crate::Bounds;

/// A box, or what an affine matrix makes of one: `center + axes · u`, with each part of u from −1 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The middle.
    pub center: DVec3,
    /// From the middle to the middles of three faces.
    pub axes: DMat3,
}

/// What a shape does in a cell. Only `Crossed` may be said in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    /// It is not there.
    Outside,
    /// It fills the cell.
    Inside,
    /// Its surface may pass through.
    Crossed,
    /// Its surface does not pass through, and one ray will tell which side the cell is on.
    Clear,
    /// The shape has no such test.
    Unknown,
}

/// A piece of surface in a cell's own coordinates u, near the plane `height + slope · u = 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facet {
    /// The normal, of any length and either sense.
    pub slope: DVec3,
    /// Where the plane is.
    pub height: f64,
    /// About how many radians the normal strays from `slope` within the cell; exactly 0 only for a plane.
    pub turn: f64,
}

/// Collects the surfaces that cross a cell.
#[derive(Debug, Default)]
pub struct Facets {
    /// If not, a shape may stop at the first surface that it finds, and add none.
    pub wanted: bool,
    /// What has been added.
    pub list: Vec<Facet>,
}

impl Facets {
    /// Adds a surface, and says that the cell is crossed.
    #[inline]
    pub fn add(&mut self, slope: DVec3, height: f64, turn: f64) -> Cover {
        if self.wanted {
            self.list.push(Facet { slope, height, turn });
        }
        Cover::Crossed
    }
}

impl Cover {
    /// The cover of the intersection with something else, which is asked only if it matters.
    #[inline]
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        match self {
            Self::Outside => self,
            Self::Inside => other(),
            _ if other() == Self::Outside => Self::Outside,
            _ => self,
        }
    }

    /// The cover of everything else.
    #[inline]
    pub fn complement(self) -> Self {
        match self {
            Self::Outside => Self::Inside,
            Self::Inside => Self::Outside,
            other => other,
        }
    }
}

/// Less than any curved surface turns, and more than a plane.
const LEAST_TURN: f64 = 1e-9;

impl Cell {
    /// The cell that a finite box is.
    #[inline]
    pub fn of(bounds: Bounds) -> Self {
        Self { center: bounds.center(), axes: DMat3::from_diagonal(0.5 * bounds.size()) }
    }

    /// The same cell in coordinates that have their origin at `origin`, and are then multiplied by `matrix`.
    #[inline]
    pub fn seen_from(&self, origin: DVec3, matrix: &DMat3) -> Self {
        Self { center: *matrix * (self.center - origin), axes: *matrix * self.axes }
    }

    /// The same cell under a matrix.
    #[inline]
    pub fn transformed(&self, matrix: &DAffine3) -> Self {
        Self { center: matrix.transform_point3(self.center), axes: matrix.matrix3 * self.axes }
    }

    /// The box around it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.center, self.axes.x_axis.abs() + self.axes.y_axis.abs() + self.axes.z_axis.abs())
    }

    /// A normal in the cell's own coordinates.
    #[inline]
    pub fn slope(&self, normal: DVec3) -> DVec3 {
        DVec3::new(self.axes.x_axis.dot(normal), self.axes.y_axis.dot(normal), self.axes.z_axis.dot(normal))
    }

    /// How far `direction` · P gets from its value in the middle.
    #[inline]
    pub fn reach(&self, direction: DVec3) -> f64 {
        self.slope(direction).abs().element_sum()
    }

    /// Whether `test` holds at every corner.
    #[inline]
    fn all_corners(&self, test: impl Fn(DVec3) -> bool) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = self.axes;
        [x + y + z, x + y - z, x - y + z, x - y - z].iter().all(|&to| test(self.center + to) && test(self.center - to))
    }

    /// The cover of the halfspace `normal` · P ≤ `offset`.
    #[inline]
    pub fn below(&self, normal: DVec3, offset: f64, facets: &mut Facets) -> Cover {
        let (height, slope) = (normal.dot(self.center) - offset, self.slope(normal));
        match slope.abs().element_sum() {
            reach if height >= reach => Cover::Outside,
            reach if height <= -reach => Cover::Inside,
            _ => facets.add(slope, height, 0.0),
        }
    }

    /// The cover of the cone about z whose radius is `radius + growth · z`.
    #[inline]
    pub fn in_cone(&self, radius: f64, growth: f64, facets: &mut Facets) -> Cover {
        let distance = self.center.truncate().length();
        let outwards = self.center.with_z(0.0).normalize_or(DVec3::X);
        let (height, slope) = (distance - radius - growth * self.center.z, self.slope(outwards.with_z(-growth)));
        let reach = slope.abs().element_sum();
        // The cone is convex: it lies below each tangent plane, and holds whatever lies between points of it.
        if height >= reach {
            return Cover::Outside;
        }
        let inside = |point: DVec3| {
            let radius = radius + growth * point.z;
            radius >= 0.0 && point.truncate().length_squared() <= radius * radius
        };
        if height <= -reach && self.all_corners(inside) {
            return Cover::Inside;
        }
        let around = self.slope(DVec3::Z.cross(outwards));
        let turn = (around.abs().element_sum() / distance.max(distance - height)).abs().max(LEAST_TURN);
        if turn > 1.0 {
            facets.add(around, 0.0, turn);
        }
        facets.add(slope, height, turn)
    }

    /// The cover of the ball of radius 1 about the origin.
    #[inline]
    pub fn in_ball(&self, facets: &mut Facets) -> Cover {
        let (height, slope) = (self.center.length() - 1.0, self.slope(self.center.normalize_or(DVec3::X)));
        match slope.abs().element_sum() {
            reach if height >= reach => Cover::Outside,
            reach if height <= -reach && self.all_corners(|point| point.length_squared() <= 1.0) => Cover::Inside,
            _ => facets.add(slope, height, self.radius().max(LEAST_TURN)),
        }
    }

    /// The cover of the points within `tube` of the circle of radius `major` about z.
    #[inline]
    pub fn in_ring(&self, major: f64, tube: f64, facets: &mut Facets) -> Cover {
        let (outwards, from_axis) = (self.center.with_z(0.0).normalize_or(DVec3::X), self.center.truncate().length());
        let offset = self.center - outwards * major;
        let (distance, normal, radius) = (offset.length(), offset.normalize_or(DVec3::Z), self.radius());
        let (height, slope) = (distance - tube, self.slope(normal));
        // The distance changes no faster than a point moves, and bends no more than the nearest kink allows.
        let bending = |room: f64| if room > 0.0 { 0.5 * radius * radius / room } else { f64::INFINITY };
        let reach = |room: f64| radius.min(slope.abs().element_sum() + bending(room));
        if height >= reach(from_axis - radius) {
            return Cover::Outside;
        }
        if height <= -reach(from_axis.min(distance) - radius) {
            return Cover::Inside;
        }
        let turn = (radius / tube).max(LEAST_TURN);
        if turn > 1.0 {
            facets.add(self.slope(normal.cross(DVec3::Z.cross(outwards))), 0.0, turn);
        }
        facets.add(slope, height, turn)
    }

    /// From the middle to the farthest corner.
    #[inline]
    pub(crate) fn radius(&self) -> f64 {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = self.axes;
        let skew = x.dot(y).abs() + y.dot(z).abs() + z.dot(x).abs();
        (x.length_squared() + y.length_squared() + z.length_squared() + 2.0 * skew).sqrt()
    }

    /// Whether a triangle may reach into the cell; if so, it is added to `facets`, with `turn`.
    #[inline]
    pub fn meets_triangle(&self, corners: [DVec3; 3], turn: f64, facets: &mut Facets) -> bool {
        let [a, b, c] = corners.map(|corner| corner - self.center);
        let normal = (b - a).cross(c - a);
        let (height, slope) = (-normal.dot(a), self.slope(normal));
        if height.abs() >= slope.abs().element_sum() {
            return false;
        }
        let apart = |direction: DVec3| {
            let ([a, b, c], reach) = ([a, b, c].map(|corner| corner.dot(direction)), self.reach(direction));
            a.min(b).min(c) > reach || a.max(b).max(c) < -reach
        };
        if DVec3::AXES.into_iter().any(apart) || [b - a, c - b, a - c].iter().any(|edge| apart(edge.cross(normal))) {
            return false;
        }
        facets.add(slope, height, turn);
        true
    }
}
