//! Boundary solids, as CAD programs make them: faces of exact surfaces, bounded by edges of exact curves.
//!
//! A [`Boundary`] is plain data in millimetres, which every CAD reader fills in alike. It has no curves in parameter
//! space, since many files have none and others have wrong ones: a [`Chart`] finds where the edges lie on a surface.

mod assembly;
mod bezier;
mod boundary;
mod chart;
mod curve;
mod iso;
mod nurbs;
mod outline;
mod parts;
mod patch;
mod recognize;
mod sew;
mod surface;
mod tessellate;
mod transform;
mod trim;

pub use assembly::{Assembly, Body, Geometry, Instance, Material, Product, children_first};
pub use boundary::{Boundary, Coedge, Edge, Face};
pub use chart::Chart;
pub use curve::Curve;
pub use nurbs::{Knots, MAX_DEGREE, NurbsCurve, NurbsSurface};
pub use outline::{Outline, Station, Track};
pub use patch::{Bundle, Patch, Root, Roots};
pub use surface::{Frame, Jet, Surface};
pub use tessellate::{Fineness, Measures, Tessellation};
pub use trim::{Site, Trim, Verdict};
