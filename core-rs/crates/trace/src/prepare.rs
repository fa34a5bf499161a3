//! Makes a shape in model space of each use of a solid, on all threads.
//!
//! A small solid is prepared anew in each place, since it then traces fastest. One that is costly, or placed thousands of
//! times, is prepared once in its own frame, and each use moves the rays instead. In a very large model, so are solids
//! that differ only in their place.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use billet_base::{Control, Result, run_units};
use billet_format::{Database, Object};
use billet_model::{Diagnostics, Fit, Model, Placement};
use billet_solid::shapes::{Placed, Shifted};
use billet_solid::{Bounds, Matrix, Solid, SolidError};
use glam::DVec3;

use crate::alike::Alike;
use crate::held::Held;
use crate::memory::MANY_SOLIDS;

/// Beyond this many millimetres from the origin, a solid is taken to be corrupt.
const MAX_REACH: f64 = 1e30;
/// BRL-CAD puts the whole of a mesh with more faces than this in the model's box, even if it is subtracted.
const SMALL_MESH: usize = 32;
/// A solid whose body is this long is costly to prepare.
const COSTLY_BYTES: usize = 2048;
/// From this many uses on, the memory of a small solid's copies counts for more than their speed.
const MANY_USES: u32 = 4096;
/// Uses in one unit of work.
const BATCH: usize = 256;

type Outcome<T> = std::result::Result<T, SolidError>;

/// One use of a solid, prepared.
#[derive(Clone, Default)]
pub(crate) struct Made {
    /// None if it has no volume, or a fault.
    pub shape: Option<Held>,
    /// Its nominal box, if that is not the shape's.
    pub nominal: Option<Box<Bounds>>,
    pub is_large_mesh: bool,
    /// Most solids have none, so they are boxed.
    remarks: Option<Box<Remarks>>,
}

#[derive(Clone, Default)]
struct Remarks {
    warnings: Vec<String>,
    fault: Option<SolidError>,
    lengths_unscaled: bool,
}

/// Where the shape of a use comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// It is prepared in its place, in a batch.
    Batch,
    /// It is prepared in its place, as a unit of its own.
    Alone,
    /// It moves the solid's one shape.
    Shared,
}

/// A unit of work. Costly ones come first, so that no thread is left with one at the end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// A solid in its own frame.
    Shared(u32),
    /// A placement.
    Alone(usize),
    /// The placements from this one on.
    Batch(usize),
}

/// The shapes of a model, to be taken in the order of its placements.
pub(crate) struct Shapes {
    origins: Vec<Origin>,
    /// Each list is in reverse.
    made: BTreeMap<Task, Vec<Made>>,
    next: usize,
}

impl Shapes {
    pub fn prepare(model: &Model, control: &Control) -> Result<Self> {
        let origins = origins(model);
        let task = |index: usize| Task::of(origins[index], index, &model.placements[index]);
        let mut tasks: Vec<Task> = (0..origins.len()).map(task).collect();
        tasks.dedup();
        tasks.sort_unstable();
        tasks.dedup();
        tasks.shrink_to_fit();
        let in_place = |index: usize, alike: Option<&mut Alike<Made>>| {
            let placement = &model.placements[index];
            make(model.solid(placement.solid), &model.matrix(placement), alike)
        };
        let batch = |range: Range<usize>| {
            let mut alike = (origins.len() >= MANY_SOLIDS).then(Alike::new);
            let indices = range.rev().filter(|&index| origins[index] == Origin::Batch);
            indices.map(|index| in_place(index, alike.as_mut())).collect()
        };
        let run = |task: Task| match task {
            Task::Shared(solid) => vec![make(model.solid(solid), &Matrix::IDENTITY, None)],
            Task::Alone(index) => vec![in_place(index, None)],
            Task::Batch(first) => batch(first..origins.len().min(first + BATCH)),
        };
        let done = run_units(control, tasks.len(), Vec::new, |done, unit| {
            done.push((tasks[unit], run(tasks[unit])));
            Ok(())
        })?;
        Ok(Self { made: done.into_iter().flatten().collect(), origins, next: 0 })
    }

