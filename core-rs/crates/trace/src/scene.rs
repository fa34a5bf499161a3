//! A tree of a database, ready for rays.

use std::sync::Arc;

use billet_format::{Database, Result};
use billet_solid::{Bounds, Shape};
use glam::DVec3;
use serde::Deserialize;

use crate::diagnostics::Diagnostics;
use crate::graph::Graph;
use crate::placement::Placement;
use crate::region::Regions;
use crate::tree::{self, Node};
use crate::walk::Walk;

/// How to treat what a model holds.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct SceneOptions {
    /// Trace air regions instead of leaving them out.
    pub air: bool,
    /// Make a missing member or an invalid solid an error instead of a warning.
    pub strict: bool,
    /// Make a solid that cannot be traced a warning instead of an error.
    pub skip_unsupported: bool,
}

/// A box that passes a whole millimetre by less than this is not widened to the next.
const ROUNDING: f64 = 1e-9;

/// Prepared geometry. It holds no reference to its database.
pub struct Scene {
    pub(crate) nodes: Vec<Node>,
    pub(crate) shapes: Vec<Arc<dyn Shape>>,
    regions: Regions,
    extent: Bounds,
    bounds: Bounds,
    warnings: Vec<String>,
}

impl Scene {
    /// Prepares `tops`, which are names or paths. Where they overlap, the earlier one wins.
    pub fn new(database: &Database, tops: &[String], options: SceneOptions) -> Result<Self> {
        let mut diagnostics = Diagnostics::new(options);
        let graph = Graph::load(database, tops, &mut diagnostics)?;
        let mut placement = Placement::new(&graph);
        let (model, regions) = Walk::new(&graph, options.air, &mut diagnostics).run(&mut placement)?;
        let Placement { shapes, mesh_bounds, .. } = placement;
        // Laying out the tree is when the most memory is in use.
        drop(graph);
        let extent = model.extent;
        let Bounds { min, max } = extent.union(mesh_bounds).padded(-ROUNDING);
        let bounds = if extent.is_finite() {
            // Adding zero turns −0 into 0. A flat model still gets a box with some volume.
            Bounds { min: min.floor() + 0.0, max: max.ceil().max(min.floor() + 1.0) + 0.0 }
        } else {
            Bounds::around(DVec3::ZERO, DVec3::ONE)
        };
        let (nodes, warnings) = (tree::lay_out(model), diagnostics.warnings);
        Ok(Self { nodes, shapes, regions, extent, bounds, warnings })
    }

    /// The regions, in the order of the tree walk.
    pub fn regions(&self) -> &Regions {
        &self.regions
    }

    /// The box around the finite regions, which is empty if there are none.
    pub fn extent(&self) -> Bounds {
        self.extent
    }

    /// BRL-CAD's model box, from which default grids and views derive: whole millimetres, or −1…1 if nothing is finite.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Whether some region reaches infinitely far.
    pub fn is_infinite(&self) -> bool {
        self.nodes.first().is_some_and(|root| !root.bounds.is_empty() && !root.bounds.is_finite())
    }

    /// How many solids it holds, counting each use.
    pub fn solid_count(&self) -> usize {
        self.shapes.len()
    }

    /// What was left out or may surprise, each said once.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The shape and face that a hit's surface number stands for.
    #[inline]
    pub fn surface(&self, surface: u64) -> (&dyn Shape, u32) {
        (&*self.shapes[(surface >> 32) as usize], surface as u32)
    }

    /// The unit normal of `surface` at `point`, turned to face against `direction`: outward where a ray enters.
    pub fn normal(&self, surface: u64, point: DVec3, direction: DVec3) -> DVec3 {
        let (shape, face) = self.surface(surface);
        let normal = shape.normal(point, face).normalize_or(-direction);
        (if normal.dot(direction) > 0.0 { -normal } else { normal }) + 0.0
    }
}
