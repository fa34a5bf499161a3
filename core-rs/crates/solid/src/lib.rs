//! BRL-CAD's primitives. Each type is one module under [`types`]: its parameters, v5 codec, transformation, ray
//! intersection and wireframe. [`Solid`] is the table of them all.
//!
//! All lengths are millimetres. A [`Primitive`] is plain data; preparing it gives a [`Shape`], which rays can hit.

mod bounds;
mod matrix;
mod primitive;
mod shape;

pub use bounds::Bounds;
pub use matrix::Matrix;
pub use primitive::{Polyline, Primitive, Resources, SolidError};
pub use shape::{Hit, Ray, Segment, Shape};

/// Points closer than this many millimetres are the same point.
pub const TOLERANCE: f64 = 0.0005;
