//! Visits every path of a graph, without recursion, carrying down matrices, regions, colours and shaders.

use std::sync::Arc;

use billet_format::{ColorRange, Properties, Token};
use billet_solid::Matrix;

use crate::graph::{Branch, Graph, Member, Node};
use crate::region::Shading;
use crate::{AIR, Diagnostics, Model, Operation, PathId, Placement, Region, Regions, Role};

/// An inherited value, and whether it is locked against those below.
type Inherited<T> = (Option<T>, bool);

/// Where an object is on one path.
#[derive(Clone, Default)]
struct Place {
    matrix: u32,
    role: Role,
    path: Option<PathId>,
    /// The number that the solids here get, once there is a region above.
    owner: Option<u32>,
    color: Inherited<[u8; 3]>,
    shader: Inherited<Arc<str>>,
    in_submodel: bool,
}

/// A branch whose members are being visited.
struct Frame<'a> {
    tokens: std::slice::Iter<'a, Token>,
    members: std::slice::Iter<'a, Member>,
    place: Place,
    /// What follows its expression, if it opens a region.
    ending: Option<Operation>,
}

struct Walk<'a, 'd> {
    model: Model<'a>,
    diagnostics: &'d mut Diagnostics,
    color_table: Vec<ColorRange>,
    /// Those of a primitive with no region above it.
    no_properties: Arc<Properties>,
}

/// The union of the graph's tops.
pub(crate) fn flatten<'a>(graph: Graph<'a>, diagnostics: &mut Diagnostics) -> Model<'a> {
    let Graph { files, solids, branches, matrices, tops, .. } = graph;
    let (color_table, expression) = (files.database(0).color_table(), vec![Operation::Nothing]);
    let names = solids.iter().map(|&solid| &files.object(solid).name).chain(branches.iter().map(|branch| &branch.name));
    let regions = Regions::new(names.cloned().collect(), solids.len());
    let model = Model { placements: Vec::new(), expression, regions, files, solids, matrices };
    let mut walk = Walk { model, diagnostics, color_table, no_properties: Arc::default() };
    for top in tops {
        let mut frames = Vec::from_iter(walk.visit(top, Place::default(), &branches));
        while let Some(frame) = frames.last_mut() {
            match frame.tokens.next() {
                Some(Token::Leaf) => {
                    let member = frame.members.next().expect("a combination has a member for each leaf");
                    let place = walk.descend(&frame.place, member);
                    frames.extend(walk.visit(member.node, place, &branches));
                }
                Some(&operator) => walk.model.expression.push(Operation::Combine(operator)),
                None => walk.model.expression.extend(frames.pop().and_then(|frame| frame.ending)),
            }
        }
        walk.model.expression.push(Operation::Combine(Token::Union));
    }
    walk.model
}

impl Walk<'_, '_> {
    /// Adds the value of `node` to the expression, or gives the frame that will.
    fn visit<'b>(&mut self, node: Node, place: Place, branches: &'b [Branch]) -> Option<Frame<'b>> {
        match node {
            Node::Solid(solid) => {
                let (Place { matrix, role, path, owner, color, .. }, ending) = self.arrive(solid, None, place)?;
                let (owner, path) = (owner.unwrap_or_default(), path.unwrap_or_default());
                self.model.placements.push(Placement { solid, matrix, owner, path, color: color.0, role });
                self.model.expression.extend([Operation::Solid].into_iter().chain(ending));
                return None;
            }
            Node::Branch(branch) => {
                let Branch { members, postfix, properties, .. } = &branches[branch as usize];
                let arrived = self.arrive(self.model.solid_count() as u32 + branch, properties.as_ref(), place);
                if let Some((place, ending)) = arrived.filter(|_| !postfix.is_empty()) {
                    return Some(Frame { tokens: postfix.iter(), members: members.iter(), place, ending });
                }
            }
            Node::Nothing => {}
        }
        self.model.expression.push(Operation::Nothing);
        None
    }

    fn descend(&mut self, parent: &Place, member: &Member) -> Place {
        let matrices = &mut self.model.matrices;
        let matrix = match (parent.matrix, member.matrix) {
            (0, only) | (only, 0) => only,
            (above, own) => matrices.add(matrices.get(above) * matrices.get(own)),
        };
        Place { matrix, role: parent.role.max(member.role), ..parent.clone() }
    }

    /// Applies what an object contributes to its own place, and gives the ending of the region that it opens, if it
    /// does. `name` is a number in the regions' names. Only a combination has `properties`. `None` is for air
    /// that is left out.
    fn arrive(
        &mut self,
        name: u32,
        properties: Option<&Arc<Properties>>,
        mut place: Place,
    ) -> Option<(Place, Option<Operation>)> {
        let path = self.model.regions.extend_path(place.path, name);
        place.path = Some(path);
        let region = properties.filter(|properties| properties.region);
        let air = region.is_some_and(|properties| properties.air_code.unwrap_or(0) != 0);
        if air && !self.diagnostics.options.air && (place.owner.is_none() || place.in_submodel) {
            return None;
        }
        if place.owner.is_some() {
            if region.is_some() && place.role == Role::United && !place.in_submodel {
                let name = self.model.regions.last_name(path);
                self.diagnostics.warn(format!("region {name} is inside another region, whose ids and colour it takes"));
            }
            place.in_submodel |= properties.is_none();
            return Some((place, None));
        }
        if let Some(properties) = properties {
            let shader = properties.shader.as_deref().filter(|shader| !shader.is_empty());
            inherit(&mut place.color, properties.color, properties.inherit);
            inherit(&mut place.shader, shader.map(Arc::from), properties.inherit);
            if region.is_none() {
                return Some((place, None));
            }
        }
        let index = self.open_region(region.unwrap_or(&self.no_properties).clone(), &mut place);
        (place.in_submodel, place.owner) = (properties.is_none(), Some(index.unwrap_or(0) | if air { AIR } else { 0 }));
        Some((place, Some(index.map_or(Operation::CuttingRegion, Operation::Region))))
    }

    /// The index of the new region, unless it only cuts others.
    fn open_region(&mut self, properties: Arc<Properties>, place: &mut Place) -> Option<u32> {
        let id = properties.region_id.unwrap_or(0);
        let from_table = || self.color_table.iter().find(|row| (row.low..=row.high).contains(&id)).map(|row| row.color);
        place.color.0 = place.color.0.or_else(from_table);
        if place.role != Role::United {
            return None;
        }
        let (list, matrix) = (&mut self.model.regions.list, self.model.matrices.get(place.matrix));
        let shaded = |shader| Box::new(Shading { shader, matrix: (matrix != Matrix::IDENTITY).then(|| matrix.into()) });
        let shading = place.shader.0.clone().map(shaded);
        list.push(Region { path: place.path.unwrap_or_default(), properties, color: place.color.0, shading });
        Some(list.len() as u32 - 1)
    }
}

/// The lowest value wins, unless one above is locked.
fn inherit<T>(current: &mut Inherited<T>, own: Option<T>, lock: bool) {
    if own.is_some() && !current.1 {
        *current = (own, lock);
    }
}
