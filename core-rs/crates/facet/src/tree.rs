//! A model's expression as a tree, with a root for each region.

use billet_base::{Error, Result};
use billet_format::Token;
use billet_model::{Model, Operation};
use billet_solid::Bounds;
use foldhash::HashMap;
use glam::{DAffine3, DMat3};

use crate::leaves::Leaves;

/// How deeply booleans of different kinds may nest. The walks over a tree recurse.
const MAX_DEPTH: u32 = 400;

/// An index into [`Tree::nodes`].
pub type NodeId = usize;

pub enum Node {
    Everything,
    /// A placement.
    Solid(usize),
    /// With no terms, it is empty.
    Union(Vec<NodeId>),
    /// The second is always a union.
    Subtract(NodeId, NodeId),
    Intersect(NodeId, NodeId),
    Xor(NodeId, NodeId),
    Region(usize, NodeId),
}

pub struct Tree {
    pub nodes: Vec<Node>,
    depths: Vec<u32>,
    pub root: NodeId,
}

impl Node {
    fn children(&self) -> Vec<NodeId> {
        match *self {
            Self::Everything | Self::Solid(_) => Vec::new(),
            Self::Union(ref terms) => terms.clone(),
            Self::Subtract(a, b) | Self::Intersect(a, b) | Self::Xor(a, b) => vec![a, b],
            Self::Region(_, body) => vec![body],
        }
    }
}

impl Tree {
    /// A run of unions becomes one node, and so does a run of subtractions.
    pub fn new(model: &Model) -> Result<Self> {
        let (mut tree, mut stack, mut placed) =
            (Self { nodes: Vec::new(), depths: Vec::new(), root: 0 }, Vec::new(), 0);
        for &operation in &model.expression {
            let mut pop = || stack.pop().expect("a model's expression is well formed");
            let node = match operation {
                Operation::Solid => {
                    placed += 1;
                    tree.add(Node::Solid(placed - 1))
                }
                Operation::Nothing => tree.add(Node::Union(Vec::new())),
                Operation::CuttingRegion => pop(),
                Operation::Region(region) => tree.add(Node::Region(region as usize, pop())),
                Operation::Combine(token) => {
                    let right = pop();
                    let left = if token == Token::Not { tree.add(Node::Everything) } else { pop() };
                    tree.combine(token, left, right)
                }
            };
            stack.push(tree.checked(node)?);
        }
        tree.root = stack[0];
        Ok(tree)
    }

