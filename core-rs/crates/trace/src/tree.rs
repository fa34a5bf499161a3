//! The model's expression as a tree of boxes, laid out depth first.
//!
//! Every union, whether of regions or of the solids in one, is a bounding volume hierarchy, so a ray's cost grows with
//! what it passes and not with the size of a combination. Each box is clipped to the part that can affect the result.

use billet_solid::bvh::Outline;
use billet_solid::{Bounds, TOLERANCE};

use crate::memory::{MANY_SOLIDS, release_freed, release_spare};
use crate::term::{Cut, Form, Term};

/// In a very large union, so few members get no box of their own, which saves most of the unions' nodes.
const FEW_MEMBERS: u32 = 6;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// The union of the subtrees that follow.
    Union,
    Leaf {
        shape: u32,
        owner: u32,
    },
    /// The first subtree, intersected with the next `within`, less the rest.
    Cut {
        within: u32,
    },
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Node {
    pub bounds: Bounds,
    /// Nodes in the subtree, this one included.
    pub size: u32,
    pub step: Step,
}

/// One tree, whose root is the first node.
pub(crate) fn lay_out(model: Term, leaves: usize) -> Vec<Node> {
    // An aligned block cannot grow in place, and room that is never touched costs nothing.
    let mut nodes = Vec::with_capacity(3 * leaves + 1);
    emit(model, Bounds::EVERYTHING, &mut nodes);
    nodes
}

fn clipped(term: &Term, clip: Bounds) -> Bounds {
    term.bounds.padded(2.0 * TOLERANCE).intersection(clip)
}

/// Appends exactly one subtree.
fn emit(term: Term, clip: Bounds, nodes: &mut Vec<Node>) {
    let (at, bounds) = (nodes.len(), clipped(&term, clip));
    let mut open = |step| nodes.push(Node { bounds, size: 1, step });
    match term.form {
        Form::Empty => open(Step::Union),
        _ if bounds.is_empty() => open(Step::Union),
        Form::Leaf { shape, owner } => open(Step::Leaf { shape, owner }),
        Form::Union(members) => return emit_union(members, bounds, nodes),
        Form::Odd(terms) => return emit_union(Term::spell_odd(*terms), bounds, nodes),
        Form::Cut(cut) => {
            let Cut { base, within, without } = *cut;
            open(Step::Cut { within: within.len() as u32 });
            for term in std::iter::once(base).chain(within) {
                emit(term, bounds, nodes);
            }
            if !without.is_empty() {
                emit_union(without, bounds, nodes);
            }
        }
    }
    nodes[at].size = (nodes.len() - at) as u32;
}

/// Moves `members` so that they pop in `order`, and so make room for their nodes as they go.
fn stack_up(members: &mut [Term], mut order: Vec<u32>) {
    order.reverse();
    for start in 0..order.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut order[at], at as u32) as usize;
            if from == start {
                break;
            }
            members.swap(at, from);
            at = from;
        }
    }
}

fn emit_union(mut members: Vec<Term>, clip: Bounds, nodes: &mut Vec<Node>) {
    members.retain(|member| !clipped(member, clip).is_empty());
    let infinite: Vec<Term> = members.extract_if(.., |member| !clipped(member, clip).is_finite()).collect();
    let at = nodes.len();
    if members.is_empty() || !infinite.is_empty() {
        let bounds = if infinite.is_empty() { Bounds::EMPTY } else { clip };
        nodes.push(Node { bounds, size: 1, step: Step::Union });
        infinite.into_iter().for_each(|member| emit(member, clip, nodes));
    }
    let Outline { sizes, order } = Outline::from_fn(members.len(), |member| clipped(&members[member], clip));
    stack_up(&mut members, order);
    let is_large = members.len() >= MANY_SOLIDS;
    is_large.then(release_freed);
    // The unions that are not yet whole: where each is, and where it ends in the hierarchy.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, &size) in sizes.iter().enumerate() {
        if size > 1 {
            if !is_large || size >= 2 * FEW_MEMBERS {
                open.push((nodes.len(), index + size as usize));
                nodes.push(Node { bounds: Bounds::EMPTY, size: 1, step: Step::Union });
            }
            continue;
        }
        let member = members.pop().unwrap_or_default();
        if is_large && members.len().is_multiple_of(MANY_SOLIDS / 2) {
            release_spare(&mut members);
        }
        let mut bounds = clipped(&member, clip);
        emit(member, clip, nodes);
        while let Some(&(parent, end)) = open.last() {
            nodes[parent].bounds = nodes[parent].bounds.union(bounds);
            if end > index + 1 {
                break;
            }
            bounds = nodes[parent].bounds;
            nodes[parent].size = (nodes.len() - parent) as u32;
            open.pop();
        }
    }
    nodes[at].size = (nodes.len() - at) as u32;
}
