//! Finds outlines, creases and the borders between regions, by comparing rays a pixel apart.

use billet_solid::packet::{LaneSet, Packet, Window};
use billet_trace::{Nearest, Part};
use glam::DVec2;

use crate::camera::Lens;
use crate::painter::Painter;

/// Normals that differ by more than about 25° make a crease.
const CREASE: f64 = 0.9;
/// A step out of the surface's plane, in pixels, that makes an outline.
const STEP: f64 = 1.5;

impl Painter<'_> {
    /// The lanes that lie on an edge, given their pixels, their rays and what those hit.
    pub(crate) fn edges(
        &mut self,
        lens: &Lens,
        pixel: impl Fn(usize) -> DVec2,
        packet: &Packet,
        (hits, window): &(Nearest, Window),
    ) -> LaneSet {
        let mut edges = LaneSet(0);
        for step in [DVec2::X, DVec2::Y] {
            let beside = lens.packet(|lane| pixel(lane) + step);
            let (others, other_window) = self.look(&beside, LaneSet::ALL, 0.0, [Part::WHOLE]);
            let differs = |lane: usize| {
                if hits.region(lane).is_none() || hits.region(lane) != others.region(lane) {
                    return hits.region(lane) != others.region(lane);
                }
                let (point, other_point) =
                    (packet.ray(lane).at(hits.distance[lane]), beside.ray(lane).at(others.distance[lane]));
                let normal = self.any_normal(point, hits, window, lane).normalize();
                let other_normal = self.any_normal(other_point, &others, &other_window, lane).normalize();
                normal.dot(other_normal).abs() < CREASE
                    || normal.dot(other_point - point).abs() > STEP * lens.pixel_size(hits.distance[lane])
            };
            edges.0 |= LaneSet::ALL.only(differs).0;
        }
        edges
    }
}
