//! From pixels to rays.

use billet_solid::Ray;
use billet_solid::packet::Packet;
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

    /// Millimetres across a pixel at `distance`.
    pub fn pixel_size(&self, distance: f64) -> f64 {
        if self.camera.perspective > 0.0 { self.pitch * distance } else { self.pitch }
    }
}
