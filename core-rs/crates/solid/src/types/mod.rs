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

use serde::{Deserialize, Serialize};

use crate::facets::{Faceted, Faceting, Fineness};
use crate::fields::{Field, Fields, Kind, Schema};
use crate::mged::{Answers, Asked, Figures, Ruler};
use crate::{Matrix, Measures, Polyline, Prepared, Primitive, Resources, SolidError};

pub use self::data_source::DataSource;

/// What there is to know of a type without having a solid of it.
pub struct SolidType {
    /// The minor type that it is stored as.
    pub minor: u8,
    /// BRL-CAD's name for it.
    pub name: &'static str,
    /// Its form in TypeScript.
    pub schema: &'static Schema,
    /// Its fields, in order.
    pub fields: &'static [Field],
    /// See [`Primitive::prototype`].
    pub prototype: fn(&str, &Ruler) -> Option<Solid>,
    /// See [`Primitive::typed`].
    pub typed: fn(&str, &mut Answers) -> Asked<Solid>,
    made_as: &'static [&'static str],
    typed_as: &'static [&'static str],
    has_sample: bool,
}

impl SolidType {
    /// The words by which `make` knows it.
    pub fn made_as(&self) -> impl Iterator<Item = &'static str> {
        self.made_as.iter().copied().chain(self.has_sample.then_some(self.name))
    }

    /// The words by which `in` knows it.
    pub fn typed_as(&self) -> impl Iterator<Item = &'static str> {
        self.typed_as.iter().copied().chain(self.fields.iter().any(|it| !it.prompt.is_empty()).then_some(self.name))
    }
}

