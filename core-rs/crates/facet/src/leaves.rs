//! Each use of a solid as closed meshes in model space.

use billet_base::{Control, Result, run_units};
use billet_format::Database;
use billet_mesh::Mesh;
use billet_model::{Diagnostics, Fit, Model, Role, decode};
use billet_solid::facets::{Faceting, Fineness, Tessellation, volume};
use billet_solid::shapes::Plane;
use billet_solid::{Bounds, Matrix, Solid, SolidError};
use foldhash::HashMap;

use crate::convex::is_worth_trimming;
use crate::tidy::{is_closed, welded};
use crate::{plates, traced};

/// One use of a solid: the union of `parts` less that of `hollows`, or a half-space.
pub struct Leaf {
    pub parts: Vec<Mesh>,
    pub hollows: Vec<Mesh>,
    /// Whether it is one convex part with many faces.
    pub is_convex: bool,
    pub half: Option<Plane>,
    pub bounds: Bounds,
}

pub struct Leaves {
    made: Vec<Option<Leaf>>,
    /// For each placement, an index into `made`.
    numbers: Vec<usize>,
}

impl Leaves {
    /// Tessellates some placements on all threads. Those of one solid under one matrix are done once. `relative` is a
    /// tolerance as a share of each solid's diagonal.
    pub fn new(
        model: &Model,
        wanted: &[usize],
        (fineness, relative): (Fineness, Option<f64>),
        diagnostics: &mut Diagnostics,
        control: &Control,
    ) -> Result<Self> {
        let (mut numbers, mut firsts, mut met) =
            (vec![usize::MAX; model.placements.len()], Vec::new(), HashMap::default());
        for &index in wanted {
            let placement = &model.placements[index];
            numbers[index] =
                *met.entry((placement.solid, model.matrix(placement).0.map(f64::to_bits))).or_insert_with(|| {
                    firsts.push(index);
                    firsts.len() - 1
                });
        }
        let done = run_units(control, firsts.len(), Vec::new, |done, unit| {
            let mut warnings = Vec::new();
            done.push((unit, leaf(model, firsts[unit], (fineness, relative), &mut warnings, control), warnings));
            Ok(())
        })?;
        control.check()?;
        let (mut done, mut made) = (Vec::from_iter(done.into_iter().flatten()), Vec::new());
        done.sort_unstable_by_key(|(unit, ..)| *unit);
        for (unit, leaf, warnings) in done {
            let object = model.solid(model.placements[firsts[unit]].solid).0;
            let (name, kind) = (&object.name, object.kind.word());
            warnings.iter().for_each(|warning| diagnostics.warn(format!("{name} ({kind}): {warning}")));
            made.push(leaf.map(Some).or_else(|fault| diagnostics.solid(name, kind, fault).map(|()| None))?);
        }
        Ok(Self { made, numbers })
    }

    pub fn get(&self, placement: usize) -> Option<&Leaf> {
        self.made.get(self.numbers[placement])?.as_ref()
    }

    /// The box around all but the half-spaces.
    pub fn finite_bounds(&self) -> Bounds {
        self.made
            .iter()
            .flatten()
            .filter(|leaf| leaf.half.is_none())
            .fold(Bounds::EMPTY, |all, it| all.union(it.bounds))
    }
}

/// A placed solid, and the matrix that is still to act on its points.
pub fn placed(model: &Model, placement: usize) -> std::result::Result<(Solid, Matrix), SolidError> {
    let placement = &model.placements[placement];
    let (mut solid, matrix) = (decode(model.solid(placement.solid).0)?, &model.matrix(placement));
    Fit::check(matrix)?;
    if Fit::of(&solid, matrix) == Fit::Mapped {
        return Ok((solid, *matrix));
    }
    solid.transform(matrix);
    Ok((solid, Matrix::IDENTITY))
}

