//! Which faces of a boundary pass through a cell.

use billet_brep::{Frame, Surface};
use glam::{DMat3, DVec2, DVec3};

use super::face::TrimmedFace;
use super::{BoundaryShape, Piece, Skin};
use crate::Bounds;
use crate::cover::{Cell, Cover, Facets};
use crate::lane_math::angle;

/// More pieces than this in a cell are reported as one surface that turns every way.
const MOST_FACETS: usize = 128;

impl BoundaryShape {
    /// See [`crate::Shape::cover`].
    pub(super) fn cover_of(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        let margin = if let Skin::Plate { thickness, .. } = self.skin { thickness } else { 0.0 };
        let (near, mut crossed, first) = (cell.bounds().padded(margin), false, facets.list.len());
        let cell = if margin > 0.0 { &Cell::of(near) } else { cell };
        let meets = |bounds: &Bounds| near.meets(bounds);
        for piece in self.bvh.leaves(meets).flatten().map(|number| &self.pieces[number]) {
            let before = facets.list.len();
            if !(meets(&piece.bounds) && self.faces[piece.face as usize].crosses(piece, cell, facets)) {
                facets.list.truncate(before);
                continue;
            }
            crossed = true;
            if !facets.wanted || facets.list.len() - first >= MOST_FACETS {
                return facets.add(DVec3::ONE, 0.0, 1.0);
            }
        }
        match (crossed, self.skin) {
            // How much of a ray a plate takes depends on the ray, so it is never a plane with a plain inside.
            (true, Skin::Plate { .. }) => {
                facets.list[first..].iter_mut().for_each(|facet| facet.turn += 0.1);
                Cover::Crossed
            }
            (true, _) => Cover::Crossed,
            (false, Skin::Solid) => Cover::Clear,
            (false, _) => Cover::Outside,
        }
    }
}

impl TrimmedFace {
    /// Whether one of its pieces may pass through a cell.
    fn crosses(&self, piece: &Piece, cell: &Cell, facets: &mut Facets) -> bool {
        if let Some(patch) = self.patches.get(piece.patch as usize) {
            let found = patch.reaches(&self.chart, &self.trim, cell.center, &cell.axes);
            return found.map(|(normal, turn)| facets.add(cell.slope(normal), 0.0, turn)).is_some();
        }
        let seen_from = |frame: &Frame, scale: f64| {
            cell.seen_from(frame.origin, &(DMat3::from_cols(frame.x, frame.y, frame.z).transpose() * scale))
        };
        match self.chart.surface {
            Surface::Plane(ref frame) => {
                let local = seen_from(frame, 1.0);
                let Bounds { min, max } = local.bounds();
                local.below(DVec3::Z, 0.0, facets) == Cover::Crossed
                    && self.trim.touches(min.truncate(), max.truncate())
            }
            Surface::Cylinder { ref frame, radius } => {
                let local = seen_from(frame, 1.0);
                local.in_cone(radius, 0.0, facets) == Cover::Crossed && self.has_around(&local, heights(&local))
            }
            // The face may be on either nappe.
            Surface::Cone { ref frame, radius, slope } => {
                let local = seen_from(frame, 1.0);
                let one_nappe = heights(&local).filter(|ends| ends.iter().all(|z| radius + slope * z > 0.0));
                match local.in_cone(radius, slope, facets) {
                    Cover::Outside => local.in_cone(-radius, -slope, facets) == Cover::Crossed,
                    cover => cover == Cover::Crossed && self.has_around(&local, one_nappe),
                }
            }
            Surface::Sphere { ref frame, radius } => {
                let local = seen_from(frame, radius.recip());
                local.in_ball(facets) == Cover::Crossed && self.has_around(&local, latitudes(&local, 0.0, 1.0))
            }
            Surface::Torus { ref frame, major, minor } => {
                let local = seen_from(frame, 1.0);
                local.in_ring(major, minor, facets) == Cover::Crossed
                    && self.has_around(&local, latitudes(&local, major, minor))
            }
            _ => facets.add(DVec3::ONE, 0.0, 1.0) == Cover::Crossed,
        }
    }

    /// Whether a face about z may have some of the angles of a cell in its frame, with v in `range` if that is known.
    fn has_around(&self, cell: &Cell, range: Option<[f64; 2]>) -> bool {
        let outwards = cell.center.with_z(0.0).normalize_or(DVec3::X);
        let (aside, least) = (cell.reach(DVec3::Z.cross(outwards)), cell.center.dot(outwards) - cell.reach(outwards));
        let Some([low, high]) = range.filter(|_| aside < least) else { return true };
        let (angle, spread) = (angle(outwards.truncate()), aside / least + 1e-9);
        self.trim.touches(DVec2::new(angle - spread, low), DVec2::new(angle + spread, high))
    }
}

fn heights(cell: &Cell) -> Option<[f64; 2]> {
    Some([cell.bounds().min.z, cell.bounds().max.z])
}

/// The angles around a tube about z that its surface may have within a cell, unless they are far apart.
fn latitudes(cell: &Cell, major: f64, minor: f64) -> Option<[f64; 2]> {
    let (offset, radius) = (DVec2::new(cell.center.truncate().length() - major, cell.center.z), cell.radius());
    let spread = 1.05 * radius / minor + 1e-9;
    (radius < 0.5 * minor).then(|| [angle(offset) - spread, angle(offset) + spread])
}
