//! Primitives as triangles: what [`crate::Primitive::tessellate`] gives, and the sweeps that most types are made by.

mod sweeps;

use std::f64::consts::TAU;

pub use billet_brep::{Fineness, Tessellation};
use glam::{DAffine3, DVec2, DVec3};

pub(crate) use self::sweeps::{lathe, prism, tube};
use crate::SolidError;
use crate::shapes::Plane;

/// The most sides that a circle gets.
const MAX_SIDES: usize = 1 << 16;
/// The most vertices that a swept solid gets.
const MAX_VERTICES: usize = 10_000_000;

/// A primitive as triangles, or why it has none.
pub type Faceted = Result<Faceting, SolidError>;

/// What a primitive is made of, for a mesher.
#[derive(Clone, Debug)]
pub enum Faceting {
    /// Closed meshes that face outwards.
    Solids {
        /// Their union is the solid…
        parts: Vec<Tessellation>,
        /// …less these.
        hollows: Vec<Tessellation>,
    },
    /// Triangles that bound a solid, but may be wound either way, share no vertices, or leave gaps.
    Loose(Tessellation),
    /// Triangles in the middle of walls, and the thickness of each.
    Plates(Tessellation, Vec<f64>),
    /// A surface with no thickness.
    Sheet,
    /// Everything behind a plane.
    Half(Plane),
    /// It has no triangles of its own, and its surface is to be found with rays.
    Traced,
}

impl Faceting {
    /// The union of closed meshes.
    pub fn union(parts: Vec<Tessellation>) -> Self {
        Self::Solids { parts, hollows: Vec::new() }
    }

    /// Polygons that are flat and convex.
    pub(crate) fn polygons(polygons: impl IntoIterator<Item = Vec<DVec3>>) -> Self {
        let mut mesh = Tessellation::default();
        for polygon in polygons {
            let first = mesh.vertices.len() as u32;
            mesh.triangles.extend((2..polygon.len() as u32).map(|last| [first, first + last - 1, first + last]));
            mesh.vertices.extend(polygon);
        }
        Self::Loose(mesh)
    }
}

impl From<Tessellation> for Faceting {
    fn from(mesh: Tessellation) -> Self {
        Self::union(vec![mesh])
    }
}

/// The volume that closed triangles enclose; negative if they face inwards.
pub fn volume(vertices: &[DVec3], triangles: &[[u32; 3]]) -> f64 {
    let Some(origin) = triangles.first().map(|face| vertices[face[0] as usize]) else { return 0.0 };
    let corners = triangles.iter().map(|face| face.map(|corner| vertices[corner as usize] - origin));
    corners.map(|[a, b, c]| a.dot(b.cross(c))).sum::<f64>() / 6.0
}

/// Turns over a closed mesh that is inside out.
pub(crate) fn outwards(mut mesh: Tessellation) -> Tessellation {
    if volume(&mesh.vertices, &mesh.triangles) < 0.0 {
        mesh.triangles.iter_mut().for_each(|face| face.swap(1, 2));
    }
    mesh
}

/// For a surface that curves both ways, each of which may use half of the chord.
pub(crate) fn halved(fineness: Fineness) -> Fineness {
    Fineness { chord: 0.5 * fineness.chord, ..fineness }
}

/// The sides of a circle. They come in few sizes, so that the two faces of a thin wall mostly get the same.
pub(crate) fn sides(radius: f64, Fineness { chord, angle }: Fineness) -> usize {
    let needed = TAU / angle.min(2.0 * (1.0 - chord / radius).max(0.0).acos()) - 1e-9;
    let sizes = (1..).flat_map(|power| [4 << power, 6 << power]);
    sizes.into_iter().find(|&count| count as f64 >= needed || count > MAX_SIDES).unwrap_or(MAX_SIDES)
}

/// Refuses a mesh that would not fit in memory.
pub(crate) fn allow(vertices: usize) -> Result<(), SolidError> {
    let fault = || SolidError::Unsupported(format!("it needs over {MAX_VERTICES} vertices at this tolerance"));
    if vertices > MAX_VERTICES { Err(fault()) } else { Ok(()) }
}

/// The unit vector at a share of a turn, exact on the axes.
pub(crate) fn spoke(share: f64) -> DVec2 {
    DVec2::from_angle(TAU * share).map(|part| if part.abs() < 1e-15 { 0.0 } else { part })
}

/// The corners of the ellipse with semi-axes `u` and `v`.
pub(crate) fn ellipse(center: DVec2, [u, v]: [DVec2; 2], fineness: Fineness) -> Vec<DVec2> {
    let count = sides(u.length().max(v.length()), fineness);
    (0..count).map(|step| spoke(step as f64 / count as f64)).map(|at| center + u * at.x + v * at.y).collect()
}

/// The semi-axes of an ellipse. Those of a circle depend only on its plane, so that equal circles get equal corners.
pub(crate) fn settled([u, v]: [DVec3; 2]) -> [DVec3; 2] {
    let (radius, axis) = (u.length(), u.cross(v).normalize());
    if !((v.length() - radius).abs() < 1e-6 * radius && u.dot(v).abs() < 1e-6 * radius * radius) {
        return [u, v];
    }
    let across = if axis.x.abs() < 0.77 { DVec3::X } else { DVec3::Y };
    let first = across.reject_from_normalized(axis).normalize() * radius;
    [first, axis.cross(first)]
}

/// Points of a curve for parameters from 0 to 1, both included. `frame` takes its (x, 0, y) to millimetres.
pub(crate) fn sampled(curve: impl Fn(f64) -> DVec2, frame: DAffine3, fineness: Fineness) -> Vec<DVec2> {
    let wide = if frame.x_axis.length() >= frame.y_axis.length() { frame.x_axis } else { frame.y_axis };
    let place = |at: f64| wide * curve(at).x + frame.z_axis * curve(at).y;
    let (mut points, mut from, mut ends) = (vec![curve(0.0)], 0.0, vec![1.0]);
    while let Some(&to) = ends.last() {
        let (start, end) = (place(from), place(to));
        let strays = |share: f64| {
            let point = place(from + share * (to - from));
            let turn = (point - start).cross(end - point).length().atan2((point - start).dot(end - point));
            (point - start).cross((end - start).normalize_or(DVec3::X)).length() > 0.9 * fineness.chord
                || turn > 0.5 * fineness.angle + 1e-9
        };
        if to - from > 1.0 / 4096.0 && [0.25, 0.5, 0.75].into_iter().any(strays) {
            ends.push(0.5 * (from + to));
        } else {
            points.push(curve(to));
            from = to;
            ends.pop();
        }
    }
    points
}
