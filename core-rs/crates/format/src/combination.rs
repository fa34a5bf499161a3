//! A combination's boolean tree, kept flat so that no operation on it recurses.

use std::borrow::Cow;

use billet_solid::Matrix;

use crate::v5::{Cursor, Width};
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
    pub(crate) leaves: Vec<Leaf>,
    /// Empty for the union of all leaves.
    pub(crate) expression: Vec<Token>,
}

impl Combination {
    /// Checks `expression` against `leaves`. An empty one means the union of them all.
    pub fn new(leaves: Vec<Leaf>, expression: Vec<Token>) -> Result<Self> {
        let depth = expression.iter().try_fold(0usize, |depth, token| Some(depth.checked_sub(token.operands())? + 1));
        let used = expression.iter().filter(|&&token| token == Token::Leaf).count();
        if !expression.is_empty() && (depth != Some(1) || used != leaves.len()) {
            return Err(Error::format("the boolean expression does not fit the members"));
        }
        let only_unions = expression.iter().all(|token| matches!(token, Token::Leaf | Token::Union));
        Ok(Self { leaves, expression: if only_unions { Vec::new() } else { expression } })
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
        if !self.is_union() {
            return self.expression.as_slice().into();
        }
        let count = self.leaves.len();
        let mut tokens = Vec::with_capacity(2 * count);
        for pushed in 1..=count {
            tokens.push(Token::Leaf);
            tokens.extend((0..pushed.trailing_zeros()).map(|_| Token::Union));
        }
        tokens.extend((1..count.count_ones()).map(|_| Token::Union));
        tokens.into()
    }

    /// Reads a v5 body.
    pub fn decode(body: &[u8]) -> Result<Self> {
        let (leaves, expression) = read(body).ok_or_else(|| Error::format("the combination is damaged"))?;
        Self::new(leaves, expression)
    }

    /// Writes a v5 body.
    pub fn encode(&self) -> Vec<u8> {
        let count = self.leaves.len();
        let matrices: Vec<&Matrix> = self.leaves.iter().filter_map(|leaf| leaf.matrix.as_deref()).collect();
        let name_bytes: usize = self.leaves.iter().map(|leaf| text::encode(&leaf.name).len() + 1).sum();
        // BRL-CAD picks the width as if each matrix index took 8 bytes, which also keeps the indices positive.
        let width = Width::holding((name_bytes + 8 * count).max(self.expression.len()) as u64);
        let depth = usize::from(count > 0) + self.expression.iter().filter(|&&token| token == Token::Not).count();
        let mut body = vec![width.code()];
        for number in [matrices.len(), count, name_bytes + count * width.bytes(), self.expression.len(), depth] {
            width.write(&mut body, number as u64);
        }
        body.extend(matrices.iter().flat_map(|matrix| matrix.0).flat_map(f64::to_be_bytes));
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

fn read(body: &[u8]) -> Option<(Vec<Leaf>, Vec<Token>)> {
    let mut cursor = Cursor(body);
    let width = Width::from_code(cursor.byte().filter(|&code| code < 4)?);
    let mut count = || usize::try_from(cursor.number(width)?).ok();
    let (matrix_count, leaf_count, leaf_bytes, token_count, _depth) =
        (count()?, count()?, count()?, count()?, count()?);
    let (matrices, _) = cursor.take(matrix_count.checked_mul(128)?)?.as_chunks::<128>();
    let mut names = Cursor(cursor.take(leaf_bytes)?);
    let mut leaves = Vec::with_capacity(leaf_count.min(leaf_bytes / 2));
    for _ in 0..leaf_count {
        let name = text::decode(names.string()?).into();
        let index = names.number(width)?;
        let matrix = if index == width.largest() {
            None
        } else {
            let (numbers, _) = matrices.get(usize::try_from(index).ok()?)?.as_chunks::<8>();
            Some(Box::new(Matrix(std::array::from_fn(|at| f64::from_be_bytes(numbers[at])))))
        };
        leaves.push(Leaf { name, matrix });
    }
    let expression = cursor.take(token_count)?.iter().map(|&byte| Token::from_byte(byte)).collect::<Option<_>>()?;
    Some((leaves, expression))
}
