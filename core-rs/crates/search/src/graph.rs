//! The objects that a search can reach, copied so that later edits cannot disturb it.

use std::ops::Range;

use billet_format::text::natural_order;
use billet_format::{Combination, Database, Object, Token};
use billet_solid::Matrix;
use foldhash::HashMap;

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
    pub fn new<'a>(
        database: &'a Database,
        starts: &[&'a Object],
        descend: bool,
        wanted: impl Fn(&Object) -> bool,
    ) -> Self {
        let (mut graph, mut numbers) = (Self::default(), HashMap::<&str, u32>::default());
        let mut number = |object: &'a Object, objects: &mut Vec<Object>| {
            *numbers.entry(&object.name).or_insert_with(|| {
                objects.push(object.clone());
                objects.len() as u32 - 1
            })
        };
        graph.roots =
            starts.iter().filter(|start| wanted(start)).map(|start| number(start, &mut graph.objects)).collect();
        while let Some(object) = graph.objects.get(graph.ends.len()) {
            match (descend && object.is_combination()).then(|| object.combination().map(|tree| tree.into_owned())) {
                Some(Ok(tree)) => {
                    for (leaf, operator) in tree.leaves().iter().zip(operators(&tree)) {
                        if let Some(member) = database.get(&leaf.name).filter(|member| wanted(member)) {
                            let node = number(member, &mut graph.objects);
                            graph.edges.push(Edge { node, operator, matrix: leaf.matrix.clone() });
                        }
                    }
                }
                Some(Err(error)) => graph.faults.push(error.message),
                None => {}
            }
            graph.ends.push(graph.edges.len() as u32);
        }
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

    /// Puts each node's edges in the natural order of the members' names.
    pub fn sort_edges(&mut self) {
        for node in 0..self.objects.len() as u32 {
            let (span, objects) = (self.span(node), &self.objects);
            self.edges[span]
                .sort_by(|a, b| natural_order(&objects[a.node as usize].name, &objects[b.node as usize].name));
        }
    }
}

/// For each leaf, the operator that joins it.
fn operators(tree: &Combination) -> Vec<Token> {
    if tree.is_union() {
        return vec![Token::Union; tree.leaves().len()];
    }
    let postfix = tree.postfix();
    let after_leaves = (0..postfix.len()).filter(|&at| postfix[at] == Token::Leaf).map(|at| postfix.get(at + 1));
    after_leaves
        .map(|next| {
            next.copied().filter(|next| matches!(next, Token::Subtract | Token::Intersect)).unwrap_or(Token::Union)
        })
        .collect()
}
