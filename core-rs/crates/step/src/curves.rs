//! Curves.

use std::sync::Arc;

use billet_base::Result;
use billet_brep::{Curve, NurbsCurve};
use glam::DVec3;

use crate::space::Space;
use crate::splines::CURVES;
use crate::value::{Entity, Value};

/// How many curves and surfaces may be defined one by another.
pub const DEEPEST: u32 = 16;

const KINDS: [&str; 9] = [
    CURVES[0],
    CURVES[1],
    CURVES[2],
    CURVES[3],
    "SURFACE_CURVE",
    "TRIMMED_CURVE",
    "COMPOSITE_CURVE",
    "PCURVE",
    "POLYLINE",
];

/// A curve with the parameters of its start and its end, which may be infinite, and may fall.
pub struct Stretch {
    pub curve: Curve,
    pub range: [f64; 2],
}

impl Stretch {
    fn whole(curve: Curve) -> Self {
        Self { range: curve.domain(), curve }
    }

    pub fn rises(&self) -> bool {
        self.range[0] <= self.range[1]
    }

    /// The same, backwards unless `same_sense`.
    fn directed(mut self, same_sense: bool) -> Self {
        if !same_sense {
            self.range.reverse();
        }
        self
    }
}

impl Space {
    pub fn curve(&self, entity: Entity, depth: u32) -> Result<Stretch> {
        if depth > DEEPEST {
            return Err(entity.fault("is defined by itself"));
        }
        let built = |curve: std::result::Result<NurbsCurve, String>| {
            curve.map(Curve::from).map_err(|why| entity.fault(format_args!("cannot be built: {why}")))
        };
        let kind = entity.kind(&KINDS);
        Ok(Stretch::whole(match &*kind {
            "LINE" => {
                let [origin, direction] = entity.own("LINE", 1)?;
                Curve::Line { origin: self.point(origin)?, direction: self.vector(direction)? }
            }
            "CIRCLE" | "ELLIPSE" | "HYPERBOLA" | "PARABOLA" => self.conic(entity, &kind)?,
            "POLYLINE" => {
                let points = entity.own::<1>("POLYLINE", 1)?[0].items()?.map(|point| self.point(point));
                let points = points.collect::<Result<Vec<_>>>()?;
                entity.spend(points.len())?;
                built(NurbsCurve::polyline(&points))?
            }
            "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {
                let [in_space, on_surfaces] = entity.own("SURFACE_CURVE", 1)?;
                let chosen = in_space.given().or(on_surfaces.items()?.next()).unwrap_or(in_space);
                return self.curve(chosen.entity()?, depth + 1);
            }
            "TRIMMED_CURVE" => return self.trimmed(entity, depth),
            "PCURVE" | "BOUNDED_PCURVE" => return self.on_surface(entity, depth),
            "COMPOSITE_CURVE" | "COMPOSITE_CURVE_ON_SURFACE" | "BOUNDARY_CURVE" | "OUTER_BOUNDARY_CURVE" => {
                let parts = self.segments(entity, depth)?;
                built(NurbsCurve::joined(parts.iter().map(|part| (&part.curve, part.range))))?
            }
            kind if CURVES.contains(&kind) => self.spline_curve(entity, kind)?.into(),
            _ => return Err(entity.fault("is a kind of curve that is not supported")),
        }))
    }

    fn conic(&self, entity: Entity, kind: &str) -> Result<Curve> {
        let [position, first] = entity.own(kind, 1)?;
        let frame = self.frame(position.entity()?)?;
        let second = if matches!(kind, "CIRCLE" | "PARABOLA") { first } else { entity.own::<1>(kind, 3)?[0] };
        let axis =
            |way: DVec3, size: Value| self.radius(size).map(|size| way * self.scale * (size / self.units.length()));
        let (center, x, y) = (frame.origin, axis(frame.x, first)?, axis(frame.y, second)?);
        Ok(match kind {
            "HYPERBOLA" => Curve::Hyperbola { center, x, y },
            "PARABOLA" => Curve::Parabola { apex: center, x, y: y * 2.0 },
            _ => Curve::Ellipse { center, x, y },
        })
    }

    fn trimmed(&self, entity: Entity, depth: u32) -> Result<Stretch> {
        let [basis, start, end, agrees] = entity.own("TRIMMED_CURVE", 1)?;
        let basis = self.curve(basis.entity()?, depth + 1)?;
        let (forward, curve) = (basis.rises() != agrees.is_false(), basis.curve);
        // Writers disagree on the units of parameters, and never on points.
        let parameter = |trim: Value| match trim.items()?.find(|way| way.is_reference()) {
            Some(point) => Ok(curve.closest(self.point(point)?)),
            None => {
                let value = trim.items()?.next().ok_or_else(|| entity.fault("has no end"))?.number()?;
                Ok(if matches!(curve, Curve::Ellipse { .. }) { value * self.units.angle } else { value })
            }
        };
        let range: [Result<f64>; 2] = [start, end].map(parameter);
        let [from, to] = range;
        Ok(Stretch { range: curve.range_from(from?, to?, forward), curve })
    }

    /// The parts of a composite curve, each with ends.
    pub fn segments(&self, entity: Entity, depth: u32) -> Result<Vec<Stretch>> {
        let segments = entity.own::<1>("COMPOSITE_CURVE", 1)?[0].entities()?;
        entity.spend(64 * segments.len())?;
        let read = |segment: Entity| {
            let [_, same_sense, parent] = segment.own("COMPOSITE_CURVE_SEGMENT", 0)?;
            let part = self.curve(parent.entity()?, depth + 1)?.directed(!same_sense.is_false());
            if (part.range[1] - part.range[0]).is_finite() { Ok(part) } else { Err(segment.fault("has no end")) }
        };
        segments.into_iter().map(read).collect()
    }

    fn on_surface(&self, entity: Entity, depth: u32) -> Result<Stretch> {
        let [surface, definition] = entity.own("PCURVE", 1)?;
        let surface = self.surface(surface.entity()?, depth + 1)?.0;
        let item = definition.entity()?.own::<2>("REPRESENTATION", 0)?[1].items()?.next();
        let flat = Self { scale: self.parameter_units(&surface).extend(0.0), ..*self };
        let Stretch { curve, range } =
            flat.curve(item.ok_or_else(|| entity.fault("has no curve"))?.entity()?, depth + 1)?;
        let Stretch { curve, range } = match curve {
            Curve::Line { .. } if !(range[1] - range[0]).is_finite() => {
                return Err(entity.fault("has no end, and no curve in space"));
            }
            Curve::Line { .. } => {
                let ends = NurbsCurve::polyline(&range.map(|t| curve.point(t)));
                Stretch::whole(ends.map_err(|why| entity.fault(why))?.into())
            }
            curve => Stretch { curve, range },
        };
        Ok(Stretch { curve: Curve::OnSurface(Arc::new((surface, curve))), range })
    }
}
