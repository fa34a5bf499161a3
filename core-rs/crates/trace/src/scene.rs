//! A tree of a database, ready for rays.

use billet_base::{Control, Result};
use billet_format::{Database, Name};
use billet_model::{Diagnostics, Model, Operation, Regions, SceneOptions};
use billet_solid::{Bounds, Shape};
use glam::DVec3;

use crate::extents::RegionBoxes;
use crate::held::Held;
use crate::memory::{MANY_SOLIDS, release_freed, release_spare};
use crate::prepare::Shapes;
use crate::term::Operand;
use crate::tree::{self, Node};

/// A box that passes a whole millimetre by less than this is not widened to the next.
const ROUNDING: f64 = 1e-9;

/// A model's expression over its prepared shapes.
struct Gathered {
    whole: Operand,
    shapes: Vec<Held>,
    /// For each shape, the number of its solid.
    solids: Vec<u32>,
    region_boxes: RegionBoxes,
    /// Around the large meshes, subtracted or not.
    mesh_bounds: Bounds,
}

/// Prepares the solids, evaluates the expression on their boxes, and gives the regions theirs.
fn gather(model: &mut Model, control: &Control, diagnostics: &mut Diagnostics) -> Result<Gathered> {
    let mut prepared = Shapes::prepare(model, control)?;
    let (mut shapes, mut mesh_bounds) = (Vec::with_capacity(model.placements.len()), Bounds::EMPTY);
    let (mut stack, mut solids) = (Vec::<Operand>::new(), Vec::with_capacity(model.placements.len()));
    let (mut expression, mut unplaced) = (std::mem::take(&mut model.expression), std::mem::take(&mut model.placements));
    let is_large = unplaced.len() >= MANY_SOLIDS;
    let mut region_boxes = RegionBoxes::empty(model.regions.len());
    expression.reverse();
    unplaced.reverse();
    while let Some(operation) = expression.pop() {
        let value = match operation {
            Operation::Nothing => Operand::default(),
            Operation::Solid => {
                let placement = unplaced.pop().expect("each solid of the expression has a placement");
                let made = prepared.next(&placement, model, diagnostics)?;
                // The largest unions are joined last, so they get the room of all that has been used.
                if unplaced.is_empty() {
                    model.clear_solids();
                }
                if is_large && unplaced.len().is_multiple_of(MANY_SOLIDS / 4) {
                    release_spare(&mut expression);
                    release_spare(&mut unplaced);
                    release_freed();
                }
                made.shape.map_or_else(Operand::default, |shape| {
                    let bounds = shape.bounds();
                    if made.is_large_mesh {
                        mesh_bounds = mesh_bounds.union(bounds);
                    }
                    shapes.push(shape);
                    solids.push(placement.solid);
                    let nominal = made.nominal.map_or(bounds, |nominal| *nominal);
                    Operand::leaf(shapes.len() as u32 - 1, placement.owner, bounds, nominal)
                })
            }
            Operation::Combine(operator) => {
                let (right, left) = (stack.pop().unwrap_or_default(), stack.pop().unwrap_or_default());
                Operand::combine(operator, left, right)?
            }
            Operation::Region(_) | Operation::CuttingRegion => {
                let mut region = stack.pop().unwrap_or_default();
                region.end_region();
                if let Operation::Region(index) = operation {
                    region_boxes.set(index, &region.term);
                }
                region
            }
        };
        stack.push(value);
    }
    control.check()?;
    Ok(Gathered { whole: stack.pop().unwrap_or_default(), shapes, solids, region_boxes, mesh_bounds })
}

/// Prepared geometry. It holds no reference to its database.
pub struct Scene {
    pub(crate) nodes: Vec<Node>,
    pub(crate) shapes: Vec<Held>,
    solids: Vec<u32>,
    regions: Regions,
    pub(crate) region_boxes: RegionBoxes,
    extent: Bounds,
    bounds: Bounds,
    warnings: Vec<String>,
}

impl Scene {
    /// Prepares `tops`, which are names or paths. Where they overlap, the earlier one wins.
    pub fn new(database: &Database, tops: &[String], options: SceneOptions) -> Result<Self> {
        Self::prepare(database, tops, options, &Control::unwatched(None))
    }

    /// The same, as a job that can be watched and cancelled.
    pub fn prepare(database: &Database, tops: &[String], options: SceneOptions, control: &Control) -> Result<Self> {
        let mut diagnostics = Diagnostics::new(options);
        let mut model = Model::new(database, tops, &mut diagnostics)?;
        let is_large = model.placements.len() >= MANY_SOLIDS;
        is_large.then(release_freed);
        let Gathered { whole, shapes, solids, region_boxes, mesh_bounds } =
            gather(&mut model, control, &mut diagnostics)?;
        let (regions, extent) = (std::mem::take(&mut model.regions), whole.extent);
        // Laying out the tree is when the most memory is in use.
        drop(model);
        is_large.then(release_freed);
        let Bounds { min, max } = extent.union(mesh_bounds).padded(-ROUNDING);
        let bounds = if extent.is_finite() {
            // Adding zero turns −0 into 0. A flat model still gets a box with some volume.
            Bounds { min: min.floor() + 0.0, max: max.ceil().max(min.floor() + 1.0) + 0.0 }
        } else {
            Bounds::around(DVec3::ZERO, DVec3::ONE)
        };
        let (nodes, warnings) = (tree::lay_out(whole.term, whole.leaves), diagnostics.warnings);
        is_large.then(release_freed);
        Ok(Self { nodes, shapes, solids, regions, region_boxes, extent, bounds, warnings })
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

    /// The names of the solids, each once however often it is used.
    pub fn solid_names(&self) -> &[Name] {
        self.regions.solid_names()
    }

    /// The index in [`Scene::solid_names`] of the solid that a surface belongs to.
    #[inline]
    pub fn solid_of(&self, surface: u64) -> u32 {
        self.solids[(surface >> 32) as usize]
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
