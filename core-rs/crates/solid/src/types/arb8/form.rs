//! Which solid the eight points of an arb stand for.

use glam::DVec3;

use super::Arb8;
use crate::local::require;
use crate::packet::{greater, lesser};
use crate::shapes::Plane;
use crate::types::Bot;
use crate::{Bounds, SolidError, TOLERANCE};

/// All wound the same way. The first three usable points of a face fix its plane.
pub const FACES: [[usize; 4]; 6] = [[3, 2, 1, 0], [4, 5, 6, 7], [4, 7, 3, 0], [2, 6, 5, 1], [1, 5, 4, 0], [7, 6, 2, 3]];

pub enum Form {
    /// The space behind the planes of its faces, from which the points stray by rounding at most; not at all if `flat`.
    Convex { planes: Vec<Plane>, points: [DVec3; 8], flat: bool },
    /// Its points are out of order, and these planes enclose them.
    Hull(Vec<Plane>),
    /// It is concave or twisted.
    Faceted(Box<Bot>),
}

impl Form {
    pub fn of(arb: &Arb8, warnings: &mut Vec<String>) -> Result<Self, SolidError> {
        let (points, mut planes) = (arb.snapped(), Vec::with_capacity(6));
        let (middle, size) = (points.iter().sum::<DVec3>() / 8.0, Bounds::of_points(points).size().length());
        // How many planes each point is on, and how many it is near.
        let (mut convex, mut deepest, mut on, mut near) = (true, 0.0_f64, [0; 8], [0; 8]);
        for face in FACES {
            let Some(plane) = plane_of(face.map(|slot| points[slot]), middle) else { continue };
            let heights = points.map(|point| plane.normal.dot(point) - plane.offset);
            let depth = heights.iter().fold(0.0, |depth, &height| greater(depth, -height));
            let slack = rounding(size, depth);
            for (slot, &height) in heights.iter().enumerate() {
                convex &= height <= slack;
                on[slot] += u8::from(height.abs() < 1e-4);
                near[slot] += u8::from(height.abs() <= slack);
            }
            convex &= face.iter().all(|&slot| heights[slot] >= -slack);
            deepest = greater(deepest, depth);
            planes.push(plane);
        }
        require(size.is_finite(), "its size is not finite")?;
        if planes.len() < 4 {
            return Err(SolidError::Invalid(format!("it has {} faces, and needs 4 to 6", planes.len())));
        }
        require(deepest > 1e-9, "its points lie in one plane")?;
        match convex && near.iter().all(|&count| count >= 3) {
            true => Ok(Self::Convex { planes, points, flat: on.iter().all(|&count| count >= 3) }),
            false => Ok(Self::irregular(points, planes.len(), size, warnings)),
        }
    }

    fn irregular(points: [DVec3; 8], face_count: usize, size: f64, warnings: &mut Vec<String>) -> Self {
        let (mut vertices, mut twist, mut crossed) = (Vec::new(), 0.0_f64, false);
        for corners @ [a, b, c, d] in FACES.map(|face| face.map(|slot| points[slot])) {
            let turns = [[d, a, b], [a, b, c], [b, c, d], [c, d, a]].map(|[p, q, r]| (q - p).cross(r - q));
            // The diagonals of a bow tie may be parallel.
            let area = Some((c - a).cross(d - b)).filter(|area| area.length() > 1e-12 * size * size);
            let normal = area.unwrap_or(turns[0]).normalize_or_zero();
            let reflex = turns.map(|turn| turn.dot(normal) < -1e-12 * size * size);
            let gap = 2.0 * normal.dot(b - a).abs();
            (twist, crossed) = (twist.max(gap), crossed || reflex.iter().filter(|&&it| it).count() > 1);
            match reflex {
                [false, false, false, false] if gap > TOLERANCE => {
                    let middle = 0.25 * ((a + c) + (b + d));
                    vertices.extend((0..4).flat_map(|side| [corners[side], corners[(side + 1) % 4], middle]));
                }
                [_, false, _, false] => vertices.extend([a, b, c, a, c, d]),
                _ => vertices.extend([b, c, d, b, d, a]),
            }
        }
        let (hull, is_twisted) = (hull(points, TOLERANCE.max(1e-5 * size)), twist > TOLERANCE);
        let is_corner =
            |point: DVec3| hull.iter().filter(|it| it.offset - it.normal.dot(point) < 1e-4 * size).count() >= 3;
        if hull.len() >= 4 && (crossed || is_twisted && hull.len() <= face_count && points.into_iter().all(is_corner)) {
            warnings.push("its points are not in order around its faces; it counts as their convex hull".into());
            return Self::Hull(hull);
        }
        if is_twisted {
            warnings
                .push(format!("a face is twisted by {twist:.4} mm; it counts as triangles that meet at its middle"));
        }
        let faces = (0..vertices.len() as u32).step_by(3).map(|first| [first, first + 1, first + 2]).collect();
        Self::Faceted(Box::new(Bot { vertices, faces, ..Bot::default() }))
    }
}

/// How far a point may stray from the plane of a face that has `depth` of the solid behind it. Many real models were
/// typed in to a few digits, or kept in single precision.
fn rounding(size: f64, depth: f64) -> f64 {
    greater(TOLERANCE, lesser(1e-3 * size, 0.03 * depth))
}

/// The planes of the convex hull.
fn hull(points: [DVec3; 8], slack: f64) -> Vec<Plane> {
    let (middle, mut planes, mut faces) = (points.iter().sum::<DVec3>() / 8.0, Vec::new(), Vec::new());
    for plane in triples(8).filter_map(|[a, b, c]| plane_of([a, b, c, c].map(|slot| points[slot]), middle)) {
        let heights = points.map(|point| plane.normal.dot(point) - plane.offset);
        let face = heights.map(|height| height >= -slack);
        if heights.iter().all(|&height| height <= slack) && !faces.contains(&face) {
            faces.push(face);
            planes.push(plane);
        }
    }
    planes
}

/// Each way to pick three of `count` things.
pub fn triples(count: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..count).flat_map(move |i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])))
}

/// The direction of a face's first edge, and its unit normal by the right-hand rule; none if it has no area.
pub fn first_axes([first, rest @ ..]: [DVec3; 4]) -> Option<(DVec3, DVec3)> {
    let mut edges = rest.into_iter().filter_map(|point| (point - first).try_normalize());
    let along = edges.next()?;
    Some((along, edges.map(|edge| along.cross(edge)).find(|normal| normal.length() > 1e-9)?.normalize()))
}

fn plane_of(corners: [DVec3; 4], inside: DVec3) -> Option<Plane> {
    let (first, (_, normal)) = (corners[0], first_axes(corners)?);
    let normal = if normal.dot(inside - first) > 0.0 { -normal } else { normal };
    Some(Plane { normal, offset: normal.dot(first) })
}