    fn checked(&self, node: NodeId) -> Result<NodeId> {
        let fault = || Error::new("limit", format!("booleans of different kinds nest more than {MAX_DEPTH} deep"));
        if self.depths[node] > MAX_DEPTH { Err(fault()) } else { Ok(node) }
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.depths.push(1 + node.children().into_iter().map(|child| self.depths[child]).max().unwrap_or(0));
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn combine(&mut self, token: Token, left: NodeId, right: NodeId) -> NodeId {
        match (token, &self.nodes[left]) {
            (Token::Intersect, _) => self.add(Node::Intersect(left, right)),
            (Token::Xor, _) => self.add(Node::Xor(left, right)),
            (Token::Subtract, &Node::Subtract(_, cuts)) => {
                self.unite(cuts, right);
                self.depths[left] = self.depths[left].max(self.depths[cuts] + 1);
                left
            }
            (Token::Subtract | Token::Not, _) => {
                let cuts = self.union_of(right);
                self.add(Node::Subtract(left, cuts))
            }
            _ => {
                let union = self.union_of(left);
                self.unite(union, right);
                union
            }
        }
    }

    fn union_of(&mut self, node: NodeId) -> NodeId {
        if matches!(self.nodes[node], Node::Union(_)) { node } else { self.add(Node::Union(vec![node])) }
    }

    fn unite(&mut self, union: NodeId, term: NodeId) {
        let (added, depth) = match &mut self.nodes[term] {
            Node::Union(terms) => (std::mem::take(terms), self.depths[term]),
            _ => (vec![term], self.depths[term] + 1),
        };
        self.depths[union] = self.depths[union].max(depth);
        if let Node::Union(terms) = &mut self.nodes[union] {
            terms.extend(added);
        }
    }

    /// A root for each region, which includes the booleans above it.
    pub fn regions(&mut self, count: usize) -> Result<Vec<NodeId>> {
        let mut roots = vec![self.add(Node::Union(Vec::new())); count];
        self.descend(self.root, &mut Vec::new(), &mut roots);
        roots.into_iter().map(|root| self.checked(root)).collect()
    }

    /// `cuts` are what is subtracted from above, or, where marked, intersected.
    fn descend(&mut self, node: NodeId, cuts: &mut Vec<(NodeId, bool)>, roots: &mut [NodeId]) {
        let below = match self.nodes[node] {
            Node::Region(region, body) => {
                roots[region] = cuts.iter().rev().fold(body, |body, &(cut, keeps)| {
                    self.add(if keeps { Node::Intersect(body, cut) } else { Node::Subtract(body, cut) })
                });
                return;
            }
            Node::Subtract(a, b) => vec![(a, Some((b, false)))],
            Node::Intersect(a, b) => vec![(a, Some((b, true)))],
            Node::Xor(a, b) => vec![(a, Some((self.union_of(b), false))), (b, Some((self.union_of(a), false)))],
            ref other => other.children().into_iter().map(|term| (term, None)).collect(),
        };
        for (child, cut) in below {
            cuts.extend(cut);
            self.descend(child, cuts, roots);
            cuts.truncate(cuts.len() - usize::from(cut.is_some()));
        }
    }

    /// The placements below some roots, in order.
    pub fn placements(&self, roots: &[NodeId]) -> Vec<usize> {
        let (mut seen, mut waiting, mut found) = (vec![false; self.nodes.len()], roots.to_vec(), Vec::new());
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                waiting.extend(self.nodes[node].children());
                if let Node::Solid(placement) = self.nodes[node] {
                    found.push(placement);
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// The roots that are not rigid copies of earlier ones; and for every root, which of those it copies, and how.
    pub fn instances(&self, model: &Model, roots: &[NodeId]) -> (Vec<NodeId>, Vec<(usize, DAffine3)>) {
        let (mut distinct, mut met) = (Vec::new(), HashMap::<Vec<i64>, (usize, DAffine3)>::default());
        let mut place = |&root: &NodeId| {
            if let Some((key, frame)) = self.signature(model, root) {
                let (number, first) = *met.entry(key).or_insert((distinct.len(), frame));
                let motion = if frame == first { DAffine3::IDENTITY } else { frame * first.inverse() };
                let turn = motion.matrix3;
                let is_rigid = (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-9) && turn.determinant() > 0.0;
                if number < distinct.len() && is_rigid {
                    return (number, motion);
                }
            }
            distinct.push(root);
            (distinct.len() - 1, DAffine3::IDENTITY)
        };
        let uses = roots.iter().map(&mut place).collect();
        (distinct, uses)
    }

    /// A small expression spelt as numbers, with each matrix relative to that of its first solid; and that matrix.
    fn signature(&self, model: &Model, root: NodeId) -> Option<(Vec<i64>, DAffine3)> {
        let (mut key, mut frames, mut waiting) = (Vec::new(), None, vec![root]);
        while let Some(node) = waiting.pop() {
            let children = self.nodes[node].children();
            key.extend(match self.nodes[node] {
                Node::Solid(placement) => [i64::from(model.placements[placement].solid), 0],
                Node::Union(_) | Node::Region(..) => [-1, children.len() as i64],
                Node::Subtract(..) => [-2, 0],
                Node::Intersect(..) => [-3, 0],
                Node::Xor(..) => [-4, 0],
                Node::Everything => return None,
            });
            if let Node::Solid(placement) = self.nodes[node] {
                let placement = &model.placements[placement];
                let (stored, matrix) = (model.matrix(placement), model.matrix(placement).affine());
                let relative = frames.get_or_insert_with(|| (matrix, matrix.inverse())).1 * matrix;
                (relative.is_finite() && model.solid(placement.solid).0.kind.word() != "half").then_some(())?;
                // A scale in element 15 reaches radii, and one in the 3×3 does not.
                key.extend(relative.to_cols_array().iter().chain([&stored.0[15]]).map(|it| (it * 1e9).round() as i64));
            }
            waiting.extend(children);
            (key.len() + waiting.len() < 1 << 14).then_some(())?;
        }
        Some((key, frames?.0))
    }

    /// A box around each node.
    pub fn bounds(&self, leaves: &Leaves) -> Vec<Bounds> {
        let (mut bounds, mut order) = (vec![Bounds::EMPTY; self.nodes.len()], Vec::from_iter(0..self.nodes.len()));
        order.sort_by_key(|&node| self.depths[node]);
        for node in order {
            let around = match self.nodes[node] {
                Node::Everything => Bounds::EVERYTHING,
                Node::Solid(placement) => leaves.get(placement).map_or(Bounds::EMPTY, |leaf| leaf.bounds),
                Node::Union(ref terms) => terms.iter().fold(Bounds::EMPTY, |all, &term| all.union(bounds[term])),
                Node::Subtract(body, _) | Node::Region(_, body) => bounds[body],
                Node::Intersect(a, b) => bounds[a].intersection(bounds[b]),
                Node::Xor(a, b) => bounds[a].union(bounds[b]),
            };
            bounds[node] = if around.is_empty() { Bounds::EMPTY } else { around };
        }
        bounds
    }
}
