//! Which faces of a boundary pass through a cell.

use billet_brep::{Frame, Surface};
use glam::{DMat3, DVec2, DVec3};

use super::face::TrimmedFace;
use super::{BoundaryShape, Piece, Skin};
use crate::Bounds;
use crate::cover::{Cell, Cover, Facets};

/// More pieces than this in a cell are reported as one surface that turns every way.
const MOST_FACETS: usize = 128;

impl BoundaryShape {
    /// See [`crate::Shape::cover`].
    pub(super) fn cover_of(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        let margin = if let Skin::Plate { thickness, .. } = self.skin { thickness } else { 0.0 };
        let (near, mut crossed, first) = (cell.bounds().padded(margin), false, facets.list.len());
        let cell = if margin > 0.0 { &Cell::of(near) } else { cell };
        let meets = |bounds: &Bounds| (bounds.min.cmple(near.max) & bounds.max.cmpge(near.min)).all();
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
        let cover = match self.chart.surface {
            Surface::Plane(ref frame) => {
                let local = seen_from(frame, 1.0);
                let Bounds { min, max } = local.bounds();
                return local.below(DVec3::Z, 0.0, facets) == Cover::Crossed
                    && self.trim.touches(min.truncate(), max.truncate());
            }
            Surface::Cylinder { ref frame, radius } => {
                let local = seen_from(frame, 1.0);
                return local.in_cone(radius, 0.0, facets) == Cover::Crossed && self.has_around(&local, radius);
            }
            // The face may be on either nappe.
            Surface::Cone { ref frame, radius, slope } => match seen_from(frame, 1.0).in_cone(radius, slope, facets) {
                Cover::Outside => seen_from(frame, 1.0).in_cone(-radius, -slope, facets),
                cover => cover,
            },
            Surface::Sphere { ref frame, radius } => seen_from(frame, radius.recip()).in_ball(facets),
            Surface::Torus { ref frame, major, minor } => seen_from(frame, 1.0).in_ring(major, minor, facets),
            _ => facets.add(DVec3::ONE, 0.0, 1.0),
        };
        cover == Cover::Crossed
    }

    /// Whether a cylinder's face may have some of the angles and heights of a cell in its frame.
    fn has_around(&self, cell: &Cell, radius: f64) -> bool {
        let (Bounds { min, max }, outwards) = (cell.bounds(), cell.center.with_z(0.0).normalize_or(DVec3::X));
        let sine = cell.reach(DVec3::Z.cross(outwards)) / radius;
        if sine > 0.5 || cell.reach(outwards) >= cell.center.dot(outwards) {
            return true;
        }
        let (angle, spread) = (outwards.y.atan2(outwards.x), 1.05 * sine);
        self.trim.touches(DVec2::new(angle - spread, min.z), DVec2::new(angle + spread, max.z))
    }
}
