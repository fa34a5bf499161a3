//! `arb8`: a polyhedron of eight points.

mod form;
mod shape;

use glam::DVec3;

use self::form::{FACES, Form};
use super::{Arbn, ArbnPlane};
use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::kinds::*;
use crate::measure::Lump;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing};
use crate::shapes::Convex;
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError, TOLERANCE, wire};

fields! {
    /// A polyhedron of eight points. Repeating points gives arb4 to arb7.
    struct Arb8: stored {
        /// Eight points: four around one face, then the four opposite them.
        points: Corners,
    }
}

/// The corner that goes into each of the eight points, for an arb4 to an arb8.
const SLOTS: [[usize; 8]; 5] = [
    [0, 1, 2, 0, 3, 3, 3, 3],
    [0, 1, 2, 3, 4, 4, 4, 4],
    [0, 1, 2, 3, 4, 4, 5, 5],
    [0, 1, 2, 3, 4, 5, 6, 4],
    [0, 1, 2, 3, 4, 5, 6, 7],
];

impl Arb8 {
    /// From four to eight corners, in MGED's order.
    fn of_corners(corners: &[DVec3]) -> Self {
        Self { points: SLOTS[corners.len() - 4].map(|corner| corners[corner]) }
    }

    /// The points, with each that is within the tolerance of an earlier one moved onto that.
    fn snapped(&self) -> [DVec3; 8] {
        let mut points = self.points;
        for index in 1..8 {
            let is_near = |earlier: &&DVec3| earlier.distance_squared(points[index]) < TOLERANCE * TOLERANCE;
            points[index] = *points[..index].iter().find(is_near).unwrap_or(&points[index]);
        }
        points
    }
}

impl Primitive for Arb8 {
    const MADE_AS: &[&str] = &["arb4", "arb5", "arb6", "arb7", "arb8", "rpp"];
    const TYPED_AS: &[&str] = &["arb4", "arb5", "arb6", "arb7", "arb8"];

    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        match Form::of(self, warnings)? {
            Form::Convex { planes, points, flat } => Ok(Some(Box::new(shape::prepare(planes, points, flat)))),
            Form::Hull(planes) => Ok(Some(Box::new(Convex::new(planes, Bounds::of_points(self.points))))),
            Form::Faceted(bot) => bot.prepare(resources, warnings),
        }
    }

    fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
        match Form::of(self, &mut Vec::new())? {
            Form::Faceted(bot) => bot.tessellate(resources, fineness, warnings),
            Form::Convex { points, flat: true, .. } => {
                Ok(Faceting::polygons(FACES.map(|face| face.map(|slot| points[slot]).to_vec())))
            }
            Form::Convex { planes, .. } | Form::Hull(planes) => {
                let planes = planes.iter().map(|plane| ArbnPlane { normal: plane.normal, distance: plane.offset });
                Arbn { planes: planes.collect() }.tessellate(resources, fineness, warnings)
            }
        }
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::hexahedron(self.points))
    }

    fn measure(&self, resources: &dyn Resources) -> Option<Measures> {
        match Form::of(self, &mut Vec::new()).ok()? {
            Form::Faceted(bot) => bot.measure(resources),
            Form::Convex { points, flat: true, .. } => {
                let halves = FACES.map(|face| face.map(|slot| points[slot])).map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
                let whole = Lump::of_triangles(halves.into_iter().flatten());
                Lump { volume: whole.volume.abs(), ..whole }.known()
            }
            Form::Convex { planes, .. } | Form::Hull(planes) => {
                let planes = planes.iter().map(|plane| ArbnPlane { normal: plane.normal, distance: plane.offset });
                Arbn { planes: planes.collect() }.measure(resources)
            }
        }
    }

    fn prototype(word: &str, ruler: &Ruler) -> Option<Self> {
        let face = |x: i32| [[x, -2, -2], [x, 2, -2], [x, 2, 2], [x, -2, 2]];
        let quarters = match word {
            "arb4" => vec![[2, -2, -2], [2, 2, -2], [2, 2, 2], [2, 2, 2], [-2, 2, -2]],
            "arb5" => [&face(2)[..], &[[-2, 0, 0]]].concat(),
            "arb6" => [&face(2)[..], &[[-2, 0, -2], [-2, 0, 2]]].concat(),
            "arb7" => vec![[2, -2, -1], [2, 2, -1], [2, 2, 3], [2, -2, 1], [-2, -2, -1], [-2, 2, -1], [-2, 2, 1]],
            _ => [face(2), face(-2)].concat(),
        };
        let corners: Vec<DVec3> = quarters.iter().map(|corner| 0.25 * DVec3::from(corner.map(f64::from))).collect();
        Some(Self::of_corners(&corners).placed(ruler))
    }

    fn typed(word: &str, ask: &mut Answers) -> Asked<Self> {
        let count = word.strip_prefix("arb").and_then(|count| count.parse().ok()).unwrap_or(8);
        Ok(Self::of_corners(&ask.repeat(count, |ask, at| ask.vector(&format!("point {}", at + 1)))?))
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        // Repeated points are left out only where the numbers of the rest are the usual ones.
        let (points, mut corners) = (self.snapped(), Vec::new());
        points.iter().for_each(|point| corners.extend((!corners.contains(point)).then_some(*point)));
        let is_usual = |slots: &[usize; 8]| slots.iter().map(|&slot| corners.get(slot)).eq(points.iter().map(Some));
        let usual = SLOTS.iter().chain(&[[0, 1, 2, 2, 3, 3, 3, 3]]).any(is_usual);
        let shown = if usual { &corners[..] } else { &self.points };
        listing(format!("ARB{}", shown.len()), lines(shown, |at, &point| format!("{} {}", at + 1, f.vector(point))), "")
    }
}
