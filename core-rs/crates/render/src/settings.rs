//! What a picture should show.

use glam::{DVec3, DVec4};
use serde::Deserialize;
use ts_rs::TS;

use crate::Camera;

/// How surfaces get their colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum LightingModel {
    /// Shaders, lights and shadows.
    Full,
    /// Grey, from the default light.
    Diffuse,
    /// The normal's components as red, green and blue.
    Normals,
    /// The texture coordinates as red and blue.
    Uv,
}

/// Whether outlines, creases and the borders between regions are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Edges {
    /// As dark lines over the shaded picture.
    Over,
    /// As lines alone, on the background.
    Only,
}

/// Everything about a picture but the scene.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// The view.
    pub camera: Camera,
    /// Red, green and blue, from 0 to 255.
    pub background: [u8; 3],
    /// The strength of the light that comes from the eye.
    pub ambient: f64,
    /// Rays through every pixel.
    pub samples: usize,
    /// Whether pixels that differ from a neighbour get 16 rays.
    pub smooth: bool,
    /// How surfaces get their colour.
    pub model: LightingModel,
    /// A unit normal N and a distance d: whatever has N·P > d is cut away.
    #[ts(as = "Option<[f64; 4]>")]
    pub cut: Option<DVec4>,
    /// Lines to draw.
    pub edges: Option<Edges>,
}

impl Settings {
    pub(crate) fn background_color(&self) -> DVec3 {
        DVec3::from_array(self.background.map(f64::from)) / 255.0
    }

    /// The part of the stretch `near..far` of a ray that the cutting plane leaves.
    #[inline]
    pub(crate) fn uncut(&self, ray: &billet_solid::Ray, near: f64, far: f64) -> (f64, f64) {
        let Some(plane) = self.cut else { return (near, far) };
        let (approach, gap) = (plane.truncate().dot(ray.direction), plane.w - plane.truncate().dot(ray.origin));
        match approach {
            0.0 => (near, if gap < 0.0 { f64::NEG_INFINITY } else { far }),
            ..0.0 => (near.max(gap / approach), far),
            _ => (near, far.min(gap / approach)),
        }
    }
}
