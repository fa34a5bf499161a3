//! The plan language, which is that of `find`: `!` binds tightest, then `-and` (or nothing), then `-or`.

use std::cmp::Ordering;

use billet_format::{Error, Result, Token};
use billet_solid::Matrix;

use crate::Glob;
use crate::object_tests::{Condition, ObjectTest, TypePattern};
use crate::path_pattern::PathPattern;

const DEEPEST_NESTING: usize = 100;
/// The distances that `-above=` and `-below=` look at are the bits of one number.
const FARTHEST_EXACT: u64 = 63;

/// A parsed plan.
pub enum Plan {
    All(Vec<Plan>),
    Any(Vec<Plan>),
    Not(Box<Plan>),
    /// True of a path that has a matching path below it.
    Above(Bound, Box<Plan>),
    /// True of a path that has a matching path above it.
    Below(Bound, Box<Plan>),
    Object(ObjectTest),
    Depth(Bound),
    Operator(Token),
    Matrix(Box<Matrix>),
    Path(Box<PathPattern>),
    Print,
    Exec(Vec<String>),
}

/// Which outcomes of a comparison pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Relation {
    /// Splits off the sign that `text` starts with.
    pub fn strip(text: &str) -> Option<(Self, &str)> {
        let signs =
            [("<=", Self::AtMost), (">=", Self::AtLeast), ("<", Self::Less), (">", Self::Greater), ("=", Self::Equal)];
        signs.into_iter().find_map(|(sign, relation)| Some((relation, text.strip_prefix(sign)?)))
    }

    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}

/// A test of a count, such as `>=3`.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub relation: Relation,
    pub limit: u64,
}

impl Bound {
    fn parse(text: &str) -> Option<Self> {
        let (relation, digits) = Relation::strip(text).unwrap_or((Relation::Equal, text));
        Some(Self { relation, limit: digits.trim().parse().ok()? })
    }

    pub fn holds(self, count: u64) -> bool {
        self.relation.accepts(count.cmp(&self.limit))
    }
}

impl Plan {
    /// Reads a plan. An empty one matches everything.
    pub fn parse(words: &[String], warnings: &mut Vec<String>) -> Result<Self> {
        if words.is_empty() {
            return Ok(Self::All(Vec::new()));
        }
        let mut parser = Parser { words, next: 0, nesting: 0, warnings };
        let plan = parser.any()?;
        match parser.peek() {
            Some(_) => Err(fault(") has no matching (")),
            None => Ok(plan),
        }
    }

    /// Whether it, or any part of it, is `wanted`.
    pub fn has(&self, wanted: fn(&Self) -> bool) -> bool {
        wanted(self)
            || match self {
                Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.has(wanted)),
                Self::Not(part) | Self::Above(_, part) | Self::Below(_, part) => part.has(wanted),
                _ => false,
            }
    }
}

fn fault(message: impl std::fmt::Display) -> Error {
    Error::invalid(format!("bad search plan: {message}"))
}

