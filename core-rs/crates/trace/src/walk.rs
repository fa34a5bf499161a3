//! Visits every path of a graph, without recursion, carrying down matrices, regions, colours and shaders.

use std::collections::HashMap;
use std::sync::Arc;

use billet_format::{ColorRange, Properties, Result, Token};
use billet_solid::{Bounds, Matrix};

use crate::diagnostics::Diagnostics;
use crate::graph::{Branch, Content, Graph, Member, Role};
use crate::region::{AIR, PathId, Region, Regions};

/// An inherited value, and whether it is locked against those below.
type Inherited<T> = (Option<T>, bool);

/// Where an object is on one path.
#[derive(Clone, Default)]
pub(crate) struct Place {
    pub matrix: Matrix,
    pub role: Role,
    pub path: Option<PathId>,
    /// The number that the segments found here get, once there is a region above.
    pub owner: Option<u32>,
    pub color: Inherited<[u8; 3]>,
    shader: Inherited<Arc<str>>,
    in_submodel: bool,
}

/// Makes a value of each solid, and combines the values as the tree says.
pub(crate) trait Visitor {
    /// The default is the value of nothing.
    type Value: Default;
    /// Whether [`Place::path`] goes on below regions.
    const FULL_PATHS: bool;

    fn solid(&mut self, node: usize, place: &Place, diagnostics: &mut Diagnostics) -> Result<Self::Value>;
    fn combine(&mut self, operator: Token, left: Self::Value, right: Self::Value) -> Result<Self::Value>;
    /// Is shown the value of each whole region, and gives its bounds.
    fn close_region(&mut self, _value: &mut Self::Value) -> Bounds {
        Bounds::EVERYTHING
    }
}

struct Frame<'a> {
    branch: &'a Branch,
    place: Place,
    opens_region: bool,
    token: usize,
    member: usize,
}

pub(crate) struct Walk<'a> {
    graph: &'a Graph<'a>,
    diagnostics: &'a mut Diagnostics,
    color_table: Vec<ColorRange>,
    air: bool,
    regions: Regions,
    shared_properties: HashMap<usize, Arc<Properties>>,
}

impl<'a> Walk<'a> {
    /// Air regions count as empty unless `air`.
    pub fn new(graph: &'a Graph<'a>, air: bool, diagnostics: &'a mut Diagnostics) -> Self {
        let color_table = graph.file(0).color_table();
        Self { graph, diagnostics, color_table, air, regions: Regions::default(), shared_properties: HashMap::new() }
    }

    /// The union of the tops, and their regions.
    pub fn run<V: Visitor>(mut self, visitor: &mut V) -> Result<(V::Value, Regions)> {
        let mut all = V::Value::default();
        for top in &self.graph.tops {
            let value = self.tree(top[0], visitor)?;
            all = visitor.combine(Token::Union, all, value)?;
        }
        Ok((all, self.regions))
    }

    fn tree<V: Visitor>(&mut self, top: usize, visitor: &mut V) -> Result<V::Value> {
        let (mut frames, mut values) = (Vec::<Frame>::new(), Vec::<V::Value>::new());
        let mut next = Some((top, Place::default()));
        loop {
            if let Some((node, place)) = next.take() {
                let opens_region = place.owner.is_none();
                match (self.arrive::<V>(node, place), &self.graph.nodes[node].content) {
                    (Some(place), Content::Branch(branch)) if !branch.postfix.is_empty() => {
                        let opens_region = opens_region && place.owner.is_some();
                        frames.push(Frame { branch, place, opens_region, token: 0, member: 0 });
                    }
                    (Some(place), Content::Solid { .. }) => {
                        values.push(visitor.solid(node, &place, self.diagnostics)?);
                        self.close_region(values.last_mut().filter(|_| opens_region), &place, visitor);
                    }
                    _ => values.push(V::Value::default()),
                }
            }
            let Some(frame) = frames.last_mut() else { return Ok(values.pop().unwrap_or_default()) };
            frame.token += 1;
            match frame.branch.postfix.get(frame.token - 1) {
                Some(Token::Leaf) => {
                    next = descend(&frame.place, &frame.branch.members[frame.member]);
                    frame.member += 1;
                    values.extend(next.is_none().then(V::Value::default));
                }
                Some(&operator) => {
                    let (right, left) = (values.pop().unwrap_or_default(), values.pop().unwrap_or_default());
                    values.push(visitor.combine(operator, left, right)?);
                }
                None => {
                    self.close_region(values.last_mut().filter(|_| frame.opens_region), &frame.place, visitor);
                    frames.pop();
                }
            }
        }
    }

