//! A model as closed triangle meshes, and the files that hold them.
//!
//! Each region gets an expression of its own (`tree`). Its solids are tessellated (`leaves`) and combined (`booleans`);
//! if that fails, its surface is found with rays (`traced`). Regions that differ only in place share one mesh.

mod booleans;
mod convex;
mod leaves;
mod offset;
mod plates;
mod tidy;
mod traced;
mod tree;
mod union;
mod write;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use billet_base::{Control, Error, Result};
use billet_format::{Database, Properties};
use billet_mesh::Mesh;
use billet_model::{Diagnostics, Model, SceneOptions};
use billet_solid::facets::Fineness;
use billet_solid::{Bounds, TOLERANCE};
use glam::{DAffine3, DVec3};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use serde::Deserialize;
use ts_rs::TS;

pub use convex::hull;
pub use tidy::is_closed;
pub use write::{check_output, write};

use crate::booleans::Booleans;
use crate::leaves::Leaves;
use crate::tree::{NodeId, Tree};

/// The default tolerance, as a share of the model's diagonal.
const DEFAULT_SHARE: f64 = 2e-4;
/// A region whose half-spaces do not close it within this many millimetres of the origin has no end.
const FAR: f64 = 1e6;
/// Room for the deepest expression.
const STACK_BYTES: usize = 16 << 20;

/// How to mesh a model.
#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct MeshOptions {
    /// The furthest that a triangle may be from the surface, in millimetres.
    pub tolerance: Option<f64>,
    /// The tolerance as a share of each solid's diagonal. If both are given, the finer holds.
    pub relative: Option<f64>,
    /// The most that the surface may turn from one triangle to the next, in degrees.
    pub angle: Option<f64>,
    /// Make one solid of all the regions.
    pub merge: bool,
    /// Mesh every region from its traced surface, with no booleans on meshes.
    pub traced: bool,
    /// Give a `.glb` normals for smooth shading.
    pub normals: bool,
}

/// A region that has a mesh.
#[derive(Clone, Debug)]
pub struct MeshedRegion {
    /// Its full path.
    pub path: String,
    /// An index into [`Meshes::meshes`].
    pub mesh: usize,
    /// The rigid motion that takes that mesh to its place.
    pub motion: DAffine3,
    /// The colour that it has or inherits.
    pub color: Option<[u8; 3]>,
    /// Its ids and material.
    pub properties: Arc<Properties>,
    /// Whether its booleans were given up for its traced surface.
    pub traced: bool,
}

/// A model as closed meshes that face outwards.
#[derive(Debug, Default)]
pub struct Meshes {
    /// Each lies where the first region that uses it does.
    pub meshes: Vec<Mesh>,
    /// In the order of the tree walk.
    pub regions: Vec<MeshedRegion>,
    /// The tolerance that was used, in millimetres.
    pub tolerance: f64,
    /// Whether a `.glb` of them gets normals.
    pub normals: bool,
    /// What was left out, mended or traced.
    pub warnings: Vec<String>,
}

/// What became of one expression.
#[derive(Default)]
struct Outcome {
    mesh: Mesh,
    traced: bool,
    /// Phrases to follow the region's path.
    remarks: Vec<String>,
}

impl Meshes {
    /// Meshes `tops`, which are names or paths.
    pub fn new(
        database: &Database,
        tops: &[String],
        scene: SceneOptions,
        options: MeshOptions,
        control: &Control,
    ) -> Result<Self> {
        let mut diagnostics = Diagnostics::new(scene);
        let model = Model::new(database, tops, &mut diagnostics)?;
        let (fineness, mut tree) = (options.fineness(&model)?, Tree::new(&model)?);
        let (roots, paths) = match options.merge {
            true => (vec![tree.root], vec![format!("/{}", tops.first().map_or("", |top| top.trim_matches('/')))]),
            false => (tree.regions(model.regions.len())?, model.regions.paths()?),
        };
        let (distinct, uses) = tree.instances(&model, &roots);
        let leaves =
            Leaves::new(&model, &tree.placements(&distinct), (fineness, options.relative), &mut diagnostics, control)?;
        let (bounds, gap) = (tree.bounds(&leaves), TOLERANCE.min(0.1 * fineness.chord));
        let booleans = Booleans { tree: &tree, leaves: &leaves, bounds: &bounds, gap, control };
        // The threads of the pool also share the terms of a large region.
        let pool = ThreadPoolBuilder::new().num_threads(control.thread_count()?).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|cause| Error::new("limit", format!("cannot start the threads: {cause}")))?;
        let work = |&root: &NodeId| {
            let outcome = control.check().and_then(|()| outcome(&model, &booleans, root, fineness, options.traced))?;
            control.advance(1).map(|()| outcome)
        };
        control.expect(distinct.len());
        let mut done: Vec<Outcome> =
            pool.install(|| distinct.par_iter().with_max_len(1).map(work).collect::<Result<_>>())?;

