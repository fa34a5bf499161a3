//! `tor`: a torus.

mod shape;

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::facets::{Faceted, Faceting, Fineness, ellipse, halved, lathe};
use crate::fields::kinds::*;
use crate::local::require;
use crate::measure::Lump;
use crate::mged::{Answers, Asked, Figures, Listing, listing};
use crate::{Bounds, Measures, Polyline, Prepared, Primitive, Resources, Shape, SolidError, wire};

fields! {
    /// A torus.
    struct Tor: stored {
        /// The centre of the ring.
        center: Point ["V", "the vertex"],
        /// The direction of the axis.
        normal: Direction ["H", "vector N"] = DVec3::X,
        /// From the axis to the middle of the tube.
        major_radius: Length ["r_a", "radius 1, of the ring"] = 0.4,
        /// The radius of the tube.
        minor_radius: Positive<Length> ["r_h", "radius 2, of the tube"] = 0.1,
    }
}

impl Primitive for Tor {
    fn prepare(&self, _: &dyn Resources, _: &mut Vec<String>) -> Prepared {
        Ok(Some(Box::new(shape::prepare(self)?)))
    }

    fn view_box(&self) -> Option<Bounds> {
        shape::prepare(self).ok().map(|shape| Shape::bounds(&shape))
    }

    fn tessellate(&self, _: &dyn Resources, fineness: Fineness, _: &mut Vec<String>) -> Faceted {
        let axes = DVec2::AXES.map(|axis| axis * self.minor_radius);
        let profile = ellipse(DVec2::X * self.major_radius, axes, halved(fineness));
        lathe(&[profile], crate::local::frame_along(self.center, self.normal), TAU, halved(fineness))
            .map(Faceting::union)
    }

    fn wireframe(&self, _: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
        Ok(wire::ring(self.center, self.normal, self.major_radius, [self.minor_radius, 0.0], [0.0, self.minor_radius]))
    }

    fn measure(&self, _: &dyn Resources) -> Option<Measures> {
        // A tube that is wider than the ring is cut off at the axis, and keeps this much of each half turn.
        let (ring, tube) = (self.major_radius, self.minor_radius);
        let (kept, chord) = (PI - (ring / tube).min(1.0).acos(), (tube * tube - ring * ring).max(0.0).sqrt());
        let volume = TAU * (ring * (tube * tube * kept + ring * chord) + chord.powi(3) / 1.5);
        Lump { volume, area: 2.0 * TAU * tube * (ring * kept + chord), centroid: self.center }.known()
    }

    fn typed(_: &str, ask: &mut Answers) -> Asked<Self> {
        let tor = Self::asked(&[], "", ask)?;
        require(tor.minor_radius < tor.major_radius, "radius 2 must be less than radius 1")?;
        Ok(tor)
    }

    fn describe(&self, _: &str, f: &Figures) -> Listing {
        let (normal, ring, tube) = (self.normal.normalize_or_zero(), self.major_radius, self.minor_radius);
        let a = wire::across_as_brlcad(normal).0;
        let vectors = [self.center, normal, a, normal.cross(a), a * (ring - tube), a * (ring + tube)];
        let [v, n, a, b, inner, outer] = vectors.map(|vector| f.vector(vector));
        let brief = format!("V {v}, r1={} (A), r2={} (H)\nN={n}", f.length(ring), f.length(tube));
        let rest = format!("A={a}\nB={b}\nvector to inner edge = {inner}\nvector to outer edge = {outer}");
        listing("torus (TOR)", brief, rest)
    }
}
