//! The wireframes of all the solids in a tree, in model space.

use billet_format::{Database, Error, Result};
use billet_solid::{Bounds, Matrix, Polyline, Solid, SolidError};
use serde::Serialize;
use ts_rs::TS;

use crate::{Diagnostics, Fit, Model, Role, SceneOptions, decode};

const MAX_LINES: usize = 25_000_000;

/// One use of a solid.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct WireframeSolid {
    /// Its full path.
    pub path: String,
    /// Its region's colour, if that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub color: Option<[u8; 3]>,
    /// Whether it is subtracted.
    pub subtracted: bool,
    /// The index of its first line.
    pub first_line: usize,
    /// How many lines it has.
    pub line_count: usize,
    /// The box by which MGED frames it, if that is not the box around its lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional, type = "{ min: [number, number, number]; max: [number, number, number] }")]
    pub view_box: Option<Bounds>,
}

/// Straight lines that outline solids.
#[derive(Debug, Default)]
pub struct Wireframe {
    /// In the order of the tree walk.
    pub solids: Vec<WireframeSolid>,
    /// x, y, z of both ends of each line.
    pub lines: Vec<f64>,
    /// What was left out.
    pub warnings: Vec<String>,
}

impl Wireframe {
    /// Outlines `tops`, which are names or paths. Air is drawn too, and what cannot be drawn is a warning.
    pub fn new(database: &Database, tops: &[String]) -> Result<Self> {
        let mut diagnostics = Diagnostics::new(SceneOptions { air: true, strict: false, skip_unsupported: true });
        let model = Model::new(database, tops, &mut diagnostics)?;
        let (mut wireframe, mut paths) = (Self::default(), Vec::new());
        for placement in &model.placements {
            let (object, database) = model.solid(placement.solid);
            match decode(object).and_then(|solid| outline(solid, &model.matrix(placement), database)) {
                Ok((curves, view_box)) => {
                    wireframe.add(&curves, view_box, placement.color, placement.role == Role::Subtracted)?;
                    paths.push(placement.path);
                }
                Err(fault) => diagnostics.solid(&object.name, object.kind.word(), fault)?,
            }
        }
        for (solid, path) in wireframe.solids.iter_mut().zip(model.regions.spell_all(paths.into_iter())?) {
            solid.path = path;
        }
        Ok(Self { warnings: diagnostics.warnings, ..wireframe })
    }

    fn add(
        &mut self,
        curves: &[Polyline],
        view_box: Option<Bounds>,
        color: Option<[u8; 3]>,
        subtracted: bool,
    ) -> Result<()> {
        let first_line = self.lines.len() / 6;
        let added = curves.iter().flat_map(|curve| curve.windows(2));
        let line_count = added.clone().count();
        if first_line + line_count > MAX_LINES {
            return Err(Error::new("limit", format!("the wireframe passes the limit of {MAX_LINES} lines")));
        }
        if self.lines.try_reserve(6 * line_count).is_err() {
            return Err(Error::new("limit", format!("there is no memory for a wireframe of over {first_line} lines")));
        }
        self.lines.extend(added.flatten().flat_map(|point| point.to_array()));
        self.solids.push(WireframeSolid { path: String::new(), color, subtracted, first_line, line_count, view_box });
        Ok(())
    }
}

fn outline(
    mut solid: Solid,
    matrix: &Matrix,
    database: &Database,
) -> std::result::Result<(Vec<Polyline>, Option<Bounds>), SolidError> {
    Fit::check(matrix)?;
    if Fit::of(&solid, matrix) == Fit::Parameters {
        solid.transform(matrix);
        return Ok((solid.wireframe(database)?, solid.view_box().filter(|view_box| view_box.is_finite())));
    }
    let mut curves = solid.wireframe(database)?;
    curves.iter_mut().flatten().for_each(|point| *point = matrix.point(*point));
    Ok((curves, None))
}
