//! One prepared shape, used in many places that differ only by a shift.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::cover::{Cell, Cover, Facets};
use crate::packet::{Packet, Window};
use crate::{Bounds, Layers, Ray, Segment, Shape};

/// A shape moved without turning. It is a quarter of the size of a [`super::Placed`], and quicker, since directions and
/// distances stay as they are.
#[derive(Clone)]
pub struct Shifted {
    shape: Arc<dyn Shape>,
    shift: DVec3,
}

impl Shifted {
    /// `shape`, moved by `shift`.
    pub fn new(shape: Arc<dyn Shape>, shift: DVec3) -> Self {
        Self { shape, shift }
    }
}

impl Shape for Shifted {
    fn bounds(&self) -> Bounds {
        let Bounds { min, max } = self.shape.bounds();
        Bounds { min: min + self.shift, max: max + self.shift }
    }

    fn intersect(&self, ray: &Ray, out: &mut Vec<Segment>) {
        self.shape.intersect(&Ray { origin: ray.origin - self.shift, ..*ray }, out);
    }

    fn intersect_packet(&self, packet: &Packet, window: &Window, out: &mut Layers) {
        let mut local = packet.clone();
        local.set_origins(|lane| packet.ray(lane).origin - self.shift);
        self.shape.intersect_packet(&local, window, out);
    }

    fn cover(&self, cell: &Cell, facets: &mut Facets) -> Cover {
        self.shape.cover(&Cell { center: cell.center - self.shift, ..*cell }, facets)
    }

    fn normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.shape.normal(point - self.shift, face)
    }

    fn shading_normal(&self, point: DVec3, face: u32) -> DVec3 {
        self.shape.shading_normal(point - self.shift, face)
    }

    fn uv(&self, point: DVec3, face: u32) -> DVec2 {
        self.shape.uv(point - self.shift, face)
    }
}
