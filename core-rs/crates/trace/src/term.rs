//! The model as one boolean expression, simplified as it is built.
//!
//! Segments carry their region with them, and a cut keeps the region of its left side, so booleans above regions need
//! no special treatment. Runs of one operator become one list: only alternating operators make it deep.

use billet_format::{Error, Result, Token};
use billet_solid::{Bounds, TOLERANCE};

use crate::memory::{MANY_SOLIDS, append_releasing};

/// The deepest alternation of unions and cuts; tracing recurses this far.
const MAX_DEPTH: u32 = 1000;
/// The most leaves, counting the copies that exclusive ors make of their operands.
const MAX_LEAVES: usize = 10_000_000;

#[derive(Clone, Default)]
pub(crate) enum Form {
    #[default]
    Empty,
    Leaf {
        shape: u32,
        owner: u32,
    },
    Union(Vec<Term>),
    Cut(Box<Cut>),
    /// What is in an odd number of two or more terms. The box keeps every term small.
    #[allow(clippy::box_collection)]
    Odd(Box<Vec<Term>>),
}

/// What is in `base` and all of `within`, and in none of `without`.
#[derive(Clone)]
pub(crate) struct Cut {
    pub base: Term,
    pub within: Vec<Term>,
    pub without: Vec<Term>,
}

/// A part of the expression, and a box around it.
#[derive(Clone)]
pub(crate) struct Term {
    pub form: Form,
    pub bounds: Bounds,
}

impl Default for Term {
    fn default() -> Self {
        Self { form: Form::Empty, bounds: Bounds::EMPTY }
    }
}

impl Term {
    /// The members of a union, or the term alone.
    fn into_members(self) -> Vec<Self> {
        if let Form::Union(members) = self.form { members } else { vec![self] }
    }

    /// Spells an exclusive or as (A − B) ∪ (B − A), with half of the terms on each side, so that n terms make about n²
    /// leaves and not 2ⁿ.
    pub fn spell_odd(mut terms: Vec<Self>) -> Vec<Self> {
        let whole = |mut terms: Vec<Self>| match terms.len() {
            1 => terms.remove(0),
            _ => {
                let bounds = terms.iter().fold(Bounds::EMPTY, |all, term| all.union(term.bounds));
                Self { form: Form::Odd(terms.into()), bounds }
            }
        };
        let less = |base: Self, tool: Self| Self {
            bounds: base.bounds,
            form: Form::Cut(Cut { base, within: Vec::new(), without: vec![tool] }.into()),
        };
        let (right, left) = (whole(terms.split_off(terms.len() / 2)), whole(terms));
        vec![less(left.clone(), right.clone()), less(right, left)]
    }
}

/// A term that is being built, with what is needed only until it becomes part of another.
pub(crate) struct Operand {
    pub term: Term,
    /// Around it, from its solids' nominal boxes.
    nominal: Bounds,
    /// Around the nominal boxes of those of its regions that are finite.
    pub extent: Bounds,
    depth: u32,
    /// At most how many leaves it is laid out with.
    pub leaves: usize,
    holds_regions: bool,
}

impl Default for Operand {
    fn default() -> Self {
        let (nominal, extent) = (Bounds::EMPTY, Bounds::EMPTY);
        Self { term: Term::default(), nominal, extent, depth: 0, leaves: 0, holds_regions: false }
    }
}

impl Operand {
    pub fn leaf(shape: u32, owner: u32, bounds: Bounds, nominal: Bounds) -> Self {
        Self { term: Term { form: Form::Leaf { shape, owner }, bounds }, nominal, leaves: 1, ..Self::default() }
    }

    /// Notes that this is all of a region.
    pub fn end_region(&mut self) {
        self.extent = if self.nominal.is_finite() { self.nominal } else { Bounds::EMPTY };
        self.holds_regions = true;
    }

