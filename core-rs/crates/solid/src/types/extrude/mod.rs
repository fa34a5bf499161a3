//! `extrude`: a sketch swept along a line.

mod prism;

use glam::{DAffine3, DVec3};

use self::prism::Prism;
use super::sketch::{Flat, Profile, Sketch};
use crate::facets::{Faceted, Faceting, Fineness, prism};
use crate::fields::kinds::*;
use crate::local::{LocalShape, require};
use crate::measure::Lump;
use crate::mged::{Figures, Listing, listing};
use crate::{Measures, Polyline, Prepared, Primitive, Resources, SolidError, wire};

fields! {
    /// A sketch swept along a line.
    struct Extrude: stored {
        /// Where the origin of the sketch goes.
        base: Point ["V", "the vertex"],
        /// The sweep, which may lean.
        height: Vector ["H", "vector H"] = DVec3::Z,
        /// Where a unit of the sketch's x goes.
        u: Axis ["A", "vector A"] = DVec3::X,
        /// Where a unit of the sketch's y goes.
        v: Axis ["B", "vector B"] = DVec3::Y,
        /// Stored bytes with no meaning.
        unused (skip): Hidden<u32>,
        /// The name of the sketch.
        sketch: Text ["S | sk_name", "the name of the sketch"],
    }
}

impl Primitive for Extrude {
    fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
        let mut outline = Sketch::load(&self.sketch, resources)?;
        let closed = outline.keep_loops();
        require(!outline.0.is_empty(), &format!("its sketch \"{}\" has no closed loop", self.sketch))?;
        if !closed {
            warnings.push(format!("its sketch \"{}\" has curves that do not close; they are left out", self.sketch));
        }
        Prism(Profile::new(&outline.0)).prepared(self.frame())
    }

    fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let mut outline = Sketch::load(&self.sketch, resources)?;
        outline.keep_loops();
        if outline.flat().is_none() {
            return Ok(Faceting::Traced);
        }
        let plane = DAffine3::from_cols(self.u, DVec3::ZERO, self.v, self.base);
        Ok(Faceting::union(prism(&outline.polygons(plane, fineness), self.frame())))
    }

    fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        let outline = Sketch::load(&self.sketch, resources)?;
        let mut lines = outline.wireframe();
        lines.extend(wire::placed(lines.clone(), |point| point + DVec3::Z));
        lines.extend(outline.corners().iter().map(|corner| vec![corner.extend(0.0), corner.extend(1.0)]));
        Ok(wire::placed(lines, |point| self.frame().transform_point3(point)))
    }

    fn measure(&self, resources: &dyn Resources) -> Option<Measures> {
        let mut outline = Sketch::load(&self.sketch, resources).ok()?;
        outline.keep_loops();
        let (frame, across, Flat { area, centroid, rim }) = (self.frame(), self.u.cross(self.v), outline.flat()?);
        let wall: f64 =
            rim.iter().map(|step| frame.transform_vector3(step.extend(0.0)).cross(self.height).length()).sum();
        let (volume, centroid) = (area * across.dot(self.height).abs(), frame.transform_point3(centroid.extend(0.5)));
        Lump { volume, area: 2.0 * area * across.length() + wall, centroid }.known()
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let [base, h, u, v] = [self.base, self.height, self.u, self.v].map(|vector| f.spaced(vector));
        let brief = format!("V = {base}\nH = {h}\nu_dir = {u}\nv_dir = {v}");
        listing("2D extrude (EXTRUDE)", brief, format!("sketch name: {}", self.sketch))
    }
}

impl Extrude {
    fn frame(&self) -> DAffine3 {
        DAffine3::from_cols(self.u, self.v, self.height, self.base)
    }
}
