//! One module for each type of primitive, and the table that makes [`Solid`] of them.

mod annot;
mod arb8;
mod arbn;
mod ars;
mod bot;
mod brep;
mod bspline;
mod cline;
mod constraint;
mod data_source;
mod datum;
mod dsp;
mod ebm;
mod ehy;
mod ell;
mod epa;
mod eto;
mod extrude;
mod grip;
mod half;
mod hrt;
mod hyp;
mod joint;
mod material;
mod metaball;
mod nmg;
mod part;
mod pipe;
mod pnts;
mod revolve;
mod rhc;
mod rpc;
mod script;
mod sketch;
mod submodel;
mod superell;
mod tgc;
mod tor;
mod vol;

pub use annot::*;
pub use arb8::*;
pub use arbn::*;
pub use ars::*;
pub use bot::*;
pub use brep::*;
pub use bspline::*;
pub use cline::*;
pub use constraint::*;
pub use data_source::*;
pub use datum::*;
pub use dsp::*;
pub use ebm::*;
pub use ehy::*;
pub use ell::*;
pub use epa::*;
pub use eto::*;
pub use extrude::*;
pub use grip::*;
pub use half::*;
pub use hrt::*;
pub use hyp::*;
pub use joint::*;
pub use material::*;
pub use metaball::*;
pub use nmg::*;
pub use part::*;
pub use pipe::*;
pub use pnts::*;
pub use revolve::*;
pub use rhc::*;
pub use rpc::*;
pub use script::*;
pub use sketch::*;
pub use submodel::*;
pub use superell::*;
pub use tgc::*;
pub use tor::*;
pub use vol::*;

use serde::{Deserialize, Serialize};

use crate::{Matrix, Polyline, Prepared, Primitive, Resources, SolidError};

macro_rules! solids {
    ($($minor:literal $name:literal $variant:ident($parameters:ty),)*) => {
        /// Any v5 geometry record but a combination. To serde it is the type's fields and a `type`.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "type")]
        pub enum Solid {
            $(#[doc = concat!("Type `", $name, "`.")] #[serde(rename = $name)] $variant($parameters),)*
        }

        impl Solid {
            /// The minor type and name of every variant.
            pub const TYPES: &[(u8, &str)] = &[$(($minor, $name)),*];

            /// Reads the body of an object of major type 1.
            pub fn decode(minor: u8, body: &[u8]) -> Result<Self, SolidError> {
                match minor {
                    $($minor => Primitive::decode(body).map(Self::$variant),)*
                    _ => Err(SolidError::Unsupported(format!("{minor} is not a known type of solid"))),
                }
            }

            /// The minor type that it is stored as.
            pub fn minor(&self) -> u8 {
                match self { $(Self::$variant(_) => $minor,)* }
            }

            /// BRL-CAD's name for the type.
            pub fn type_name(&self) -> &'static str {
                match self { $(Self::$variant(_) => $name,)* }
            }

            /// See [`Primitive::encode`].
            pub fn encode(&self) -> Vec<u8> {
                match self { $(Self::$variant(solid) => solid.encode(),)* }
            }

            /// See [`Primitive::transform`].
            pub fn transform(&mut self, matrix: &Matrix) {
                if *matrix != Matrix::IDENTITY {
                    match self { $(Self::$variant(solid) => solid.transform(matrix),)* }
                }
            }

            /// See [`Primitive::can_store`].
            pub fn can_store(&self, matrix: &Matrix) -> bool {
                *matrix == Matrix::IDENTITY || match self { $(Self::$variant(solid) => solid.can_store(matrix),)* }
            }

            /// See [`Primitive::prepare`].
            pub fn prepare(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
                match self { $(Self::$variant(solid) => solid.prepare(resources, warnings),)* }
            }

            /// See [`Primitive::wireframe`].
            pub fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
                match self { $(Self::$variant(solid) => solid.wireframe(resources),)* }
            }

            /// See [`Primitive::nominal_box`].
            pub fn nominal_box(&self) -> Option<crate::Bounds> {
                match self { $(Self::$variant(solid) => solid.nominal_box(),)* }
            }

            /// See [`Primitive::has_scalar_lengths`].
            pub fn has_scalar_lengths(&self) -> bool {
                match self { $(Self::$variant(solid) => solid.has_scalar_lengths(),)* }
            }
        }
    };
}

solids! {
    1 "tor" Tor(Tor),
    2 "tgc" Tgc(Tgc),
    3 "ell" Ell(Ell),
    4 "arb8" Arb8(Arb8),
    5 "ars" Ars(Ars),
    6 "half" Half(Half),
    7 "rec" Rec(Tgc),
    9 "bspline" Bspline(Bspline),
    10 "sph" Sph(Ell),
    11 "nmg" Nmg(Nmg),
    12 "ebm" Ebm(Ebm),
    13 "vol" Vol(Vol),
    14 "arbn" Arbn(Arbn),
    15 "pipe" Pipe(Pipe),
    16 "part" Part(Part),
    17 "rpc" Rpc(Rpc),
    18 "rhc" Rhc(Rhc),
    19 "epa" Epa(Epa),
    20 "ehy" Ehy(Ehy),
    21 "eto" Eto(Eto),
    22 "grip" Grip(Grip),
    23 "joint" Joint(Joint),
    25 "dsp" Dsp(Dsp),
    26 "sketch" Sketch(Sketch),
    27 "extrude" Extrude(Extrude),
    28 "submodel" Submodel(Submodel),
    29 "cline" Cline(Cline),
    30 "bot" Bot(Bot),
    35 "superell" Superell(Superell),
    36 "metaball" Metaball(Metaball),
    37 "brep" Brep(Brep),
    38 "hyp" Hyp(Hyp),
    39 "constraint" Constraint(Constraint),
    40 "revolve" Revolve(Revolve),
    41 "pnts" Pnts(Pnts),
    42 "annot" Annot(Annot),
    43 "hrt" Hrt(Hrt),
    44 "datum" Datum(Datum),
    45 "script" Script(Script),
    46 "material" Material(Material),
}
