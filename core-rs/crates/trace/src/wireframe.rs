//! The wireframes of all the solids in a tree, in model space.

use billet_format::{Database, Error, Result, Token};
use billet_solid::Polyline;
use serde::Serialize;

use crate::SceneOptions;
use crate::diagnostics::Diagnostics;
use crate::graph::{Content, Graph, Role};
use crate::placement::check_matrix;
use crate::region::PathId;
use crate::walk::{Place, Visitor, Walk};

const MAX_LINES: usize = 25_000_000;

/// One use of a solid.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct WireframeSolid {
    /// Its full path.
    pub path: String,
    /// Its region's colour, if that has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<[u8; 3]>,
    /// Whether it is subtracted.
    pub subtracted: bool,
    /// The index of its first line.
    pub first_line: usize,
    /// How many lines it has.
    pub line_count: usize,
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
        let graph = Graph::load(database, tops, &mut diagnostics)?;
        let mut outliner = Outliner { graph: &graph, paths: Vec::new(), wireframe: Self::default() };
        let ((), regions) = Walk::new(&graph, true, &mut diagnostics).run(&mut outliner)?;
        for (solid, path) in outliner.wireframe.solids.iter_mut().zip(regions.spell_all(outliner.paths.into_iter())?) {
            solid.path = path;
        }
        Ok(Self { warnings: diagnostics.warnings, ..outliner.wireframe })
    }
}

struct Outliner<'a> {
    graph: &'a Graph<'a>,
    paths: Vec<PathId>,
    wireframe: Wireframe,
}

impl Visitor for Outliner<'_> {
    type Value = ();
    const FULL_PATHS: bool = true;

    fn solid(&mut self, node: usize, place: &Place, diagnostics: &mut Diagnostics) -> Result<()> {
        let node = &self.graph.nodes[node];
        let Content::Solid { solid, file, .. } = &node.content else { return Ok(()) };
        let mut solid = solid.clone();
        solid.transform(&place.matrix);
        let curves: Vec<Polyline> =
            match check_matrix(&place.matrix).and_then(|()| solid.wireframe(self.graph.file(*file))) {
                Ok(curves) => curves,
                Err(fault) => return diagnostics.solid(&node.name, solid.type_name(), fault),
            };
        let Wireframe { solids, lines, .. } = &mut self.wireframe;
        let first_line = lines.len() / 6;
        let added = curves.iter().flat_map(|curve| curve.windows(2));
        let count = added.clone().count();
        if first_line + count > MAX_LINES {
            return Err(Error::new("limit", format!("the wireframe passes the limit of {MAX_LINES} lines")));
        }
        if lines.try_reserve(6 * count).is_err() {
            return Err(Error::new("limit", format!("there is no memory for a wireframe of over {first_line} lines")));
        }
        lines.extend(added.flatten().flat_map(|point| point.to_array()));
        let (color, subtracted) = (place.color.0, place.role == Role::Subtracted);
        solids.push(WireframeSolid { path: String::new(), color, subtracted, first_line, line_count: count });
        self.paths.push(place.path.unwrap_or_default());
        Ok(())
    }

    fn combine(&mut self, _: Token, (): (), (): ()) -> Result<()> {
        Ok(())
    }
}
