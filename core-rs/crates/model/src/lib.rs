//! A model as plain data: placed solids, one boolean expression over them, and regions with their materials.
//!
//! [`Model::new`] loads some objects of a database as a graph (`graph`), and visits every path through it (`walk`).
//! That settles names, matrices, air and inherited attributes once, for whatever consumes the model: a ray tracer, a
//! [`Wireframe`], a mesher.

mod diagnostics;
mod files;
mod graph;
mod matrices;
mod placement;
mod region;
mod walk;
mod wireframe;

use billet_format::{Database, Object, Result, Token};
use billet_solid::{Matrix, Solid, SolidError};
use serde::Deserialize;
use ts_rs::TS;

pub use diagnostics::Diagnostics;
pub use placement::{Fit, Placement, Role};
pub use region::{AIR, PathId, Region, Regions};
pub use wireframe::{Wireframe, WireframeSolid};

use crate::files::{Files, Stored};
use crate::matrices::Matrices;

/// How to treat what a model holds.
#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct SceneOptions {
    /// Keep air regions instead of leaving them out.
    pub air: bool,
    /// Make a missing member or an invalid solid an error instead of a warning.
    pub strict: bool,
    /// Make a solid that cannot be traced a warning instead of an error.
    pub skip_unsupported: bool,
}

/// One step of a model's expression, which is in postfix order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// Pushes the next of the placements.
    Solid,
    /// Pushes nothing solid: a missing member, an empty combination, or air that is left out.
    Nothing,
    /// Replaces the top two values with their union, difference, intersection or exclusive or.
    Combine(Token),
    /// Says that the top value is all of this region, before any boolean above it.
    Region(u32),
    /// Says that the top value is all of a region that only cuts others, and so owns nothing.
    CuttingRegion,
}

/// Some objects of a database, with every path resolved.
pub struct Model<'a> {
    /// Each use of a solid, in the order of the expression.
    pub placements: Vec<Placement>,
    /// It leaves one value. Booleans above regions are in it too; what a cut leaves belongs to its left side.
    pub expression: Vec<Operation>,
    /// In the order of the tree walk, which is also who wins an overlap.
    pub regions: Regions,
    files: Files<'a>,
    solids: Vec<Stored>,
    matrices: Matrices,
}

impl<'a> Model<'a> {
    /// Resolves `tops`: names, or paths such as `all/wheel` for one instance in its place. No solid is decoded.
    pub fn new(database: &'a Database, tops: &[String], diagnostics: &mut Diagnostics) -> Result<Self> {
        Ok(walk::flatten(graph::Graph::load(database, tops, diagnostics)?, diagnostics))
    }

    /// How many distinct solids are placed.
    pub fn solid_count(&self) -> usize {
        self.solids.len()
    }

    /// A solid by its number, with the database in which to seek what it refers to.
    pub fn solid(&self, solid: u32) -> (&Object, &Database) {
        let stored = self.solids[solid as usize];
        (self.files.object(stored), self.files.database(stored.file))
    }

    /// Frees the solids and matrices, for a consumer that is done with every placement.
    pub fn clear_solids(&mut self) {
        (self.solids, self.matrices) = (Vec::new(), Matrices::new());
    }

    /// What takes a placed solid from its own frame into the model's.
    pub fn matrix(&self, placement: &Placement) -> Matrix {
        self.matrices.get(placement.matrix)
    }
}

/// The parameters of a primitive. Unlike that of [`Object::solid`], the fault leaves its naming to [`Diagnostics`].
pub fn decode(object: &Object) -> std::result::Result<Solid, SolidError> {
    object.solid().map_err(|error| {
        let reason = error.message.strip_prefix(&format!("{}: ", object.name)).unwrap_or(&error.message).into();
        if error.code == "unsupported" { SolidError::Unsupported(reason) } else { SolidError::Malformed(reason) }
    })
}
