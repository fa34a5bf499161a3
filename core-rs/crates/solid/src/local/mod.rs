//! Shapes that are simplest in coordinates of their own. [`Framed`] carries rays there and normals back, so each is
//! right under any rotation, scale, shear or mirror.

pub mod cells;
pub mod implicit;
mod line;
mod lines;
pub mod march;
pub mod quadric;
pub mod ring;

use glam::{DAffine3, DVec2, DVec3};
use multiversion::multiversion;

pub use line::{Line, append, pair_up, push_hit};
pub use lines::Lines;

use crate::cover::{Cell, Cover, Facets};
use crate::packet::{LANES, Packet, Vectors, Window};
use crate::{Bounds, Layers, Prepared, Ray, Segment, Shape, SolidError, TOLERANCE};

/// A shape in its own coordinates.
pub trait LocalShape: Send + Sync + 'static {
    /// The greatest `direction`·P over the shape, or a little more.
    fn reach(&self, direction: DVec3) -> f64;

    /// As [`Shape::intersect`]. The line's origin is near the shape.
    fn intersect(&self, line: &Line, out: &mut Vec<Segment>);

    /// As [`Shape::intersect_packet`].
    fn intersect_lines(&self, lines: &Lines, out: &mut Layers) {
        lines.push_each(self, lines.lanes, out);
    }

    /// As [`Shape::cover`].
    fn cover(&self, _cell: &Cell, _facets: &mut Facets) -> Cover {
        Cover::Unknown
    }

    /// As [`Shape::normal`].
    fn normal(&self, point: DVec3, face: u32) -> DVec3;

    /// As [`Shape::shading_normal`].
    #[inline(always)]
    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.normal(point, face)
    }

    /// As [`Shape::shading_normals`]. It vectorizes if the normal has no branches, and is always inlined.
    #[inline(always)]
    fn shading_normals(&self, points: &Vectors, surfaces: &[u64; LANES]) -> Vectors {
        Vectors::from_fn(
            #[inline(always)]
            |lane| self.shading_normal(points.get(lane), surfaces[lane] as u32),
        )
    }

    /// As [`Shape::uv`]; by default, longitude and latitude about the origin.
    fn uv(&self, point: DVec3) -> DVec2 {
        crate::shape::spherical_uv(point)
    }

    /// Places the shape in the model.
    fn prepared(self, to_model: DAffine3) -> Prepared
    where
        Self: Sized,
    {
        Ok(Some(Box::new(Framed::new(self, to_model)?)))
    }
}

/// A local shape and where it lies in the model.
pub struct Framed<S> {
    shape: S,
    to_local: DAffine3,
    bounds: Bounds,
}

impl<S: LocalShape> Framed<S> {
    pub fn new(shape: S, to_model: DAffine3) -> Result<Self, SolidError> {
        let (to_local, rows) = (to_model.inverse(), to_model.matrix3.transpose());
        require(to_model.is_finite() && to_local.is_finite(), "its axes are flat or not finite")?;
        let reach = |sign: f64| DVec3::from_array(DVec3::AXES.map(|axis| sign * shape.reach(rows * axis * sign)));
        let bounds = Bounds { min: to_model.translation + reach(-1.0), max: to_model.translation + reach(1.0) };
        require(bounds.is_finite(), "its size is not finite")?;
        Ok(Self { shape, to_local, bounds: bounds.padded(1e-9) })
    }
}

impl<S: LocalShape> Shape for Framed<S> {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    #[inline]
    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        // Polynomials lose digits quickly with the distance of the origin.
        let shift = (self.bounds.center() - ray.origin).dot(ray.direction);
        let origin = self.to_local.transform_point3(ray.at(shift));
        let first = out.len();
        self.shape.intersect(&Line { origin, direction: self.to_local.transform_vector3(ray.direction) }, out);
        for segment in &mut out[first..] {
            segment.enter.distance += shift;
            segment.exit.distance += shift;
        }
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        lines::trace(&self.shape, &self.to_local, &self.bounds, packet, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.shape.cover(&cell.transformed(&self.to_local), facets)
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.to_local.matrix3.transpose() * self.shape.normal(self.to_local.transform_point3(point), face)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.to_local.matrix3.transpose() * self.shape.shading_normal(self.to_local.transform_point3(point), face)
    }

    fn shading_normals(&self, points: &Vectors, surfaces: &[u64; LANES]) -> Vectors {
        normals(self, points, surfaces)
    }

    fn uv(&self, point: DVec3, _face: u32) -> DVec2 {
        self.shape.uv(self.to_local.transform_point3(point)).clamp(DVec2::ZERO, DVec2::ONE)
    }
}

#[multiversion(targets("x86_64+avx512vl+avx512dq", "x86_64+avx2"))]
fn normals<S: LocalShape>(framed: &Framed<S>, points: &Vectors, surfaces: &[u64; LANES]) -> Vectors {
    let DAffine3 { matrix3, translation } = framed.to_local;
    let local = Vectors::from_fn(
        #[inline(always)]
        |lane| matrix3 * points.get(lane) + translation,
    );
    let (normals, back) = (framed.shape.shading_normals(&local, surfaces), matrix3.transpose());
    Vectors::from_fn(
        #[inline(always)]
        |lane| back * normals.get(lane),
    )
}

/// The greatest `direction`·P over a box.
pub fn box_reach(bounds: Bounds, direction: DVec3) -> f64 {
    (bounds.min * direction).max(bounds.max * direction).element_sum()
}

/// The greatest `direction`·P over the unit circle from +x counter-clockwise through `angle`.
pub fn arc_reach(direction: DVec2, angle: f64) -> f64 {
    match direction.to_angle().rem_euclid(std::f64::consts::TAU) <= angle {
        true => direction.length(),
        false => direction.x.max(direction.dot(DVec2::from_angle(angle))),
    }
}

/// The share of a full turn from +x to `point`, about z.
pub fn turn(point: DVec3) -> f64 {
    (point.truncate().to_angle() / std::f64::consts::TAU).rem_euclid(1.0)
}

/// A right-handed frame of unit axes whose z is along `axis`.
pub fn frame_along(origin: DVec3, axis: DVec3) -> DAffine3 {
    let (x, y) = crate::wire::across(axis);
    DAffine3::from_cols(x, y, x.cross(y), origin)
}

/// Fails with `fault` unless a rule holds.
pub fn require(rule: bool, fault: &str) -> Result<(), SolidError> {
    if rule { Ok(()) } else { Err(SolidError::Invalid(fault.into())) }
}

/// Checks that each named length is positive and finite.
pub fn require_lengths(lengths: &[(&str, f64)]) -> Result<(), SolidError> {
    match lengths.iter().find(|(_, length)| !(*length > TOLERANCE * 1e-3 && length.is_finite())) {
        Some((name, length)) => Err(SolidError::Invalid(format!("its {name} must be positive, but is {length}"))),
        None => Ok(()),
    }
}

/// Checks that the named vectors have length and are square to each other, as nearly as BRL-CAD asks.
pub fn require_square(axes: &[(&str, DVec3)]) -> Result<(), SolidError> {
    for (index, &(name, axis)) in axes.iter().enumerate() {
        require_lengths(&[(name, axis.length())])?;
        if let Some((other, _)) = axes[..index].iter().find(|it| it.1.normalize().dot(axis.normalize()).abs() > 1e-3) {
            return Err(SolidError::Invalid(format!("its {other} and {name} are not perpendicular")));
        }
    }
    Ok(())
}
