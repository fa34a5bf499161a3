//! Trees such as `u {l a} {- {l b} {l c {…matrix…}}}`, read and written in one pass with no recursion.

use billet_solid::Matrix;

use super::values::{Value, expected};
use super::words::{Place, Words, quote};
use crate::{Combination, Leaf, Result, Token};

/// The first spelling of each operator is the one that is printed.
const OPERATORS: [(&str, Token); 9] = [
    ("l", Token::Leaf),
    ("u", Token::Union),
    ("n", Token::Intersect),
    ("-", Token::Subtract),
    ("^", Token::Xor),
    ("!", Token::Not),
    ("+", Token::Intersect),
    ("U", Token::Union),
    ("N", Token::Intersect),
];

pub fn print(tree: &Combination) -> String {
    let postfix = tree.postfix();
    // Each operator opens before the first leaf beneath it.
    let (mut openers, mut first_leaves) = (Vec::<Vec<Token>>::new(), Vec::new());
    for &token in postfix.iter() {
        if token == Token::Leaf {
            first_leaves.push(openers.len());
            openers.push(Vec::new());
        }
        first_leaves.truncate(first_leaves.len() - usize::from(token.operands() == 2));
        openers[first_leaves[first_leaves.len() - 1]].push(token);
    }
    let (mut text, mut leaves) = (String::new(), tree.leaves().iter().zip(openers));
    for &token in postfix.iter() {
        if let Some((leaf, openers)) = (token == Token::Leaf).then(|| leaves.next()).flatten() {
            openers.iter().rev().for_each(|&opener| text.extend([" {", OPERATORS[opener as usize - 1].0]));
            text.extend([" ", &quote(&leaf.name)]);
            leaf.matrix.iter().for_each(|matrix| text.extend([" {", &matrix.print(), "}"]));
        }
        text.push('}');
    }
    text.get(2..text.len().saturating_sub(1)).unwrap_or_default().into()
}

/// Reads a tree. As in BRL-CAD, a matrix that skews is dropped; `skewed` gets the name of its member.
pub fn parse(text: &str, mut skewed: impl FnMut(&str)) -> Result<Combination> {
    let (mut leaves, mut postfix) = (Vec::new(), Vec::new());
    let mut words = Words { rest: text.trim() };
    if matches!(words.rest, "" | "{}" | "none") {
        return Ok(Combination::default());
    }
    // For each open list, its operator (none if it is just more braces) and how many operands it still needs.
    let mut open: Vec<(Option<Token>, usize)> = Vec::new();
    loop {
        words.skip_blanks(Place::OpenList);
        let token = if words.rest.starts_with('{') { None } else { Some(operator(&mut words)?) };
        if token == Some(Token::Leaf) {
            leaves.push(leaf(&mut words, &mut skewed)?);
        }
        open.push((token, token.map_or(1, Token::operands)));
        while let Some(&(token, 0)) = open.last() {
            postfix.extend(token);
            open.pop();
            words.skip_blanks(Place::OpenList);
            match open.last_mut() {
                Some((_, needed)) => *needed -= 1,
                None if words.rest.is_empty() => return Combination::new(leaves, postfix),
                None => return Err(expected("the end of the tree", words.rest)),
            }
            expect(&mut words, '}', "the end of a node")?;
        }
        expect(&mut words, '{', "a node in braces")?;
    }
}

fn expect(words: &mut Words, brace: char, what: &str) -> Result<()> {
    words.skip_blanks(Place::OpenList);
    words.rest = words.rest.strip_prefix(brace).ok_or_else(|| expected(what, words.rest))?;
    Ok(())
}

fn operator(words: &mut Words) -> Result<Token> {
    let word = words.word(Place::OpenList)?;
    let known = OPERATORS.iter().find(|(spelling, _)| *spelling == word);
    known.map(|&(_, token)| token).ok_or_else(|| expected("l, u, -, n, + or ^", &word))
}

fn leaf(words: &mut Words, skewed: &mut impl FnMut(&str)) -> Result<Leaf> {
    let mut next = || {
        words.skip_blanks(Place::OpenList);
        words.word(Place::OpenList)
    };
    let (name, matrix) = (next()?, next()?);
    let matrix = if matches!(matrix.trim(), "" | "I") { None } else { Some(Matrix::parse(&matrix)?) };
    if matrix.is_some_and(|matrix| !is_square(&matrix)) {
        skewed(&name);
    }
    Leaf::checked(&name, matrix.filter(is_square))
}

/// Whether a matrix keeps the axes perpendicular, by BRL-CAD's test.
pub(crate) fn is_square(matrix: &Matrix) -> bool {
    (0..3).all(|row| matrix.row(row).dot(matrix.row((row + 1) % 3)).abs() <= 1e-5) && matrix.0[15].abs() > 1e-20
}
