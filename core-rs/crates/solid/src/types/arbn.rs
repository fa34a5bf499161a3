//! `arbn`: a convex polyhedron bounded by any number of planes.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::codec::stored_as;
use crate::local::require;
use crate::shapes::{Convex, Plane};
use crate::wire;
use crate::{Bounds, Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

/// A convex polyhedron bounded by any number of planes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Arbn {
    /// The faces, which must enclose a finite volume.
    pub planes: Vec<ArbnPlane>,
}

stored_as!(Arbn: planes);

/// A face of an arbn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ArbnPlane {
    /// The outward unit normal.
    pub normal: DVec3,
    /// The distance of the plane from the origin, along `normal`.
    pub distance: f64,
}

stored_as!(ArbnPlane: normal, distance);

impl Primitive for Arbn {
    fn transform(&mut self, matrix: &Matrix) {
        for plane in &mut self.planes {
            (plane.normal, plane.distance) = matrix.plane(plane.normal, plane.distance);
        }
    }

    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let (planes, polygons) = self.faces()?;
        Ok(Some(Box::new(Convex::new(planes, Bounds::of_points(polygons.into_iter().flatten())))))
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(self.faces()?.1.into_iter().map(wire::closed).collect())
    }
}

impl Arbn {
    /// The planes with unit normals, and the polygons of those that touch the solid.
    fn faces(&self) -> Result<(Vec<Plane>, Vec<Vec<DVec3>>), SolidError> {
        let unit = |plane: &ArbnPlane| Plane {
            normal: plane.normal.normalize(),
            offset: plane.distance / plane.normal.length(),
        };
        let planes: Vec<Plane> = self.planes.iter().map(unit).collect();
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
    // The slack keeps a face that lies in a repeat of its own plane.
    let slack = 1e-14 * (size + center.length());
    for plane in planes {
        let height = |point: DVec3| plane.normal.dot(point) - plane.offset - slack;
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
