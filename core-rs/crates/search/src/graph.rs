//! The objects that a search can reach, copied so that later edits cannot disturb it.

use std::ops::Range;

use billet_format::{Database, Object, Token};
use billet_solid::Matrix;

/// One use of a member that exists.
pub struct Edge {
    pub node: u32,
    /// The operator of which it is the right operand; otherwise a union.
    pub operator: Token,
    pub matrix: Option<Box<Matrix>>,
}

impl Edge {
    /// How a starting point counts as being used.
    pub fn root(node: u32) -> Self {
        Self { node, operator: Token::Union, matrix: None }
    }
}

/// Objects, numbered from 0, and the uses between them.
#[derive(Default)]
pub struct Graph {
    pub objects: Vec<Object>,
    pub roots: Vec<u32>,
    pub edges: Vec<Edge>,
    /// Where each node's edges end.
    ends: Vec<u32>,
    /// What is wrong with the combinations that could not be read.
    pub faults: Vec<String>,
}

impl Graph {
    /// The objects in `starts` that are `wanted`, and with `descend` those below them.
    pub fn new(database: &Database, starts: &[&Object], descend: bool, wanted: impl Fn(&Object) -> bool) -> Self {
        // By place in the database, the count of nodes once that object was added; 0 if it has not been.
        let (mut graph, mut counts, mut places) = (Self::default(), vec![0; database.objects().len()], Vec::new());
        let mut node_for = |name: &str, places: &mut Vec<usize>| {
            let (place, _) = database.place_of(name).filter(|(_, object)| wanted(object))?;
            if counts[place] == 0 {
                places.push(place);
                counts[place] = places.len() as u32;
            }
            Some(counts[place] - 1)
        };
        graph.roots = starts.iter().filter_map(|start| node_for(&start.name, &mut places)).collect();
        while let Some(object) = places.get(graph.ends.len()).and_then(|&place| database.at(place)) {
            let add = |name: &str, operator, matrix| {
                graph.edges.extend(node_for(name, &mut places).map(|node| Edge { node, operator, matrix }));
            };
            if descend && let Err(error) = object.each_member(add) {
                graph.faults.push(error.message);
            }
            graph.ends.push(graph.edges.len() as u32);
        }
        graph.objects.reserve_exact(places.len());
        graph.objects.extend(places.into_iter().filter_map(|place| database.at(place)).cloned());
        graph
    }

    pub fn name(&self, node: u32) -> &str {
        &self.objects[node as usize].name
    }

    /// Where a node's edges are in `edges`.
    pub fn span(&self, node: u32) -> Range<usize> {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        start as usize..self.ends[node as usize] as usize
    }

    pub fn edges_of(&self, node: u32) -> &[Edge] {
        &self.edges[self.span(node)]
    }
}
