//! From pixels to rays.

use billet_solid::packet::Packet;
use billet_solid::{Bounds, Ray};
use glam::{DVec2, DVec3};
use serde::Deserialize;
use ts_rs::TS;

/// A view, in model space.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Camera {
    /// Where the rays start: a point in perspective, else the middle of a plane.
    #[ts(as = "[f64; 3]")]
    pub eye: DVec3,
    /// The unit vector to the right of the picture.
    #[ts(as = "[f64; 3]")]
    pub right: DVec3,
    /// The unit vector to the top of the picture.
    #[ts(as = "[f64; 3]")]
    pub up: DVec3,
    /// The width of the view, in millimetres.
    pub size: f64,
    /// The angle across the picture in degrees, or 0 for parallel rays.
    pub perspective: f64,
}

impl Camera {
    /// The unit vector from the scene towards the eye.
    pub(crate) fn back(&self) -> DVec3 {
        self.right.cross(self.up)
    }
}

/// A camera for a picture of some size.
pub(crate) struct Lens {
    camera: Camera,
    forward: DVec3,
    middle: DVec2,
    /// Millimetres across a pixel; in perspective, at a distance of 1.
    pitch: f64,
    /// Rays straight ahead, which parallel rays only have to move.
    ahead: Packet,
}

/// Where a box is in the picture.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// Around it, in the lens's pixels.
    low: DVec2,
    high: DVec2,
    /// How far ahead of the eye it starts.
    pub depth: f64,
}

impl Outline {
    /// Whether it reaches into the pixels from `low` to `high`.
    #[inline(always)]
    pub fn covers(&self, low: DVec2, high: DVec2) -> bool {
        (self.low.x <= high.x) & (self.high.x >= low.x) & (self.low.y <= high.y) & (self.high.y >= low.y)
    }
}

impl Lens {
    pub fn new(camera: Camera, width: usize, height: usize) -> Self {
        let across =
            if camera.perspective > 0.0 { 2.0 * (camera.perspective.to_radians() / 2.0).tan() } else { camera.size };
        Self {
            camera,
            forward: -camera.back(),
            ahead: Packet::from_fn(|_| Ray { origin: camera.eye, direction: -camera.back() }),
            middle: DVec2::new(width as f64, height as f64) / 2.0,
            pitch: across / width as f64,
        }
    }

    /// The rays through some pixels, counted from the bottom left. As in BRL-CAD, a pixel's ray is at its bottom left.
    #[inline(always)]
    pub fn packet(&self, pixel: impl Fn(usize) -> DVec2) -> Packet {
        let offset = |lane: usize| {
            let flat = (pixel(lane) - self.middle) * self.pitch;
            self.camera.right * flat.x + self.camera.up * flat.y
        };
        if self.camera.perspective > 0.0 {
            return Packet::from_fn(|lane| Ray {
                origin: self.camera.eye,
                direction: (self.forward + offset(lane)).normalize(),
            });
        }
        let mut packet = self.ahead.clone();
        packet.set_origins(|lane| self.camera.eye + offset(lane));
        packet
    }

    /// The outline of a box. One that is infinite, or reaches behind a perspective eye, covers every pixel.
    #[inline]
    pub fn outline(&self, bounds: &Bounds) -> Outline {
        let all = Outline { low: DVec2::NEG_INFINITY, high: DVec2::INFINITY, depth: f64::NEG_INFINITY };
        if !bounds.is_finite() {
            return all;
        }
        let (offset, half) = (bounds.center() - self.camera.eye, 0.5 * bounds.size());
        let axes = [self.camera.right, self.camera.up, self.forward];
        let middle = DVec3::from_array(axes.map(|axis| axis.dot(offset)));
        // The margin is for rounding, which far from the origin may come to more than a pixel.
        let reach = DVec3::from_array(axes.map(|axis| axis.abs().dot(half)))
            + 1e-12 * (bounds.center().abs() + half + self.camera.eye.abs()).max_element();
        let (near, far) = (middle - reach, middle + reach);
        let (low, high) = match (near.truncate(), far.truncate()) {
            corners if self.camera.perspective <= 0.0 => corners,
            _ if near.z <= 0.0 => return all,
            (low, high) => ((low / near.z).min(low / far.z), (high / near.z).max(high / far.z)),
        };
        Outline { low: low / self.pitch + self.middle, high: high / self.pitch + self.middle, depth: near.z }
    }

    /// Millimetres across a pixel at `distance`.
    pub fn pixel_size(&self, distance: f64) -> f64 {
        if self.camera.perspective > 0.0 { self.pitch * distance } else { self.pitch }
    }
}
