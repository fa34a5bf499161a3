//! One face of a boundary solid, ready for rays.

use billet_brep::{Chart, Outline, Patch, Root, Surface, Trim};
use glam::{DVec2, DVec3};

use super::settle::{Crossing, Crossings};
use super::{Piece, elementary};
use crate::{Bounds, Ray};

#[derive(Debug)]
pub(super) struct TrimmedFace {
    pub chart: Chart,
    pub trim: Trim,
    /// None for an elementary surface.
    pub patches: Vec<Patch>,
    pub flipped: bool,
    /// The widest band of doubt along its edges, in millimetres.
    pub doubt: f64,
    /// The tip of a cone, if the face reaches it.
    pub apex: Option<DVec3>,
    /// Around its edges, and around all of an elementary face.
    pub least_bounds: Bounds,
}

impl TrimmedFace {
    /// Gives the face and the boxes of its pieces. `doubts` and `edge_boxes` have an entry for each edge of the solid.
    pub fn new(outline: Outline, flipped: bool, doubts: &[f64], edge_boxes: &[Bounds]) -> (Self, Vec<Bounds>) {
        let edges = || outline.tracks().map(|track| track.coedge.edge as usize);
        let mut least_bounds = edges().fold(Bounds::EMPTY, |all, edge| all.union(edge_boxes[edge]));
        let doubt = edges().map(|edge| doubts[edge]).fold(1e-5, f64::max);
        let trim = Trim::new(&outline, flipped, |edge| doubts[edge as usize]);
        let pad = 2.0 * doubt + 1e-6 * least_bounds.size().max_element().max(0.0);
        let (mut chart, mut apex) = (outline.chart, None);
        chart.forget_seeds();
        let (patches, boxes) = if chart.surface.is_elementary() {
            let summits = elementary::summits(&chart.surface).into_iter().filter(|&at| {
                let verdict = trim.verdict(at);
                verdict.inside || verdict.doubt > 0.0
            });
            least_bounds = least_bounds.union(Bounds::of_points(summits.map(|at| chart.surface.point(at))));
            if let (Surface::Cone { .. }, Some(side)) = (&chart.surface, chart.poles[1].iter().position(|&pole| pole)) {
                let (tip, step) =
                    (DVec2::new(0.0, chart.domain[1][side]), DVec2::Y * if side == 0 { pad } else { -pad });
                let is_reached =
                    trim.touches(tip + step.min(step * 2.0), tip + step.max(step * 2.0) + DVec2::X * chart.span(0));
                apex = is_reached.then(|| chart.surface.point(tip));
                least_bounds = least_bounds.union(Bounds::of_points(apex));
            }
            (Vec::new(), vec![least_bounds.padded(pad)])
        } else {
            let patches = Patch::covering(&chart, &trim, pad).into_iter();
            patches.map(|(patch, [min, max])| (patch, Bounds { min, max }.padded(pad))).unzip()
        };
        (Self { chart, trim, patches, flipped, doubt, apex, least_bounds }, boxes)
    }

    /// Grows `bounds` to hold one of the face's pieces.
    pub fn grow(&self, piece: &Piece, bounds: &mut Bounds) {
        if let Some(patch) = self.patches.get(piece.patch as usize).filter(|_| bounds.union(piece.bounds) != *bounds) {
            let mut corners = [bounds.min, bounds.max];
            patch.grow(&self.chart, &self.trim, &mut corners);
            *bounds = Bounds { min: corners[0], max: corners[1] };
        }
    }

    /// Reports where a line meets the surface in and about one piece, trimmed or not. Says whether that is sure.
    #[inline(always)]
    pub fn roots(&self, piece: &Piece, ray: &Ray, mut found: impl FnMut(Root)) -> bool {
        match self.patches.get(piece.patch as usize) {
            Some(patch) => patch.cross(&self.chart, ray.origin, ray.direction, &mut found),
            None => {
                elementary::roots(&self.chart.surface, &piece.bounds, ray, found);
                self.apex.is_none_or(|apex| (apex - ray.origin).cross(ray.direction).length() > 2.0 * self.doubt)
            }
        }
    }

    /// Adds a line's crossings of the piece with the given number.
    #[inline(always)]
    pub fn cross(&self, piece: &Piece, number: u32, ray: &Ray, crossings: &mut Crossings) {
        let is_sure = self.roots(piece, ray, |Root { distance, at, front }| {
            let verdict = self.trim.verdict(at);
            crossings.doubt = crossings.doubt.max(verdict.doubt);
            if verdict.inside && !self.is_past_pole(at) {
                let crossing = Crossing { distance, piece: number, face: piece.face, front: front != self.flipped };
                crossings.add(crossing, !self.patches.is_empty());
            }
        });
        if !is_sure {
            crossings.doubt = crossings.doubt.max(self.doubt.max(1e-6 * piece.bounds.size().length()) as f32);
        }
    }

    /// Past a pole a surface goes on as its own mirror image, which no loop bounds.
    #[inline(always)]
    fn is_past_pole(&self, at: DVec2) -> bool {
        let Chart { poles, domain, .. } = &self.chart;
        (0..2).any(|axis| poles[axis][0] & (at[axis] < domain[axis][0]) | poles[axis][1] & (at[axis] > domain[axis][1]))
    }

    /// The unit normal at a point of one of its pieces.
    pub fn normal(&self, piece: &Piece, point: DVec3) -> DVec3 {
        let at = match (self.patches.get(piece.patch as usize), &self.chart.surface) {
            (_, Surface::Plane(frame)) => return frame.z,
            (Some(patch), _) => self.chart.descend(point, patch.middle()).0,
            (None, surface) => surface.closed_form_place(point).unwrap_or_default(),
        };
        self.chart.surface.normal(self.chart.wrapped(at))
    }
}
