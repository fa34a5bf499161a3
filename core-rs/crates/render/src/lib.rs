//! Shaded pictures of a scene, with BRL-CAD's lighting model.
//!
//! A [`LitScene`] holds each region's material and the lights. [`render`] sends a packet through every 4 × 4 pixels;
//! shadow, reflected and refracted rays stay in packets too (`painter`). Smoothing traces 16 more rays through each
//! pixel that differs from a neighbour.

mod camera;
mod edges;
mod light;
mod lighting;
mod lit_scene;
mod material;
mod microfacets;
mod noise;
mod onward;
mod painter;
mod parameters;
mod picture;
mod settings;
mod shaders;
mod shadow;
mod texture;
mod tile;

pub use camera::Camera;
pub use lit_scene::LitScene;
pub use picture::render;
pub use settings::{Edges, LightingModel, Settings};
pub use shaders::check_shader;