macro_rules! solids {
    ($($minor:literal $name:literal $variant:ident($module:ident::$parameters:ident),)*) => {
        $(#[allow(unused_imports)] pub use $module::*;)*

        /// Any v5 geometry record but a combination. To serde it is the type's fields and a `type`.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "type")]
        pub enum Solid {
            $(#[doc = concat!("Type `", $name, "`.")] #[serde(rename = $name)] $variant($parameters),)*
        }

        impl Solid {
            /// Every variant.
            pub const TYPES: &[SolidType] = &[$(SolidType {
                minor: $minor,
                name: $name,
                schema: &$parameters::SCHEMA,
                fields: $parameters::FIELDS,
                prototype: |word, ruler| $parameters::prototype(word, ruler).map(Self::$variant),
                typed: |word, ask| $parameters::typed(word, ask).map(Self::$variant),
                made_as: $parameters::MADE_AS,
                typed_as: $parameters::TYPED_AS,
                has_sample: $parameters::SAMPLE.is_some(),
            }),*];

            /// Its fields, in order.
            pub fn fields(&self) -> &'static [Field] {
                match self { $(Self::$variant(_) => $parameters::FIELDS,)* }
            }

            /// See [`Fields::field`].
            pub fn field(&mut self, index: usize) -> Option<&mut dyn std::any::Any> {
                match self { $(Self::$variant(solid) => solid.field(index),)* }
            }

            /// Reads the body of an object of major type 1.
            pub fn decode(minor: u8, body: &[u8]) -> Result<Self, SolidError> {
                match minor {
                    $($minor => Primitive::decode(body).map(Self::$variant),)*
                    0 => Err(SolidError::Unsupported("it was not understood when its file was read".into())),
                    _ => Err(SolidError::Unsupported(format!("{minor} is not a known type of solid"))),
                }
            }

            /// Whether all of its numbers are finite.
            pub fn is_finite(&self) -> bool {
                match self { $(Self::$variant(solid) => solid.not_finite().is_none(),)* }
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
                if let Some(field) = match self { $(Self::$variant(solid) => solid.not_finite(),)* } {
                    let field = field.replace('_', " ");
                    return Err(SolidError::Invalid(format!("a number in its {field} is not finite")));
                }
                match self { $(Self::$variant(solid) => solid.prepare(resources, warnings),)* }
            }

            /// See [`Primitive::measure`]. It fails and warns as [`Solid::prepare`] does.
            pub fn measure(&self, resources: &dyn Resources, warnings: &mut Vec<String>) -> Result<Measures, SolidError> {
                self.prepare(resources, warnings)?;
                Ok(match self { $(Self::$variant(solid) => solid.measure(resources),)* }.unwrap_or_default())
            }

            /// See [`Primitive::tessellate`]. It fails and warns as [`Solid::prepare`] does.
            pub fn tessellate(&self, resources: &dyn Resources, fineness: Fineness, warnings: &mut Vec<String>) -> Faceted {
                // Boundary solids check themselves, as they are costly to prepare.
                let checks_itself = matches!(self, Self::Brep(_) | Self::Bspline(_)) && self.is_finite();
                if !checks_itself && self.prepare(resources, warnings)?.is_none() {
                    return Ok(Faceting::union(Vec::new()));
                }
                match self { $(Self::$variant(solid) => solid.tessellate(resources, fineness, warnings),)* }
            }

            /// What `l` says of it.
            pub fn describe(&self, figures: &Figures) -> String {
                figures.text(match self { $(Self::$variant(solid) => solid.describe($name, figures),)* })
            }

            /// See [`Primitive::wireframe`].
            pub fn wireframe(&self, resources: &dyn Resources) -> Result<Vec<Polyline>, SolidError> {
                match self { $(Self::$variant(solid) => solid.wireframe(resources),)* }
            }

            /// See [`Primitive::nominal_box`].
            pub fn nominal_box(&self) -> Option<crate::Bounds> {
                match self { $(Self::$variant(solid) => solid.nominal_box(),)* }
            }

            /// See [`Primitive::view_box`].
            pub fn view_box(&self) -> Option<crate::Bounds> {
                match self { $(Self::$variant(solid) => solid.view_box(),)* }
            }

            /// See [`Primitive::has_scalar_lengths`].
            pub fn has_scalar_lengths(&self) -> bool {
                match self { $(Self::$variant(solid) => solid.has_scalar_lengths(),)* }
            }
        }
    };
}

solids! {
    1 "tor" Tor(tor::Tor),
    2 "tgc" Tgc(tgc::Tgc),
    3 "ell" Ell(ell::Ell),
    4 "arb8" Arb8(arb8::Arb8),
    5 "ars" Ars(ars::Ars),
    6 "half" Half(half::Half),
    7 "rec" Rec(tgc::Tgc),
    9 "bspline" Bspline(bspline::Bspline),
    10 "sph" Sph(ell::Ell),
    11 "nmg" Nmg(nmg::Nmg),
    12 "ebm" Ebm(ebm::Ebm),
    13 "vol" Vol(vol::Vol),
    14 "arbn" Arbn(arbn::Arbn),
    15 "pipe" Pipe(pipe::Pipe),
    16 "part" Part(part::Part),
    17 "rpc" Rpc(rpc::Rpc),
    18 "rhc" Rhc(rhc::Rhc),
    19 "epa" Epa(epa::Epa),
    20 "ehy" Ehy(ehy::Ehy),
    21 "eto" Eto(eto::Eto),
    22 "grip" Grip(grip::Grip),
    23 "joint" Joint(joint::Joint),
    25 "dsp" Dsp(dsp::Dsp),
    26 "sketch" Sketch(sketch::Sketch),
    27 "extrude" Extrude(extrude::Extrude),
    28 "submodel" Submodel(submodel::Submodel),
    29 "cline" Cline(cline::Cline),
    30 "bot" Bot(bot::Bot),
    35 "superell" Superell(superell::Superell),
    36 "metaball" Metaball(metaball::Metaball),
    37 "brep" Brep(brep::Brep),
    38 "hyp" Hyp(hyp::Hyp),
    39 "constraint" Constraint(constraint::Constraint),
    40 "revolve" Revolve(revolve::Revolve),
    41 "pnts" Pnts(pnts::Pnts),
    42 "annot" Annot(annot::Annot),
    43 "hrt" Hrt(hrt::Hrt),
    44 "datum" Datum(datum::Datum),
    45 "script" Script(script::Script),
    46 "material" Material(material::Material),
}
