//! Turns each use of a solid into a shape in model space.

use std::collections::HashMap;
use std::sync::Arc;

use billet_format::{Result, Token};
use billet_solid::shapes::Placed;
use billet_solid::{Bounds, Matrix, Resources, Shape, Solid, SolidError};

use crate::diagnostics::Diagnostics;
use crate::graph::{Content, Graph};
use crate::term::Term;
use crate::walk::{Place, Visitor};

/// Beyond this many millimetres from the origin, a solid is taken to be corrupt.
const MAX_REACH: f64 = 1e30;
/// BRL-CAD puts the whole of a mesh with more faces than this in the model's box, even if it is subtracted.
const SMALL_MESH: usize = 32;

/// A shape, and its nominal box if it has one of its own.
type Prepared = std::result::Result<Option<(Arc<dyn Shape>, Option<Bounds>)>, SolidError>;

pub(crate) struct Placement<'a> {
    graph: &'a Graph<'a>,
    /// By node: `None` after a first use, then the shape in its own frame once a second use wants it.
    unplaced: HashMap<usize, Option<Prepared>>,
    pub shapes: Vec<Arc<dyn Shape>>,
    pub mesh_bounds: Bounds,
    warnings: Vec<String>,
}

impl<'a> Placement<'a> {
    pub fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, unplaced: HashMap::new(), shapes: Vec::new(), mesh_bounds: Bounds::EMPTY, warnings: Vec::new() }
    }

    fn shape(&mut self, node: usize, solid: &Solid, heavy: bool, files: &dyn Resources, matrix: &Matrix) -> Prepared {
        let moved = *matrix != Matrix::IDENTITY;
        if moved {
            check_matrix(matrix)?;
        }
        let same_either_way = !(matrix.scales_inside() && solid.has_scalar_lengths());
        if heavy && (!moved || (same_either_way && self.unplaced.contains_key(&node))) {
            let own = self
                .unplaced
                .entry(node)
                .or_default()
                .get_or_insert_with(|| prepare(solid, files, &mut self.warnings))
                .clone()?;
            return Ok(own.map(|own| if moved { (Arc::new(Placed::new(own.0, matrix)) as _, None) } else { own }));
        }
        if heavy {
            self.unplaced.entry(node).or_default();
        }
        let mut solid = solid.clone();
        solid.transform(matrix);
        prepare(&solid, files, &mut self.warnings)
    }
}

fn prepare(solid: &Solid, files: &dyn Resources, warnings: &mut Vec<String>) -> Prepared {
    let Some(shape) = solid.prepare(files, warnings)? else { return Ok(None) };
    let bounds = shape.bounds();
    let sane =
        bounds.min.cmpgt(glam::DVec3::splat(-MAX_REACH)).all() && bounds.max.cmplt(glam::DVec3::splat(MAX_REACH)).all();
    if !sane && !matches!(solid, Solid::Half(_)) {
        return Err(SolidError::Invalid("it holds a number that is not finite, or far too large".into()));
    }
    Ok(Some((shape.into(), solid.nominal_box())))
}

/// BRL-CAD drops a solid under a shearing matrix, and a model must come out as it does there.
pub(crate) fn check_matrix(matrix: &Matrix) -> std::result::Result<(), SolidError> {
    let fault = if !matrix.0.iter().all(|element| element.is_finite()) || matrix.0[15] == 0.0 {
        "its matrix divides by zero or is not finite"
    } else if [(0, 1), (1, 2), (0, 2)].iter().any(|&(a, b)| matrix.row(a).dot(matrix.row(b)).abs() > 1e-5) {
        "its matrix does not keep the axes perpendicular"
    } else if matrix.affine().matrix3.determinant() == 0.0 {
        "its matrix flattens it"
    } else {
        return Ok(());
    };
    Err(SolidError::Invalid(fault.into()))
}

impl Visitor for Placement<'_> {
    type Value = Term;
    const FULL_PATHS: bool = false;

    fn solid(&mut self, node: usize, place: &Place, diagnostics: &mut Diagnostics) -> Result<Term> {
        let graph = self.graph;
        let name = &graph.nodes[node].name;
        let Content::Solid { solid, file, heavy } = &graph.nodes[node].content else { return Ok(Term::default()) };
        let prepared = self.shape(node, solid, *heavy, graph.file(*file), &place.matrix);
        for warning in self.warnings.drain(..) {
            diagnostics.warn(format!("{name} ({}): {warning}", solid.type_name()));
        }
        let (shape, nominal) = match prepared {
            Ok(Some(prepared)) => prepared,
            Ok(None) => return Ok(Term::default()),
            Err(fault) => return diagnostics.solid(name, solid.type_name(), fault).map(|()| Term::default()),
        };
        if solid.has_scalar_lengths() && place.matrix.scales_inside() {
            diagnostics.warn(format!(
                "a matrix scales {name} ({}) inside its 3×3, which, as in BRL-CAD, does not reach radii or \
                 thicknesses; put a uniform scale in element 15",
                solid.type_name()
            ));
        }
        let bounds = shape.bounds();
        if matches!(&**solid, Solid::Bot(bot) if bot.faces.len() > SMALL_MESH) {
            self.mesh_bounds = self.mesh_bounds.union(bounds);
        }
        self.shapes.push(shape);
        Ok(Term::leaf(self.shapes.len() as u32 - 1, place.owner.unwrap_or_default(), bounds, nominal.unwrap_or(bounds)))
    }

    fn combine(&mut self, operator: Token, left: Term, right: Term) -> Result<Term> {
        Term::combine(operator, left, right)
    }

    fn close_region(&mut self, term: &mut Term) -> Bounds {
        term.extent = if term.nominal.is_finite() { term.nominal } else { Bounds::EMPTY };
        term.bounds
    }
}