    /// The shape of the next placement. Whatever is wrong with it goes to `diagnostics`.
    pub fn next(&mut self, placement: &Placement, model: &Model, diagnostics: &mut Diagnostics) -> Result<Made> {
        let origin = self.origins[self.next];
        let task = Task::of(origin, self.next, placement);
        self.next += 1;
        let list = self.made.get_mut(&task).expect("each placement has a task");
        let mut made = match origin {
            Origin::Shared => moved(list[0].clone(), &model.matrix(placement)),
            _ => list.pop().unwrap_or_default(),
        };
        if list.is_empty() {
            self.made.remove(&task);
        }
        if let Some(remarks) = made.remarks.take() {
            remarks.report(model.solid(placement.solid).0, diagnostics)?;
        }
        Ok(made)
    }
}

impl Task {
    fn of(origin: Origin, index: usize, placement: &Placement) -> Self {
        match origin {
            Origin::Shared => Self::Shared(placement.solid),
            Origin::Alone => Self::Alone(index),
            Origin::Batch => Self::Batch(index - index % BATCH),
        }
    }
}

impl Remarks {
    fn report(self, Object { name, kind, .. }: &Object, diagnostics: &mut Diagnostics) -> Result<()> {
        let kind = kind.word();
        self.warnings.iter().for_each(|warning| diagnostics.warn(format!("{name} ({kind}): {warning}")));
        if self.lengths_unscaled {
            diagnostics.warn(format!(
                "a matrix scales {name} ({kind}) inside its 3×3, which, as in BRL-CAD, does not reach radii or \
                 thicknesses; put a uniform scale in element 15"
            ));
        }
        self.fault.map_or(Ok(()), |fault| diagnostics.solid(name, kind, fault))
    }
}

/// Decides where each placement's shape comes from.
fn origins(model: &Model) -> Vec<Origin> {
    let (mut uses, mut met) = (vec![0_u32; model.solid_count()], vec![false; model.solid_count()]);
    model.placements.iter().for_each(|placement| uses[placement.solid as usize] += 1);
    let mut scalar_lengths = BTreeMap::new();
    let origin = |placement: &Placement| {
        let (solid, matrix) = (placement.solid as usize, &model.matrix(placement));
        let (object, first) = (model.solid(placement.solid).0, !std::mem::replace(&mut met[solid], true));
        match object.kind.word() {
            "brep" | "bspline" => return if uses[solid] > 1 { Origin::Shared } else { Origin::Alone },
            "half" => return Origin::Batch,
            _ => {}
        }
        if !is_costly(object) {
            return if uses[solid] >= MANY_USES && matrix.shift().is_some() { Origin::Shared } else { Origin::Batch };
        }
        let decode = || object.solid().is_ok_and(|solid| solid.has_scalar_lengths());
        // A first use gets a shape of its own, whose box is tighter; default grids derive from that.
        let own = first || (matrix.scales_inside() && *scalar_lengths.entry(solid).or_insert_with(decode));
        if own && *matrix != Matrix::IDENTITY { Origin::Alone } else { Origin::Shared }
    };
    model.placements.iter().map(origin).collect()
}

fn is_costly(object: &Object) -> bool {
    matches!(object.kind.word(), "brep" | "bspline" | "dsp" | "vol" | "ebm") || object.body_length() > COSTLY_BYTES
}

