//! `extrude`: a sketch swept along a line.

use glam::{DAffine3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::sketch::{Profile, Sketch};
use crate::codec::stored_as;
use crate::local::{Line, LocalShape, pair_up, push_hit, require};
use crate::wire;
use crate::{Matrix, Polyline, Prepared, Primitive, Resources, Segment, SolidError};

/// A sketch swept along a line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Extrude {
    /// Where the origin of the sketch goes.
    pub base: DVec3,
    /// The sweep, which may lean.
    pub height: DVec3,
    /// Where a unit of the sketch's x goes.
    pub u: DVec3,
    /// Where a unit of the sketch's y goes.
    pub v: DVec3,
    /// The name of the sketch.
    pub sketch: String,
    /// Stored bytes with no meaning.
    #[serde(skip)]
    pub unused: u32,
}

stored_as!(Extrude: base, height, u, v, unused, sketch);

impl Primitive for Extrude {
    fn transform(&mut self, matrix: &Matrix) {
        self.base = matrix.point(self.base);
        self.height = matrix.vector(self.height);
        self.u = matrix.vector(self.u);
        self.v = matrix.vector(self.v);
    }

    fn prepare(&self, resources: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        let mut outline = Sketch::load(&self.sketch, resources)?;
        outline.keep_loops();
        require(!outline.0.is_empty(), &format!("its sketch \"{}\" has no closed loop", self.sketch))?;
        Prism(Profile::new(&outline.0)).prepared(self.frame())
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let outline = Sketch::load(&self.sketch, resources)?;
        let mut lines = outline.wireframe();
        lines.extend(wire::placed(lines.clone(), |point| point + DVec3::Z));
        lines.extend(outline.corners().iter().map(|corner| vec![corner.extend(0.0), corner.extend(1.0)]));
        Ok(wire::placed(lines, |point| self.frame().transform_point3(point)))
    }
}

impl Extrude {
    fn frame(&self) -> DAffine3 {
        DAffine3::from_cols(self.u, self.v, self.height, self.base)
    }
}

/// The faces below this are the pieces of the profile.
const END: u32 = u32::MAX;

/// A profile drawn from z = 0 to 1.
struct Prism(Profile);

impl LocalShape for Prism {
    fn reach(&self, direction: DVec3) -> f64 {
        self.0.reach(direction.truncate()) + direction.z.max(0.0)
    }

    fn intersect(&self, line: &Line, out: &mut Vec<Segment>) {
        let (span, first, origin) = (line.slab(2, 0.0, 1.0, END), out.len(), line.origin.truncate());
        if !span.exists() {
            return;
        }
        // A line along z is taken as drifting so slowly that it meets the walls far beyond the ends.
        let speed = line.direction.truncate().length().max(1e-100);
        let heading = if speed > 1e-100 { line.direction.truncate() / speed } else { DVec2::X };
        let form = heading.perp().extend(-heading.perp_dot(origin));
        self.0.cross(form, |point, piece| push_hit(out, (point - origin).dot(heading) / speed, piece));
        pair_up(out, first, span);
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.0.pieces.get(face as usize).map_or(DVec3::Z, |piece| piece.tangent(point.truncate()).perp().extend(0.0))
    }

    fn uv(&self, point: DVec3) -> DVec2 {
        ((point - self.0.bounds().min) / self.0.bounds().size()).truncate()
    }
}