        let (mut all, mut numbers) =
            (Self { tolerance: fineness.chord, normals: options.normals, ..Self::default() }, Vec::new());
        for Outcome { mesh, .. } in &mut done {
            numbers.push((!mesh.faces.is_empty()).then_some(all.meshes.len()));
            all.meshes.extend(Some(std::mem::take(mesh)).filter(|mesh| !mesh.faces.is_empty()));
        }
        for (index, (path, (unit, motion))) in paths.into_iter().zip(uses).enumerate() {
            let Outcome { traced, remarks, .. } = &done[unit];
            remarks.iter().for_each(|remark| diagnostics.warn(format!("{path} {remark}")));
            let region = model.regions.get(index).filter(|_| !options.merge || model.regions.len() == 1);
            let (color, properties) = region.map(|it| (it.color, it.properties.clone())).unwrap_or_default();
            match numbers[unit] {
                Some(mesh) => all.regions.push(MeshedRegion { path, mesh, motion, color, properties, traced: *traced }),
                None if remarks.is_empty() => diagnostics.warn(format!("{path} is left out: it has no volume")),
                None => {}
            }
        }
        Ok(Self { warnings: diagnostics.warnings, ..all })
    }

    /// The vertices of a region, in its place.
    pub fn vertices(&self, region: &MeshedRegion) -> impl Iterator<Item = DVec3> {
        self.meshes[region.mesh].vertices.iter().map(|&point| region.motion.transform_point3(point))
    }
}

impl MeshOptions {
    fn fineness(self, model: &Model) -> Result<Fineness> {
        if [self.tolerance, self.relative].into_iter().flatten().any(|it| !(it > 0.0 && it.is_finite())) {
            return Err(Error::invalid("the tolerance must be more than 0"));
        }
        let angle = self.angle.unwrap_or(if self.tolerance.is_some() { 30.0 } else { 15.0 });
        if !(0.1..=90.0).contains(&angle) {
            return Err(Error::invalid(format!("the angle must be from 0.1 to 90 degrees, not {angle}")));
        }
        let share = self.relative.or(self.tolerance.is_none().then_some(DEFAULT_SHARE));
        let relative = share.map(|share| share * leaves::diagonal(model));
        let chord = self.tolerance.into_iter().chain(relative).fold(f64::INFINITY, f64::min);
        Ok(Fineness { chord, angle: angle.to_radians() })
    }
}

fn outcome(model: &Model, booleans: &Booleans, root: NodeId, fineness: Fineness, trace: bool) -> Result<Outcome> {
    let (mut window, mut outcome) = (booleans.bounds[root], Outcome::default());
    let attempt = |clip: Option<Bounds>| {
        let mesh = catch_unwind(AssertUnwindSafe(|| booleans.mesh(root, clip))).ok().flatten();
        booleans.control.check().map(|()| mesh.filter(is_closed))
    };
    let endless = !window.is_empty() && !window.is_finite();
    if endless {
        let far = attempt(Some(Bounds::around(DVec3::ZERO, DVec3::splat(FAR))))?.unwrap_or_default();
        window = Bounds::of_points(far.vertices).padded(1.0);
        if !window.is_empty() && window.min.abs().max(window.max.abs()).max_element() > FAR {
            window = booleans.leaves.finite_bounds();
            outcome.remarks.push(match window.is_empty() {
                true => "is left out: it has no end, and nothing else gives a box to cut it to".into(),
                false => "has no end, so it is cut to the box around the other solids".into(),
            });
        }
    }
    if window.is_empty() {
        return Ok(outcome);
    }
    match if trace { None } else { attempt(endless.then_some(window))? } {
        Some(mesh) => outcome.mesh = mesh,
        None => {
            let (mesh, cell) = traced::region(model, booleans, root, window, fineness)?;
            let cause = if trace { "as asked" } else { "as its booleans failed" };
            let lost = if mesh.faces.is_empty() { ", and none was found" } else { "" };
            outcome.remarks.push(format!("is meshed from its traced surface, {cause}, in cells of {cell:.3} mm{lost}"));
            (outcome.mesh, outcome.traced) = (mesh, true);
        }
    }
    Ok(outcome)
}
