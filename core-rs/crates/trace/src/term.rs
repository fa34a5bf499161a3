//! The model as one boolean expression, simplified as it is built.
//!
//! Segments carry their region with them, and a cut keeps the region of its left side, so booleans above regions need
//! no special treatment. Runs of one operator become one list: only alternating unions and cuts make it deep.

use billet_format::{Error, Result, Token};
use billet_solid::{Bounds, TOLERANCE};

/// The deepest alternation of unions and cuts; tracing recurses this far.
const MAX_DEPTH: u32 = 1000;

#[derive(Default)]
pub(crate) enum Form {
    #[default]
    Empty,
    Leaf {
        shape: u32,
        owner: u32,
    },
    Union(Vec<Term>),
    Cut(Box<Cut>),
}

/// What is in `base` and all of `within`, and in none of `without`.
pub(crate) struct Cut {
    pub base: Term,
    pub within: Vec<Term>,
    pub without: Vec<Term>,
}

pub(crate) struct Term {
    pub form: Form,
    pub bounds: Bounds,
    /// The same, from its solids' nominal boxes.
    pub nominal: Bounds,
    /// Around the nominal boxes of those of its regions that are finite.
    pub extent: Bounds,
    depth: u32,
}

impl Default for Term {
    fn default() -> Self {
        Self { form: Form::Empty, bounds: Bounds::EMPTY, nominal: Bounds::EMPTY, extent: Bounds::EMPTY, depth: 0 }
    }
}

impl Term {
    pub fn leaf(shape: u32, owner: u32, bounds: Bounds, nominal: Bounds) -> Self {
        Self { form: Form::Leaf { shape, owner }, bounds, nominal, ..Self::default() }
    }

    pub fn combine(operator: Token, left: Self, right: Self) -> Result<Self> {
        let apart = left.bounds.padded(TOLERANCE).intersection(right.bounds).is_empty();
        let term = match operator {
            Token::Subtract if apart => left,
            Token::Intersect if apart => Self::default(),
            Token::Subtract | Token::Intersect => left.cut(operator, right),
            // BRL-CAD's exclusive or also counts the common part as inside.
            _ => left.union(right),
        };
        if term.depth > MAX_DEPTH {
            let message = format!("unions and subtractions alternate more than {MAX_DEPTH} deep, which is the limit");
            return Err(Error::new("limit", message));
        }
        Ok(term)
    }

    /// The term as members of a union, and their greatest depth.
    fn into_members(self) -> (Vec<Self>, u32) {
        match self.form {
            Form::Union(members) => (members, self.depth - 1),
            _ => {
                let depth = self.depth;
                (vec![self], depth)
            }
        }
    }

    fn union(self, other: Self) -> Self {
        match (&self.form, &other.form) {
            (Form::Empty, _) => return other,
            (_, Form::Empty) => return self,
            _ => {}
        }
        let (bounds, extent) = (self.bounds.union(other.bounds), self.extent.union(other.extent));
        let nominal = self.nominal.union(other.nominal);
        let ((mut most, depth), (mut fewest, other_depth)) = (self.into_members(), other.into_members());
        if most.len() < fewest.len() {
            std::mem::swap(&mut most, &mut fewest);
        }
        most.append(&mut fewest);
        Self { form: Form::Union(most), bounds, nominal, extent, depth: depth.max(other_depth) + 1 }
    }

    fn cut(self, operator: Token, tool: Self) -> Self {
        let (mut bounds, mut nominal, mut extent) = (self.bounds, self.nominal, self.extent);
        let (mut cut, depth) = match self.form {
            Form::Cut(cut) => (cut, self.depth),
            _ => {
                let depth = self.depth + 1;
                (Box::new(Cut { base: self, within: Vec::new(), without: Vec::new() }), depth)
            }
        };
        let depth = depth.max(tool.depth + 1);
        if operator == Token::Intersect {
            bounds = bounds.intersection(tool.bounds);
            nominal = nominal.intersection(tool.nominal);
            extent = if nominal.is_finite() { nominal } else { extent };
            cut.within.push(tool);
        } else {
            cut.without.append(&mut tool.into_members().0);
        }
        Self { form: Form::Cut(cut), bounds, nominal, extent, depth }
    }
}
