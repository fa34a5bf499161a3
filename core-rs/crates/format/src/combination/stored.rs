//! Reads the v5 body of a combination, whole or a member at a time.

use billet_solid::Matrix;

use super::{Combination, Leaf, Token, balanced_union, fitted};
use crate::object::Body;
use crate::v5::{Cursor, Width};
use crate::{Error, Object, Result, text};

/// A body, split into its parts but not decoded.
struct Sections<'a> {
    width: Width,
    matrices: &'a [[u8; 128]],
    leaf_count: usize,
    leaves: &'a [u8],
    tokens: &'a [u8],
}

impl<'a> Sections<'a> {
    fn of(body: &'a [u8]) -> Option<Self> {
        let mut cursor = Cursor(body);
        let width = Width::from_code(cursor.byte().filter(|&code| code < 4)?);
        let mut count = || usize::try_from(cursor.number(width)?).ok();
        let (matrix_count, leaf_count, leaf_bytes, token_count, _depth) =
            (count()?, count()?, count()?, count()?, count()?);
        let (matrices, _) = cursor.take(matrix_count.checked_mul(128)?)?.as_chunks();
        Some(Self { width, matrices, leaf_count, leaves: cursor.take(leaf_bytes)?, tokens: cursor.take(token_count)? })
    }

    fn each_leaf(&self, mut visit: impl FnMut(&str, Option<Matrix>)) -> Option<()> {
        let mut cursor = Cursor(self.leaves);
        for _ in 0..self.leaf_count {
            let (name, index) = (cursor.string()?, cursor.number(self.width)?);
            let matrix = if index == self.width.largest() {
                None
            } else {
                let (numbers, _) = self.matrices.get(usize::try_from(index).ok()?)?.as_chunks::<8>();
                Some(Matrix(std::array::from_fn(|at| f64::from_be_bytes(numbers[at]))))
            };
            visit(&text::decode(name), matrix);
        }
        Some(())
    }
}

/// Hands each leaf to `visit`, and gives their number and the stored expression.
fn read(body: &[u8], visit: impl FnMut(&str, Option<Matrix>)) -> Option<(usize, Vec<Token>)> {
    let sections = Sections::of(body)?;
    sections.each_leaf(visit)?;
    Some((sections.leaf_count, sections.tokens.iter().map(|&byte| Token::from_byte(byte)).collect::<Option<_>>()?))
}

impl Combination {
    /// Reads a v5 body.
    pub fn decode(body: &[u8]) -> Result<Self> {
        let mut leaves = Vec::new();
        let add =
            |name: &str, matrix: Option<Matrix>| leaves.push(Leaf { name: name.into(), matrix: matrix.map(Box::new) });
        let (_, expression) = read(body, add).ok_or_else(damaged)?;
        Self::new(leaves, expression)
    }
}

/// For each leaf of an expression, the operator whose right operand it is; otherwise, and ever after, a union.
fn joining_operators(tokens: impl Iterator<Item = Option<Token>> + Clone) -> impl FnMut() -> Token {
    let mut after_leaves = tokens.clone().zip(tokens.skip(1)).filter(|(token, _)| *token == Some(Token::Leaf));
    move || after_leaves.next().and_then(|(_, next)| next).filter(|next| next.operands() == 2).unwrap_or(Token::Union)
}

impl Object {
    /// The [`Combination::postfix`] of its tree, which is not built: `visit` gets each leaf's name and matrix instead.
    /// It fails as [`Object::combination`] does.
    pub fn postfix_with(&self, mut visit: impl FnMut(&str, Option<Matrix>)) -> Result<Vec<Token>> {
        let (Body::Stored(body), true) = (&self.body, self.is_combination()) else {
            let tree = self.combination()?;
            tree.leaves.iter().for_each(|leaf| visit(&leaf.name, leaf.matrix.as_deref().copied()));
            return Ok(tree.postfix().into_owned());
        };
        let postfix = read(body, visit).ok_or_else(damaged).and_then(|(count, stored)| {
            fitted(stored, count).map(|tokens| if tokens.is_empty() { balanced_union(count) } else { tokens })
        });
        postfix.map_err(|error| error.about(&self.name))
    }

    /// Goes through the members of a combination without building its tree. `visit` gets a member's name, the operator
    /// whose right operand it is (otherwise a union), and its matrix. Other objects have no members.
    pub fn each_member(&self, mut visit: impl FnMut(&str, Token, Option<Box<Matrix>>)) -> Result<()> {
        match &self.body {
            Body::Stored(body) if self.is_combination() => {
                let visited = Sections::of(body).and_then(|sections| {
                    let mut operator = joining_operators(sections.tokens.iter().map(|&byte| Token::from_byte(byte)));
                    sections.each_leaf(|name, matrix| visit(name, operator(), matrix.map(Box::new)))
                });
                visited.ok_or_else(|| damaged().about(&self.name))?;
            }
            Body::Tree(tree) if self.is_combination() => {
                let mut operator = joining_operators(tree.expression.iter().copied().map(Some));
                tree.leaves.iter().for_each(|leaf| visit(&leaf.name, operator(), leaf.matrix.clone()));
            }
            _ => {}
        }
        Ok(())
    }
}

fn damaged() -> Error {
    Error::format("the combination is damaged")
}