    pub fn combine(operator: Token, left: Self, right: Self) -> Result<Self> {
        let apart = left.term.bounds.padded(TOLERANCE).intersection(right.term.bounds).is_empty();
        let combined = match (operator, &left.term.form, &right.term.form) {
            (Token::Subtract, ..) if apart => left,
            (Token::Intersect, ..) if apart => Self::default(),
            (Token::Subtract | Token::Intersect, ..) => left.cut(operator, right),
            (_, Form::Empty, _) => right,
            (_, _, Form::Empty) => left,
            (Token::Xor, ..) if !apart || left.is_open_run() => left.exclusive_or(right),
            _ => left.union(right),
        };
        if combined.depth > MAX_DEPTH {
            let message = format!("unions and subtractions alternate more than {MAX_DEPTH} deep, which is the limit");
            return Err(Error::new("limit", message));
        }
        if combined.leaves > MAX_LEAVES {
            let message = format!("exclusive ors repeat their solids more than {MAX_LEAVES} times, which is the limit");
            return Err(Error::new("limit", message));
        }
        Ok(combined)
    }

    /// The boxes around both, with no form yet.
    fn spanning(&self, other: &Self) -> Self {
        let term = Term { form: Form::Empty, bounds: self.term.bounds.union(other.term.bounds) };
        let (nominal, extent) = (self.nominal.union(other.nominal), self.extent.union(other.extent));
        Self { term, nominal, extent, depth: 0, leaves: self.leaves + other.leaves, holds_regions: self.holds_regions }
    }

    fn union(self, other: Self) -> Self {
        let depth = |side: &Self| side.depth + u32::from(!matches!(side.term.form, Form::Union(_)));
        let mut both = Self { depth: depth(&self).max(depth(&other)), ..self.spanning(&other) };
        let (mut most, mut fewest) = (self.term.into_members(), other.term.into_members());
        if most.len() < fewest.len() {
            std::mem::swap(&mut most, &mut fewest);
        }
        if most.len() + fewest.len() >= MANY_SOLIDS {
            // A block of over 32 MiB is a mapping of its own, so it grows with no second copy.
            most.reserve((8 * MANY_SOLIDS).saturating_sub(most.len()));
        }
        append_releasing(&mut most, fewest);
        both.term.form = Form::Union(most);
        both
    }

    /// Whether it is a run of exclusive ors that may be regrouped. Above regions, the grouping decides who owns what is
    /// in three of them.
    fn is_open_run(&self) -> bool {
        matches!(self.term.form, Form::Odd(_)) && !self.holds_regions
    }

    fn exclusive_or(self, other: Self) -> Self {
        let (mut both, is_run) = (self.spanning(&other), self.is_open_run());
        let mut terms = match self.term.form {
            Form::Odd(terms) if is_run => terms,
            _ => vec![self.term].into(),
        };
        // Each halving of the list doubles the leaves, and adds a union and a cut to the depth.
        let (before, after) = (terms.len().next_power_of_two(), (terms.len() + 1).next_power_of_two());
        both.leaves = (self.leaves / before + other.leaves).saturating_mul(after);
        both.depth = (self.depth - 2 * before.ilog2()).max(other.depth) + 2 * after.ilog2();
        terms.push(other.term);
        both.term.form = Form::Odd(terms);
        both
    }

    fn cut(self, operator: Token, tool: Self) -> Self {
        let Self { term, mut nominal, mut extent, depth, leaves, holds_regions } = self;
        let mut bounds = term.bounds;
        let (mut cut, depth) = match term.form {
            Form::Cut(cut) => (cut, depth),
            _ => (Box::new(Cut { base: term, within: Vec::new(), without: Vec::new() }), depth + 1),
        };
        let (depth, leaves) = (depth.max(tool.depth + 1), leaves + tool.leaves);
        if operator == Token::Intersect {
            bounds = bounds.intersection(tool.term.bounds);
            nominal = nominal.intersection(tool.nominal);
            extent = if nominal.is_finite() { nominal } else { extent };
            cut.within.push(tool.term);
        } else {
            cut.without.append(&mut tool.term.into_members());
        }
        Self { term: Term { form: Form::Cut(cut), bounds }, nominal, extent, depth, leaves, holds_regions }
    }
}