    /// Applies what `node` itself contributes to its place. `None` for air that is left out.
    fn arrive<V: Visitor>(&mut self, node: usize, mut place: Place) -> Option<Place> {
        let name = &self.graph.nodes[node].name;
        let branch = match &self.graph.nodes[node].content {
            Content::Branch(branch) if !branch.submodel => Some(&branch.properties),
            Content::Nothing => return None,
            _ => None,
        };
        if place.owner.is_none() || V::FULL_PATHS {
            place.path = Some(self.regions.extend_path(place.path, name));
        }
        let air = branch.is_some_and(|properties| properties.region && properties.air_code.unwrap_or(0) != 0);
        if air && !self.air && (place.owner.is_none() || place.in_submodel) {
            return None;
        }
        if place.owner.is_some() {
            if branch.is_some_and(|properties| properties.region) && place.role == Role::United && !place.in_submodel {
                self.diagnostics.warn(format!("region {name} is inside another region, whose ids and colour it takes"));
            }
            place.in_submodel |= branch.is_none();
            return Some(place);
        }
        if let Some(properties) = branch {
            inherit(&mut place.color, properties.color, properties.inherit);
            inherit(
                &mut place.shader,
                properties.shader.as_deref().filter(|s| !s.is_empty()).map(Arc::from),
                properties.inherit,
            );
        }
        if branch.is_none_or(|properties| properties.region) {
            place.in_submodel = branch.is_none();
            place.owner = Some(self.open_region(node, branch, &mut place) | if air { AIR } else { 0 });
        }
        Some(place)
    }

    fn close_region<V: Visitor>(&mut self, value: Option<&mut V::Value>, place: &Place, visitor: &mut V) {
        let Some(bounds) = value.map(|value| visitor.close_region(value)) else { return };
        if let Some(region) = self.regions.list.last_mut().filter(|_| place.role == Role::United) {
            region.bounds = bounds;
        }
    }

    fn open_region(&mut self, node: usize, own: Option<&Properties>, place: &mut Place) -> u32 {
        let id = own.and_then(|properties| properties.region_id).unwrap_or(0);
        let from_table = || self.color_table.iter().find(|row| (row.low..=row.high).contains(&id)).map(|row| row.color);
        place.color.0 = place.color.0.or_else(from_table);
        // A region that only cuts others owns nothing.
        if place.role != Role::United {
            return 0;
        }
        let shared = self.shared_properties.entry(if own.is_some() { node } else { usize::MAX });
        self.regions.list.push(Region {
            path: place.path.unwrap_or_default(),
            bounds: Bounds::EMPTY,
            properties: shared.or_insert_with(|| Arc::new(own.cloned().unwrap_or_default())).clone(),
            color: place.color.0,
            shader: place.shader.0.clone(),
            matrix: (place.shader.0.is_some() && place.matrix != Matrix::IDENTITY).then(|| place.matrix.into()),
        });
        self.regions.list.len() as u32 - 1
    }
}

fn descend(parent: &Place, member: &Member) -> Option<(usize, Place)> {
    let mut place = parent.clone();
    if let Some(matrix) = &member.matrix {
        place.matrix = parent.matrix * **matrix;
    }
    if member.role > place.role {
        place.role = member.role;
    }
    Some((member.node?, place))
}

/// The lowest value wins, unless one above is locked.
fn inherit<T>(current: &mut Inherited<T>, own: Option<T>, lock: bool) {
    if own.is_some() && !current.1 {
        *current = (own, lock);
    }
}