/// Prepares a solid under a matrix, or shares the shape of one that is `alike`.
fn make((object, database): (&Object, &Database), matrix: &Matrix, alike: Option<&mut Alike<Made>>) -> Made {
    let own_frame = || moved(make((object, database), &Matrix::IDENTITY, None), matrix);
    let is_moved = *matrix != Matrix::IDENTITY;
    let mut solid = match decode(object, matrix) {
        Ok(solid) => solid,
        Err(fault) => return Made::failed(fault),
    };
    if is_moved && Fit::of(&solid, matrix) == Fit::Mapped {
        return own_frame();
    }
    // Even the identity makes unit vectors of directions.
    if is_moved || !is_costly(object) {
        solid.transform(matrix);
    }
    let prepare = |solid: &Solid| prepared(solid, database, matrix);
    // What is said of a scaled solid depends on its matrix.
    let alike = alike.filter(|_| !matches!(solid, Solid::Half(_)) && !matrix.scales_inside());
    let made = match alike.and_then(|alike| alike.shared(&solid, prepare)) {
        Some((shared, place)) => moved(shared.clone(), &place),
        None => prepare(&solid),
    };
    let is_invalid = made.remarks.as_ref().is_some_and(|it| matches!(it.fault, Some(SolidError::Invalid(_))));
    // An uneven scale after a turn leaves the axes of a cone or an ellipsoid askew.
    if is_invalid && matrix.scales_unevenly() { own_frame() } else { made }
}

/// Prepares a solid that `matrix` has moved.
fn prepared(solid: &Solid, database: &Database, matrix: &Matrix) -> Made {
    let mut remarks = Remarks::default();
    let shape = solid.prepare(database, &mut remarks.warnings).and_then(|shape| match shape {
        Some(shape) if !matches!(solid, Solid::Half(_)) => within_reach(Held::Any(shape.into())).map(Some),
        shape => Ok(shape.map(|shape| Held::Any(shape.into()))),
    });
    let shape = shape.unwrap_or_else(|fault| {
        remarks.fault = Some(fault);
        None
    });
    remarks.lengths_unscaled = shape.is_some() && solid.has_scalar_lengths() && matrix.scales_inside();
    let remarkable = remarks.lengths_unscaled || remarks.fault.is_some() || !remarks.warnings.is_empty();
    Made {
        nominal: shape.as_ref().and_then(|_| solid.nominal_box()).map(Box::new),
        shape,
        is_large_mesh: matches!(solid, Solid::Bot(bot) if bot.faces.len() > SMALL_MESH),
        remarks: remarkable.then(|| remarks.into()),
    }
}

fn decode(object: &Object, matrix: &Matrix) -> Outcome<Solid> {
    let solid = billet_model::decode(object)?;
    if *matrix == Matrix::IDENTITY { Ok(solid) } else { Fit::check(matrix).map(|()| solid) }
}

/// A solid that was prepared in its own frame, under a matrix.
fn moved(own: Made, matrix: &Matrix) -> Made {
    let Some(shape) = own.shape.clone().filter(|_| *matrix != Matrix::IDENTITY) else { return own };
    let shape = shape.into_shared();
    let (shape, nominal) = match (Fit::check(matrix), matrix.shift()) {
        (Err(fault), _) => return Made::failed(fault),
        (_, Some(shift)) => {
            (Held::Shifted(Shifted::new(shape, shift)), own.nominal.map(|it| it.transformed(matrix).into()))
        }
        (_, None) => (Held::Any(Arc::new(Placed::new(shape, matrix))), None),
    };
    within_reach(shape).map_or_else(Made::failed, |shape| Made { shape: Some(shape), nominal, ..own })
}

fn within_reach(shape: Held) -> Outcome<Held> {
    let (Bounds { min, max }, reach) = (shape.bounds(), DVec3::splat(MAX_REACH));
    if min.cmpgt(-reach).all() && max.cmplt(reach).all() {
        return Ok(shape);
    }
    Err(SolidError::Invalid("it holds a number that is not finite, or far too large".into()))
}

impl Made {
    fn failed(fault: SolidError) -> Self {
        Self { remarks: Some(Remarks { fault: Some(fault), ..Remarks::default() }.into()), ..Self::default() }
    }
}
