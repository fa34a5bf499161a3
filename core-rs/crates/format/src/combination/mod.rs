//! A combination's boolean tree, kept flat so that no operation on it recurses.

mod stored;

use std::borrow::Cow;
use std::iter::repeat_n;
use std::mem::{replace, take};

use billet_solid::Matrix;

use crate::v5::Width;
use crate::{Error, Name, Result, text};

/// One step of a postfix expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// Pushes the next leaf.
    Leaf = 1,
    /// In either operand.
    Union,
    /// In both operands.
    Intersect,
    /// In the first-pushed operand and not the second.
    Subtract,
    /// In exactly one operand.
    Xor,
    /// Outside the one operand.
    Not,
}

impl Token {
    /// The token stored as `byte`.
    pub fn from_byte(byte: u8) -> Option<Self> {
        let all = [Self::Leaf, Self::Union, Self::Intersect, Self::Subtract, Self::Xor, Self::Not];
        all.get(usize::from(byte).checked_sub(1)?).copied()
    }

    /// How many values it takes from the stack.
    pub fn operands(self) -> usize {
        match self {
            Self::Leaf => 0,
            Self::Not => 1,
            _ => 2,
        }
    }
}

/// One use of an object in a combination.
#[derive(Clone, Debug, PartialEq)]
pub struct Leaf {
    /// The member, which need not exist.
    pub name: Name,
    /// Where it is placed; `None` is the identity.
    pub matrix: Option<Box<Matrix>>,
}

/// Leaves, and a well-formed expression that uses each once, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Combination {
    leaves: Vec<Leaf>,
    /// Empty for the union of all leaves.
    expression: Vec<Token>,
    /// Kept up to date so that the stored size is known without a pass over the leaves.
    tally: Tally,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    matrices: usize,
    name_bytes: usize,
}

impl Tally {
    fn of(leaves: &[Leaf]) -> Self {
        Self {
            matrices: leaves.iter().filter(|leaf| leaf.matrix.is_some()).count(),
            name_bytes: leaves.iter().map(|leaf| text::encode(&leaf.name).len() + 1).sum(),
        }
    }
}

/// New endings for a combination's leaves and expression.
#[derive(Debug)]
pub(crate) struct Tail {
    kept_leaves: usize,
    pub leaves: Vec<Leaf>,
    kept_tokens: usize,
    tokens: Vec<Token>,
}

impl Leaf {
    /// A use of `name`, placed by `matrix`.
    pub fn new(name: impl Into<Name>, matrix: Option<Matrix>) -> Self {
        let moves = |matrix: &Matrix| matrix.0.map(f64::to_bits) != Matrix::IDENTITY.0.map(f64::to_bits);
        Self { name: name.into(), matrix: matrix.filter(moves).map(Box::new) }
    }

    /// Like [`Leaf::new`], but refuses a name that could not be stored.
    pub fn checked(name: &str, matrix: Option<Matrix>) -> Result<Self> {
        if name.is_empty() || name.contains('\0') {
            return Err(Error::invalid(format!("{name:?} cannot be the name of a member")));
        }
        Ok(Self::new(name, matrix))
    }
}

/// `expression`, checked against the number of leaves; or nothing, if it is only their union.
fn fitted(expression: Vec<Token>, leaves: usize) -> Result<Vec<Token>> {
    let depth = expression.iter().try_fold(0usize, |depth, token| Some(depth.checked_sub(token.operands())? + 1));
    let used = expression.iter().filter(|&&token| token == Token::Leaf).count();
    if !expression.is_empty() && (depth != Some(1) || used != leaves) {
        return Err(Error::format("the boolean expression does not fit the members"));
    }
    let only_unions = expression.iter().all(|token| matches!(token, Token::Leaf | Token::Union));
    Ok(if only_unions { Vec::new() } else { expression })
}

fn balanced_union(count: usize) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(2 * count);
    for pushed in 1..=count {
        tokens.push(Token::Leaf);
        tokens.extend((0..pushed.trailing_zeros()).map(|_| Token::Union));
    }
    tokens.extend((1..count.count_ones()).map(|_| Token::Union));
    tokens
}

impl Combination {
    /// Checks `expression` against `leaves`. An empty one means the union of them all.
    pub fn new(leaves: Vec<Leaf>, expression: Vec<Token>) -> Result<Self> {
        Ok(Self { expression: fitted(expression, leaves.len())?, tally: Tally::of(&leaves), leaves })
    }

    /// The tree of a member list: each union starts a term, and the first member's operator counts as a union.
    pub fn from_members(members: Vec<(Token, Leaf)>) -> Self {
        let mut combination = Self::default();
        let mut tail = combination.tail_for(members);
        combination.swap_tail(&mut tail);
        combination
    }

