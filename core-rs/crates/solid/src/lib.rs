//! BRL-CAD's primitives. Each type is one module under [`types`]: its [`fields`], v5 codec, validity, ray
//! intersection, wireframe, measures, and what [`mged`]'s commands say of it. [`Solid`] is the table of them all.
//!
//! All lengths are millimetres. A [`Primitive`] is plain data; preparing it gives a [`Shape`], which rays can hit.

// A loop over the lanes of a packet indexes many arrays alike.
#![allow(clippy::needless_range_loop)]

mod beam;
mod bounds;
pub mod bvh;
pub mod codec;
pub mod cover;
pub mod facets;
pub mod fields;
mod key_text;
mod lane_math;
mod lane_roots;
mod layers;
mod local;
mod matrix;
mod measure;
pub mod mged;
pub mod packet;
pub mod polygon;
mod polynomial;
mod primitive;
pub mod roots;
mod shape;
pub mod shapes;
mod trailer;
pub mod types;
mod wire;

pub use beam::Beam;
pub use bounds::Bounds;
pub use key_text::Spelling;
pub use layers::{Layer, Layers, Need};
pub use matrix::Matrix;
pub use measure::Measures;
pub use primitive::{Polyline, Prepared, Primitive, Resources, SolidError};
pub use shape::{Hit, Ray, Segment, Shape};
pub use types::Solid;

/// Points closer than this many millimetres are the same point.
pub const TOLERANCE: f64 = 0.0005;