struct Parser<'a> {
    words: &'a [String],
    next: usize,
    nesting: usize,
    warnings: &'a mut Vec<String>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a str> {
        self.words.get(self.next).map(String::as_str)
    }

    fn take(&mut self) -> Option<&'a str> {
        self.peek().inspect(|_| self.next += 1)
    }

    fn skip(&mut self, spellings: &[&str]) -> bool {
        self.peek().is_some_and(|word| spellings.contains(&word)) && self.take().is_some()
    }

    fn any(&mut self) -> Result<Plan> {
        let mut parts = vec![self.all()?];
        while self.skip(&["-o", "-or"]) {
            parts.push(self.all()?);
        }
        Ok(Plan::Any(parts))
    }

    fn all(&mut self) -> Result<Plan> {
        let mut parts = vec![self.nested()?];
        while self.skip(&["-a", "-and"]) || !matches!(self.peek(), None | Some(")" | "-o" | "-or")) {
            parts.push(self.nested()?);
        }
        Ok(Plan::All(parts))
    }

    fn nested(&mut self) -> Result<Plan> {
        self.nesting += 1;
        if self.nesting > DEEPEST_NESTING {
            return Err(Error::new(
                "limit",
                format!("the search plan nests deeper than the limit of {DEEPEST_NESTING}"),
            ));
        }
        self.term().inspect(|_| self.nesting -= 1)
    }

    fn term(&mut self) -> Result<Plan> {
        let before = self.next.checked_sub(1).map(|before| &self.words[before]);
        match (self.take(), before) {
            (None | Some(")" | "-a" | "-and" | "-o" | "-or"), Some(before)) => {
                Err(fault(format!("a test must follow {before}")))
            }
            (Some(word @ (")" | "-a" | "-and" | "-o" | "-or")), None) => {
                Err(fault(format!("a test must come before {word}")))
            }
            (Some("!" | "-not"), _) => Ok(Plan::Not(self.nested()?.into())),
            (Some("("), _) => {
                let inside = self.any()?;
                if self.skip(&[")"]) { Ok(inside) } else { Err(fault("( has no matching )")) }
            }
            (Some("-print"), _) => Ok(Plan::Print),
            (Some("-stdattr"), _) => Ok(Plan::Object(ObjectTest::StandardAttributes)),
            (Some("-exec"), _) => self.exec(),
            (word, _) => {
                let word = word.unwrap_or_default();
                match word.split_at(word.find(['<', '>', '=']).unwrap_or(word.len())) {
                    ("-above" | "-ab", bound) => self.relative(word, bound, Plan::Above),
                    ("-below" | "-bl", bound) => self.relative(word, bound, Plan::Below),
                    _ => self.test(word),
                }
            }
        }
    }

    fn relative(&mut self, word: &str, bound: &str, make: fn(Bound, Box<Plan>) -> Plan) -> Result<Plan> {
        let bound = Bound::parse(if bound.is_empty() { ">0" } else { bound });
        let bound = bound.ok_or_else(|| fault(format!("{word} needs a whole number after its sign")))?;
        if bound.relation == Relation::Equal && bound.limit > FARTHEST_EXACT {
            return Err(Error::new(
                "limit",
                format!("{word} is past the limit of {FARTHEST_EXACT} for an exact distance"),
            ));
        }
        let inside = self.nested()?;
        if inside.has(|part| matches!(part, Plan::Exec(_))) {
            return Err(fault(format!("-exec cannot be inside {word}")));
        }
        Ok(make(bound, inside.into()))
    }

    fn exec(&mut self) -> Result<Plan> {
        let rest = &self.words[self.next..];
        let length = rest.iter().position(|word| word == ";" || word == "\\;");
        let length = length.ok_or_else(|| fault("-exec must end with ; as a word of its own"))?;
        self.next += length + 1;
        Ok(Plan::Exec(rest[..length].into()))
    }

    /// A test that takes one argument.
    fn test(&mut self, word: &str) -> Result<Plan> {
        let argument = self.take();
        let text = || argument.ok_or_else(|| fault(format!("{word} needs an argument")));
        let wrong = |wanted: &str| fault(format!("{word} needs {wanted}, not {}", argument.unwrap_or_default()));
        let bound =
            || Bound::parse(text()?).ok_or_else(|| wrong("a whole number, after <, <=, =, >= or > if you like"));
        let depth = |relation| {
            Ok(Plan::Depth(Bound { relation, limit: text()?.parse().map_err(|_| wrong("a whole number"))? }))
        };
        let path = |pattern: std::result::Result<PathPattern, String>| {
            pattern
                .map(|pattern| Plan::Path(pattern.into()))
                .map_err(|cause| wrong(&format!("a valid pattern ({cause})")))
        };
        Ok(Plan::Object(match word {
            "-name" => ObjectTest::Name(Glob::new(text()?)),
            "-iname" => ObjectTest::NameInAnyCase(Glob::new(&text()?.to_lowercase())),
            "-type" => ObjectTest::Type(TypePattern::new(text()?, self.warnings)),
            "-attr" => ObjectTest::Attribute(Condition::new(text()?)),
            "-param" => ObjectTest::Parameter(Condition::new(text()?)),
            "-nnodes" => ObjectTest::Members(bound()?),
            "-size" => ObjectTest::Size(bound()?),
            "-depth" => return bound().map(Plan::Depth),
            "-mindepth" => return depth(Relation::AtLeast),
            "-maxdepth" => return depth(Relation::AtMost),
            "-path" => return path(PathPattern::glob(text()?)),
            "-regex" | "-iregex" => return path(PathPattern::regex(text()?, word == "-iregex")),
            "-bool" => return operator(text()?).map(Plan::Operator).ok_or_else(|| wrong("u, + or -")),
            "-matrix" => {
                return matrix(text()?)
                    .map(|matrix| Plan::Matrix(matrix.into()))
                    .ok_or_else(|| wrong("IDN or 16 numbers"));
            }
            _ => return Err(fault(format!("{word} is not a test or an operator"))),
        }))
    }
}

fn operator(word: &str) -> Option<Token> {
    match word {
        "u" | "U" => Some(Token::Union),
        "+" | "n" | "N" => Some(Token::Intersect),
        "-" => Some(Token::Subtract),
        _ => None,
    }
}

fn matrix(text: &str) -> Option<Matrix> {
    if text.eq_ignore_ascii_case("IDN") {
        return Some(Matrix::IDENTITY);
    }
    let words =
        text.split(|letter: char| letter.is_whitespace() || "{},".contains(letter)).filter(|word| !word.is_empty());
    words.map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>()?.try_into().ok().map(Matrix)
}