    /// The ending that adds `members` to the list. Any operator but a union reaches only the last term.
    pub(crate) fn tail_for(&self, members: Vec<(Token, Leaf)>) -> Tail {
        let kept_leaves = self.leaves.len();
        let (mut operators, leaves): (Vec<Token>, Vec<Leaf>) = members.into_iter().unzip();
        let mut tokens = Vec::new();
        if kept_leaves == 0 && !operators.is_empty() {
            operators.remove(0);
        }
        if self.is_union() && operators.iter().all(|&operator| operator == Token::Union) {
            return Tail { kept_leaves, leaves, kept_tokens: 0, tokens };
        }
        // The unions at the very end join the last term to the rest, so they wait until that term is complete.
        let mut waiting = self.expression.iter().rev().take_while(|&&token| token == Token::Union).count();
        let kept_tokens = self.expression.len() - waiting;
        if self.is_union() {
            tokens.push(Token::Leaf);
            operators.splice(..0, repeat_n(Token::Union, kept_leaves.saturating_sub(1)));
        }
        for operator in operators {
            if operator == Token::Union {
                tokens.extend(repeat_n(Token::Union, replace(&mut waiting, 1)).chain([Token::Leaf]));
            } else {
                tokens.extend([Token::Leaf, operator]);
            }
        }
        tokens.extend(repeat_n(Token::Union, waiting));
        Tail { kept_leaves, leaves, kept_tokens, tokens }
    }

    /// Takes on the ending in `tail`, and leaves the old one there.
    pub(crate) fn swap_tail(&mut self, tail: &mut Tail) {
        let (added, removed) = (Tally::of(&tail.leaves), Tally::of(&self.leaves[tail.kept_leaves..]));
        self.tally.matrices = self.tally.matrices + added.matrices - removed.matrices;
        self.tally.name_bytes = self.tally.name_bytes + added.name_bytes - removed.name_bytes;
        tail.leaves = self.leaves.splice(tail.kept_leaves.., take(&mut tail.leaves)).collect();
        tail.tokens = self.expression.splice(tail.kept_tokens.., take(&mut tail.tokens)).collect();
    }

    /// The members, in the order in which the expression uses them.
    pub fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    /// Whether it has no operator but union.
    pub fn is_union(&self) -> bool {
        self.expression.is_empty()
    }

    /// The expression in postfix; empty only if there are no leaves. A plain union is balanced as BRL-CAD balances
    /// it, by pairing neighbours again and again.
    pub fn postfix(&self) -> Cow<'_, [Token]> {
        if self.is_union() { balanced_union(self.leaves.len()).into() } else { self.expression.as_slice().into() }
    }

    /// A copy without some leaves. An operator that loses one operand gives way to the other.
    pub(crate) fn without(&self, unwanted: impl Fn(&Leaf) -> bool) -> Result<Self> {
        let (mut leaves, mut expression, mut remains) = (self.leaves.iter(), Vec::new(), Vec::new());
        for &token in self.postfix().iter() {
            let operands: Vec<bool> = remains.split_off(remains.len() - token.operands());
            let stays =
                if token == Token::Leaf { !leaves.next().is_some_and(&unwanted) } else { !operands.contains(&false) };
            expression.extend(stays.then_some(token));
            remains.push(stays || operands.contains(&true));
        }
        Self::new(self.leaves.iter().filter(|leaf| !unwanted(leaf)).cloned().collect(), expression)
    }

    /// BRL-CAD picks the width as if each matrix index took 8 bytes, which also keeps the indices positive.
    fn width(&self) -> Width {
        Width::holding((self.tally.name_bytes + 8 * self.leaves.len()).max(self.expression.len()) as u64)
    }

    /// The length of what [`Combination::encode`] gives.
    pub(crate) fn encoded_length(&self) -> usize {
        let numbers = (5 + self.leaves.len()) * self.width().bytes();
        1 + numbers + 128 * self.tally.matrices + self.tally.name_bytes + self.expression.len()
    }

    /// Writes a v5 body.
    pub fn encode(&self) -> Vec<u8> {
        let (count, width, Tally { matrices, name_bytes }) = (self.leaves.len(), self.width(), self.tally);
        let depth = usize::from(count > 0) + self.expression.iter().filter(|&&token| token == Token::Not).count();
        let mut body = Vec::with_capacity(self.encoded_length());
        body.push(width.code());
        for number in [matrices, count, name_bytes + count * width.bytes(), self.expression.len(), depth] {
            width.write(&mut body, number as u64);
        }
        for matrix in self.leaves.iter().filter_map(|leaf| leaf.matrix.as_deref()) {
            body.extend_from_slice(matrix.0.map(f64::to_be_bytes).as_flattened());
        }
        let mut indices = 0..;
        for leaf in &self.leaves {
            body.extend_from_slice(&text::encode(&leaf.name));
            body.push(0);
            width.write(&mut body, leaf.matrix.as_ref().and_then(|_| indices.next()).unwrap_or(u64::MAX));
        }
        body.extend(self.expression.iter().map(|&token| token as u8));
        body
    }
}
