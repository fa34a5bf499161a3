//! `hrt`: a heart.

use glam::{DAffine3, DMat3, DVec3};

use crate::fields::kinds::*;
use crate::local::{Line, LocalShape, box_reach, require_square};
use crate::mged::{Figures, Listing, lines, listing, tidy};
use crate::polynomial::add_product;
use crate::roots::{sign_changes, turning_points};
use crate::{Bounds, Polyline, Prepared, Primitive, Resources, Segment, SolidError, wire};

fields! {
    /// A heart.
    struct Hrt: stored {
        /// The centre.
        center: Point ["V", "the vertex"],
        /// The unit of the axis across the lobes.
        x: Vector ["X", "vector X"],
        /// The unit of the axis through the thickness, square to `x`.
        y: Vector ["Y", "vector Y"],
        /// The unit of the axis from the tip to the cleft, square to both.
        z: Vector ["Z", "vector Z"],
        /// Positive; it does not change the shape.
        cusp_distance: Magnitude ["d", "the distance to the cusps"],
    }
}

impl Primitive for Hrt {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        require_square(&[("x axis", self.x), ("y axis", self.y), ("z axis", self.z)])?;
        Heart.prepared(DAffine3::from_cols(self.x, self.y, self.z, self.center))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let point = |direction: DVec3| {
            // Every line from the centre crosses the surface once.
            let line = Line { origin: DVec3::ZERO, direction };
            let mut segments = Vec::new();
            Heart.intersect(&line, &mut segments);
            let local = line.at(segments.last().map_or(0.0, |segment| segment.exit.distance));
            self.center + DMat3::from_cols(self.x, self.y, self.z) * local
        };
        Ok(wire::placed(wire::globe(), point))
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let axes = [("Xdir", self.x), ("Ydir", self.y), ("Zdir", self.z)];
        let sizes = lines(axes, |_, (label, axis)| format!("{label} {}", f.sized(axis)));
        let brief = format!("V {}\n{sizes}d={}", f.vector(self.center), tidy(self.cusp_distance));
        listing("Heart (HRT)", brief, f.directions(&axes))
    }
}

/// The solid A³ ≤ z³B, where A = x² + 9y²/4 + z² − 1 and B = x² + 9y²/80.
struct Heart;

const A: DVec3 = DVec3::new(1.0, 9.0 / 4.0, 1.0);
const B: DVec3 = DVec3::new(1.0, 9.0 / 80.0, 0.0);
const EXTENT: Bounds = Bounds { min: DVec3::new(-1.14, -0.68, -1.001), max: DVec3::new(1.14, 0.68, 1.24) };

/// A − z∛B and its gradient. Unlike the polynomial, this is not flat around the plane z = 0.
fn level(point: DVec3) -> (f64, DVec3) {
    let root = B.dot(point * point).max(1e-150).cbrt();
    let gradient = 2.0 * A * point - DVec3::Z * root - B * point * (2.0 * point.z / (3.0 * root * root));
    (A.dot(point * point) - 1.0 - point.z * root, gradient)
}

impl LocalShape for Heart {
    fn reach(&self, direction: DVec3) -> f64 {
        // ∛B stays below 1.1, so the solid lies within the ellipsoids A ≤ 0 and A ≤ 1.1z.
        let ellipsoid = A.recip().dot(direction * direction).sqrt();
        box_reach(EXTENT, direction).min(ellipsoid.max(0.55 * direction.z + 1.142 * ellipsoid))
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let span = line.within(EXTENT);
        if !span.exists() {
            return;
        }
        let Line { origin, direction } = *line;
        let terms = [origin * origin, 2.0 * origin * direction, direction * direction];
        let (mut a, b, z) = (terms.map(|term| A.dot(term)), terms.map(|term| -B.dot(term)), [origin.z, direction.z]);
        a[0] -= 1.0;
        let (mut a_squared, mut z_cubed, mut sextic) = ([0.0; 5], [0.0; 4], [0.0; 7]);
        add_product(&mut a_squared, &a, &a);
        add_product(&mut z_cubed, &terms.map(|term| term.z), &z);
        add_product(&mut sextic, &a_squared, &a);
        add_product(&mut sextic, &z_cubed, &b);
        let (low, high) = (span.enter.distance, span.exit.distance);
        let along = |t: f64| {
            let (value, gradient) = level(line.at(t));
            (value, gradient.dot(direction))
        };
        let roots = sign_changes(along, &turning_points(&sextic, low, high), low, high);
        span.alternate(false, &roots, 0, |segment| out.push(segment));
    }

    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        level(point).1
    }
}
