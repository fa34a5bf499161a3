//! `arbn`: a convex polyhedron bounded by any number of planes.

use glam::DVec3;

use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::kinds::*;
use crate::local::require;
use crate::measure::Lump;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing};
use crate::shapes::{Convex, Plane};
use crate::{Bounds, Matrix, Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A convex polyhedron bounded by any number of planes.
    struct Arbn: stored {
        /// The faces, which must enclose a finite volume.
        planes: List<ArbnPlane> ["", "plane"],
    }
}

fields! {
    /// A face of an arbn.
    struct ArbnPlane: stored {
        /// The outward unit normal.
        normal: Positive<Triple> ["", "the normal of #"],
        /// The distance of the plane from the origin, along `normal`.
        distance: Distance ["", "the distance of #"],
    }
}

impl Primitive for Arbn {
    const MADE_AS: &[&str] = &["arbn"];

    fn transform(&mut self, matrix: &Matrix) {
        for plane in &mut self.planes {
            (plane.normal, plane.distance) = matrix.plane(plane.normal, plane.distance);
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (planes, polygons) = self.faces()?;
        Ok(Some(Box::new(Convex::new(planes, Bounds::of_points(polygons.into_iter().flatten())))))
    }

    fn tessellate(&self, _: &dyn Resources, _: Fineness, _: &mut Vec<String>) -> Faceted {
        // Each face works out its own corners, so those of neighbours differ by rounding.
        let (mut corners, mut polygons) = (Vec::<DVec3>::new(), self.faces()?.1);
        for point in polygons.iter_mut().flatten() {
            match corners.iter().find(|corner| corner.distance_squared(*point) < 1e-12) {
                Some(&corner) => *point = corner,
                None => corners.push(*point),
            }
        }
        Ok(Faceting::polygons(polygons))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(self.faces()?.1.into_iter().map(wire::closed).collect())
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let fan = |points: Vec<DVec3>| (2..points.len()).map(move |last| [points[0], points[last - 1], points[last]]);
        Lump::of_triangles(self.faces().ok()?.1.into_iter().flat_map(fan)).known()
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let axes = DVec3::AXES.into_iter().chain([DVec3::splat((1.0_f64 / 3.0).sqrt())]);
        let plane = |normal: DVec3| ArbnPlane { normal, distance: 0.5 * ruler.size + normal.dot(ruler.center) };
        Some(Self { planes: axes.flat_map(|axis| [axis, 0.0 - axis]).map(plane).collect() })
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let mut arbn = Self::asked(&[], "", ask)?;
        for ArbnPlane { normal, distance } in &mut arbn.planes {
            (*normal, *distance) = (*normal / normal.length(), *distance / normal.length());
        }
        Ok(arbn)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let plane = |at, it: &ArbnPlane| format!("{at}: {} {}", Figures::MM.vector(it.normal), f.length(it.distance));
        listing(format!("arbn bounded by {} planes", self.planes.len()), "", lines(&self.planes, plane))
    }
}

impl Arbn {
    /// The different planes with unit normals, and the polygons of those that touch the solid.
    fn faces(&self) -> Result<(Vec<Plane>, Vec<Vec<DVec3>>), SolidError> {
        let unit = |plane: &ArbnPlane| Plane {
            normal: plane.normal.normalize(),
            offset: plane.distance / plane.normal.length(),
        };
        let mut planes: Vec<Plane> = Vec::new();
        for plane in self.planes.iter().map(unit) {
            let near = 1e-12 * plane.offset.abs().max(1.0);
            let repeats =
                |it: &Plane| it.normal.distance(plane.normal) < 1e-12 && (it.offset - plane.offset).abs() < near;
            planes.extend((!planes.iter().any(repeats)).then_some(plane));
        }
        require(
            planes.iter().all(|plane| plane.normal.is_finite() && plane.offset.is_finite()),
            "one of its planes has no normal",
        )?;
        let polygons = |center: DVec3, size: f64| -> Vec<Vec<DVec3>> {
            (0..planes.len())
                .map(|index| polygon(&planes, index, center, size))
                .filter(|points| points.len() >= 3)
                .collect()
        };
        let huge = 1e5 * planes.iter().map(|plane| plane.offset.abs()).fold(1.0, f64::max);
        let rough = Bounds::of_points(polygons(DVec3::ZERO, huge).into_iter().flatten());
        require(
            rough.is_finite() && rough.min.abs().max(rough.max.abs()).length() < 0.5 * huge,
            "its planes do not enclose a finite volume",
        )?;
        // Cutting down a huge square costs digits, so do it again from one that just fits.
        let polygons = polygons(rough.center(), rough.size().length());
        require(!polygons.is_empty(), "its planes do not enclose a finite volume")?;
        Ok((planes, polygons))
    }
}

/// What the other planes leave of a square in plane `index` that reaches `size` each way from near `center`.
fn polygon(planes: &[Plane], index: usize, center: DVec3, size: f64) -> Vec<DVec3> {
    let Plane { normal, offset } = planes[index];
    let ((u, v), center) = (wire::across(normal), center + normal * (offset - normal.dot(center)));
    let mut points = [u + v, v - u, -u - v, u - v].map(|corner| center + corner * size).to_vec();
    for plane in planes[..index].iter().chain(&planes[index + 1..]) {
        let height = |point: DVec3| plane.normal.dot(point) - plane.offset;
        let mut kept = Vec::with_capacity(points.len() + 1);
        for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
            let (a, b) = (height(from), height(to));
            kept.extend((a <= 0.0).then_some(from));
            kept.extend(((a <= 0.0) != (b <= 0.0)).then(|| from.lerp(to, a / (a - b))));
        }
        points = kept;
    }
    points
}
