//! `hrt`: a heart.

use glam::{DAffine3, DMat3, DVec3};
use multiversion::multiversion;

use crate::fields::kinds::*;
use crate::lane_math::inverse_cube_root;
use crate::lane_roots::{self, ends_around, quartic_roots};
use crate::local::{Line, Lines, LocalShape, box_reach, require_square};
use crate::mged::{Figures, Listing, lines, listing, tidy};
use crate::packet::{FAR, LANES, greater};
use crate::polynomial::add_product;
use crate::roots::{evaluate, sign_changes, turning_points};
use crate::{Bounds, Layers, Polyline, Prepared, Primitive, Resources, Segment, SolidError, wire};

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
#[inline(always)]
fn level(point: DVec3) -> (f64, DVec3) {
    let cube = greater(B.dot(point * point), 1e-150);
    let inverse_square = inverse_cube_root(cube) * inverse_cube_root(cube);
    let root = cube * inverse_square;
    let gradient = 2.0 * A * point - DVec3::Z * root - B * point * (2.0 / 3.0 * point.z * inverse_square);
    (A.dot(point * point) - 1.0 - point.z * root, gradient)
}

#[inline(always)]
fn level_along(line: &Line, distance: f64) -> (f64, f64) {
    let (value, gradient) = level(line.at(distance));
    (value, gradient.dot(line.direction))
}

/// A³ − z³B along a line, the constant first. It only separates the roots.
#[inline(always)]
fn sextic(&Line { origin, direction }: &Line) -> [f64; 7] {
    let (constant, linear, square) = (origin * origin, 2.0 * origin * direction, direction * direction);
    let (a, b) =
        ([A.dot(constant) - 1.0, A.dot(linear), A.dot(square)], [-B.dot(constant), -B.dot(linear), -B.dot(square)]);
    let (mut a_squared, mut z_cubed, mut sextic) = ([0.0; 5], [0.0; 4], [0.0; 7]);
    add_product(&mut a_squared, &a, &a);
    add_product(&mut z_cubed, &[constant.z, linear.z, square.z], &[origin.z, direction.z]);
    add_product(&mut sextic, &a_squared, &a);
    add_product(&mut sextic, &z_cubed, &b);
    sextic
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn push_segments(lines: &Lines, out: &mut Layers) {
    let (mut range, mut slope) = (lines.searched_within(EXTENT), [[0.0; LANES]; 6]);
    let lanes = range.lanes();
    for lane in 0..LANES {
        let (near, far, [_, terms @ ..]) = (range.near[lane], range.far[lane], sextic(&lines.get(lane)));
        range.set(lane, if near <= far { near } else { 0.0 }, if near <= far { far } else { 0.0 });
        for (power, (slope, term)) in slope.iter_mut().zip(terms).enumerate() {
            slope[lane] = (power + 1) as f64 * term;
        }
    }
    let (low, high, term) = (&range.near, &range.far, |lane: usize, power: usize| slope[power][lane]);
    let curvature =
        |lane| [term(lane, 1), 2.0 * term(lane, 2), 3.0 * term(lane, 3), 4.0 * term(lane, 4), 5.0 * term(lane, 5)];
    let inflections = quartic_roots(
        curvature,
        #[inline(always)]
        |lane, t| evaluate(&curvature(lane), t),
        low,
        high,
    )
    .0;
    let turns = lane_roots::sign_changes::<6>(
        #[inline(always)]
        |lane, t| {
            evaluate(&[term(lane, 0), term(lane, 1), term(lane, 2), term(lane, 3), term(lane, 4), term(lane, 5)], t)
        },
        &ends_around(&inflections, low, high),
        5,
    );
    let (roots, inside) = lane_roots::sign_changes::<7>(
        #[inline(always)]
        |lane, t| level_along(&lines.get(lane), t),
        &ends_around(&turns.0, low, high),
        if lines.first_only { 1 } else { 6 },
    );
    lines.push_between(out, (&roots, inside & lanes), 0, |_| Segment::between((-FAR, 0), (FAR, 0)));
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
        let (low, high) = (span.enter.distance, span.exit.distance);
        let roots = sign_changes(|t| level_along(line, t), &turning_points(&sextic(line), low, high), low, high);
        span.alternate(false, &roots, 0, |segment| out.push(segment));
    }

    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        push_segments(lines, out);
    }

    #[inline(always)]
    fn normal(&self, point: DVec3, _face: u32) -> DVec3 {
        level(point).1
    }
}
