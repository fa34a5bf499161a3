//! `pipe`: a tube or wire of straight runs and circular bends.

mod route;
mod shape;
mod stretch;
mod tubes;

use glam::DVec3;

use self::route::{annulus, route, view_box};
use self::shape::PipeShape;
use crate::facets::{Faceted, Fineness};
use crate::fields::kinds::*;
use crate::local::require;
use crate::measure::Lump;
use crate::mged::{Answers, Asked, Figures, Listing, Ruler, lines, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A tube or wire of straight runs and circular bends.
    struct Pipe: stored {
        /// The control points, from one end to the other.
        points: List<PipePoint, 2> ["", "point"],
    }
}

fields! {
    /// A control point of a pipe.
    struct PipePoint: stored {
        /// The corner that the bend cuts.
        position: Point ["", "#"],
        /// The bore; 0 is solid.
        inner_diameter (default): Length ["", "the inner diameter at #"],
        /// The outside diameter.
        outer_diameter: Length ["", "the outer diameter at #"],
        /// The radius of the centre line in the bend.
        bend_radius: Length ["", "the bend radius at #"],
    }
}

impl Primitive for Pipe {
    const MADE_AS: &[&str] = &["pipe"];

    fn prepare(&self, _: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(PipeShape::new(&route(&self.points, warnings)?)?)))
    }

    fn view_box(&self) -> Option<Bounds> {
        route(&self.points, &mut Vec::new()).ok().map(|route| view_box(&route))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        tubes::tessellate(&route(&self.points, &mut Vec::new())?, fineness)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        // A faulty pipe is shown by its control points, so that it can be mended.
        let Ok(route) = route(&self.points, &mut Vec::new()) else {
            return Ok(vec![self.points.iter().map(|point| point.position).collect()]);
        };
        Ok(route
            .iter()
            .flat_map(|(stretch, frame)| wire::placed(stretch.wireframe(), |point| frame.transform_point3(point)))
            .collect())
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        let mut overlaps = Vec::new();
        let lumps =
            route(&self.points, &mut overlaps).ok()?.into_iter().flat_map(|(stretch, frame)| stretch.lumps(frame));
        let [first, corners @ .., last] = &self.points[..] else { return None };
        let ends = [first, last].map(|end| Lump { area: annulus(end.radii()), ..Lump::default() });
        let is_smooth = corners.iter().all(|point| point.bend_radius >= point.radii()[0]);
        lumps.chain(ends).sum::<Lump>().known().filter(|_| overlaps.is_empty() && is_smooth)
    }

    fn prototype(_: &str, ruler: &Ruler) -> Option<Self> {
        let end = |z: f64| PipePoint {
            position: DVec3::Z * z,
            inner_diameter: 0.0625,
            outer_diameter: 0.25,
            bend_radius: 0.25,
        };
        Some(Self { points: vec![end(-0.5), end(0.5)] }.placed(ruler))
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let (pipe, mut overlaps) = (Self::asked(&[], "", ask)?, Vec::new());
        for (point, number) in pipe.points.iter().zip(1..) {
            let rule = |holds: bool, rule: &str| require(holds, &format!("at point {number}, {rule}"));
            rule(point.inner_diameter < point.outer_diameter, "the inner diameter must be less than the outer")?;
            rule(point.bend_radius >= point.radii()[0], "the bend radius must be at least half the outer diameter")?;
        }
        route(&pipe.points, &mut overlaps)?;
        require(overlaps.is_empty(), "the bends do not fit between the points")?;
        Ok(pipe)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let points = lines(&self.points, |at, point| {
            let [bend, outer, inner] =
                [point.bend_radius, point.outer_diameter, point.inner_diameter].map(|it| f.length(it));
            let bore = if point.inner_diameter > 0.0 { format!(", id  = {inner}") } else { String::new() };
            format!("{at} \tbend radius = {bend}  od={outer}{bore}\n  at={}", f.vector(point.position))
        });
        listing(format!("pipe with {} points", self.points.len()), "", points)
    }
}