fn leaf(
    model: &Model,
    placement: usize,
    (fineness, relative): (Fineness, Option<f64>),
    warnings: &mut Vec<String>,
    control: &Control,
) -> std::result::Result<Leaf, SolidError> {
    let ((solid, matrix), database) = (placed(model, placement)?, model.solid(model.placements[placement].solid).1);
    let stretch = (matrix.affine().matrix3.transpose() * matrix.affine().matrix3).abs() * glam::DVec3::ONE;
    let own =
        relative.and_then(|share| Some(share * bounds_of(&solid, database)?.size().length())).filter(|&it| it > 0.0);
    let chord = own.into_iter().fold(fineness.chord / stretch.max_element().sqrt(), f64::min);
    let fineness = Fineness { chord, ..fineness };
    let plain = |it: Tessellation| Mesh { vertices: it.vertices, faces: it.triangles };
    let mut leaf =
        Leaf { parts: Vec::new(), hollows: Vec::new(), is_convex: false, half: None, bounds: Bounds::EVERYTHING };
    match solid.tessellate(database, fineness, warnings)? {
        Faceting::Half(plane) => return Ok(Leaf { half: Some(plane), ..leaf }),
        Faceting::Sheet => warnings.push("it is a surface with no thickness, and is left out".into()),
        Faceting::Solids { parts, hollows } => {
            let closed = |mesh: Mesh| if crate::tidy::is_balanced(&mesh) { vec![mesh] } else { mended(mesh, warnings) };
            leaf.parts = parts.into_iter().map(plain).flat_map(closed).collect();
            leaf.hollows = hollows.into_iter().map(plain).collect();
        }
        Faceting::Loose(mesh) => leaf.parts = mended(plain(mesh), warnings),
        Faceting::Plates(mesh, thicknesses) => {
            let bare = thicknesses.iter().filter(|&&thickness| thickness == 0.0).count();
            warnings.extend((bare > 0).then(|| format!("{bare} of its faces have no thickness, and are left out")));
            let bot = if let Solid::Bot(bot) = &solid { Some(bot) } else { None };
            leaf.parts = plates::thickened(&plain(mesh), &thicknesses, bot);
        }
        Faceting::Traced => {
            if let Some(shape) = solid.prepare(database, &mut Vec::new())? {
                let found = traced::shape(&*shape, fineness, control);
                leaf.parts.push(found.map_err(|error| SolidError::Unsupported(error.message))?);
            }
        }
    }
    for mesh in leaf.parts.iter_mut().chain(&mut leaf.hollows).filter(|_| matrix != Matrix::IDENTITY) {
        mesh.vertices.iter_mut().for_each(|point| *point = matrix.point(*point));
        mesh.faces.iter_mut().filter(|_| matrix.mirrors()).for_each(|face| face.swap(1, 2));
    }
    leaf.parts.retain(|mesh| !mesh.faces.is_empty());
    leaf.is_convex = matches!((&leaf.parts[..], &leaf.hollows[..]), ([only], []) if is_worth_trimming(only));
    let mut points = leaf.parts.iter().flat_map(|mesh| mesh.vertices.iter().copied());
    leaf.bounds = Bounds::of_points(points.clone());
    match points.all(|point| point.abs().cmplt(glam::DVec3::splat(1e30)).all()) {
        true => Ok(leaf),
        false => Err(SolidError::Invalid("it reaches too far from the origin".into())),
    }
}

/// Closed meshes that face outwards, whose union is what some triangles bound.
fn mended(mesh: Mesh, warnings: &mut Vec<String>) -> Vec<Mesh> {
    // So few faces cannot be two shells with one inside the other, unless they are tetrahedra.
    if mesh.faces.len() <= 12 {
        let mut small = welded(&mesh);
        if is_closed(&small) && small.faces.len() + 4 == 2 * small.vertices.len() {
            let inward = volume(&small.vertices, &small.faces) < 0.0;
            small.faces.iter_mut().filter(|_| inward).for_each(|face| face.swap(1, 2));
            return vec![small];
        }
    }
    let was_open = !crate::tidy::is_paired(&welded(&mesh));
    let (solids, faults) = mesh.into_solids();
    warnings.extend(faults.describe(&[]).filter(|_| was_open));
    warnings.extend(solids.is_empty().then(|| "it encloses nothing, and is left out".into()));
    solids
}

fn bounds_of(solid: &Solid, database: &Database) -> Option<Bounds> {
    let bounds = match solid {
        Solid::Bot(bot) => Bounds::of_points(bot.vertices.iter().copied()),
        Solid::Brep(_) | Solid::Bspline(_) => Bounds::of_points(solid.wireframe(database).ok()?.concat()),
        _ => solid.prepare(database, &mut Vec::new()).ok()??.bounds(),
    };
    Some(bounds).filter(|bounds| bounds.is_finite())
}

/// The diagonal of a box around the solids that supply material; 1 if there are none.
pub fn diagonal(model: &Model) -> f64 {
    let own = |solid: u32| {
        let (object, database) = model.solid(solid);
        bounds_of(&decode(object).ok()?, database)
    };
    let (mut known, mut all) = (HashMap::default(), Bounds::EMPTY);
    for placement in model.placements.iter().filter(|placement| placement.role == Role::United) {
        let bounds = *known.entry(placement.solid).or_insert_with(|| own(placement.solid));
        let moved = bounds.map(|bounds| bounds.transformed(&model.matrix(placement)));
        all = moved.filter(|bounds| bounds.is_finite()).map_or(all, |bounds| all.union(bounds));
    }
    Some(all.size().length()).filter(|&size| size > 0.0 && size.is_finite()).unwrap_or(1.0)
}
