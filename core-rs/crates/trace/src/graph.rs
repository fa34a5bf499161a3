//! The objects below some tops, each decoded once. Cycles and trees too large to expand are found here, on the graph,
//! before any path is walked.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use billet_format::{Database, Error, Kind, Name, Object, Properties, Result, Token};
use billet_solid::{Matrix, Solid, SolidError};

use crate::diagnostics::Diagnostics;

/// The most objects, counted once for each path to them, that a scene may hold.
const MAX_PATHS: u64 = 10_000_000;
/// A solid whose body is this long is worth preparing once for all its uses.
const HEAVY_BYTES: usize = 2048;

/// How an expression uses a member.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) enum Role {
    /// It supplies material.
    #[default]
    United,
    /// It is on the right of an intersection.
    Intersected,
    /// It is on the right of a subtraction.
    Subtracted,
}

#[derive(Clone)]
pub(crate) struct Member {
    /// `None` if it is missing.
    pub node: Option<usize>,
    pub matrix: Option<Box<Matrix>>,
    pub role: Role,
}

#[derive(Default)]
pub(crate) struct Branch {
    pub members: Vec<Member>,
    pub postfix: Vec<Token>,
    pub properties: Properties,
    /// A submodel acts as one solid, whatever regions it holds.
    pub submodel: bool,
}

pub(crate) enum Content {
    Branch(Box<Branch>),
    Solid { solid: Box<Solid>, file: usize, heavy: bool },
    Nothing,
}

pub(crate) struct Node {
    pub name: Name,
    pub content: Content,
    /// Paths that start here; 0 while its members are being loaded.
    paths: u64,
}

pub(crate) struct Graph<'a> {
    main: &'a Database,
    /// The files of submodels; file number n + 1.
    others: Vec<(PathBuf, Arc<Database>)>,
    index: HashMap<(usize, Name), usize>,
    pub nodes: Vec<Node>,
    /// For each top, the nodes along its path.
    pub tops: Vec<Vec<usize>>,
}

/// A branch whose members are being loaded.
struct Pending {
    node: usize,
    file: usize,
    names: Vec<Name>,
    next: usize,
    paths: u64,
}

impl<'a> Graph<'a> {
    /// Loads `tops`: names, or paths such as `all/wheel` for one instance in its place.
    pub fn load(database: &'a Database, tops: &[String], diagnostics: &mut Diagnostics) -> Result<Self> {
        let mut graph =
            Self { main: database, others: Vec::new(), index: HashMap::new(), nodes: Vec::new(), tops: Vec::new() };
        let mut paths = 0_u64;
        for top in tops {
            let parts: Vec<&str> = top.split('/').filter(|part| !part.is_empty()).collect();
            let Some((last, above)) = parts.split_last() else {
                return Err(Error::invalid(format!("\"{top}\" is not the name of an object")));
            };
            let mut path = vec![graph.load_tree(database.find(last)?, diagnostics)?];
            for parent in above.iter().rev() {
                path.insert(0, graph.add_path_step(database.find(parent)?, path[0])?);
            }
            paths = paths.saturating_add(graph.nodes[path[path.len() - 1]].paths);
            if !graph.tops.contains(&path) {
                graph.tops.push(path);
            }
        }
        if paths > MAX_PATHS {
            let (names, count) =
                (tops.join(", "), if paths == u64::MAX { "over 10^19".into() } else { paths.to_string() });
            return Err(Error::new("limit", format!("{names}: the tree has {count} paths; the limit is {MAX_PATHS}")));
        }
        Ok(graph)
    }

    /// The database with this file number.
    pub fn file(&self, file: usize) -> &Database {
        file.checked_sub(1).map_or(self.main, |other| &self.others[other].1)
    }

    /// A copy of `parent` that holds only its first use of `child`.
    fn add_path_step(&mut self, parent: &Object, child: usize) -> Result<usize> {
        let name = &self.nodes[child].name;
        let combination = parent.combination()?;
        let Some(leaf) = combination.leaves().iter().find(|leaf| leaf.name == *name) else {
            return Err(Error::new("not-found", format!("{} has no member {name}", parent.name)));
        };
        let members = vec![Member { node: Some(child), matrix: leaf.matrix.clone(), role: Role::United }];
        let branch =
            Branch { members, postfix: vec![Token::Leaf], properties: parent.attributes.properties(), submodel: false };
        self.nodes.push(Node { name: parent.name.clone(), content: Content::Branch(branch.into()), paths: 1 });
        Ok(self.nodes.len() - 1)
    }

    fn load_tree(&mut self, top: &Object, diagnostics: &mut Diagnostics) -> Result<usize> {
        let mut stack: Vec<Pending> = Vec::new();
        let root = self.node_for(0, top, &mut stack, diagnostics)?;
        while let Some(pending) = stack.last_mut() {
            let (parent, file, index) = (pending.node, pending.file, pending.next);
            let Some(name) = pending.names.get(index).cloned() else {
                let paths = pending.paths;
                self.nodes[parent].paths = paths;
                stack.pop();
                if let Some(above) = stack.last_mut() {
                    above.paths = above.paths.saturating_add(paths);
                }
                continue;
            };
            pending.next += 1;
            let Some(object) = self.file(file).get(&name).cloned() else {
                let message = format!("{name}, a member of {}, does not exist", self.nodes[parent].name);
                diagnostics.empty(Error::new("not-found", message))?;
                continue;
            };
            let depth = stack.len() - 1;
            let child = self.node_for(file, &object, &mut stack, diagnostics)?;
            stack[depth].paths = stack[depth].paths.saturating_add(self.nodes[child].paths);
            if let Content::Branch(branch) = &mut self.nodes[parent].content {
                branch.members[index].node = Some(child);
            }
        }
        Ok(root)
    }

    /// Finds or adds the node of `object`. A new branch goes on `stack`, to have its members loaded.
    fn node_for(
        &mut self,
        file: usize,
        object: &Object,
        stack: &mut Vec<Pending>,
        diagnostics: &mut Diagnostics,
    ) -> Result<usize> {
        let key = (file, object.name.clone());
        if let Some(&node) = self.index.get(&key) {
            return if self.nodes[node].paths == 0 { Err(self.cycle(node, stack)) } else { Ok(node) };
        }
        let node = self.nodes.len();
        self.index.insert(key, node);
        let (content, members) = match self.decode(file, object) {
            Ok(decoded) => decoded,
            Err(fault) => {
                diagnostics.solid(&object.name, object.kind.word(), fault)?;
                (Content::Nothing, None)
            }
        };
        self.nodes.push(Node { name: object.name.clone(), content, paths: u64::from(members.is_none()) });
        stack.extend(members.map(|(file, names)| Pending { node, file, names, next: 0, paths: 1 }));
        Ok(node)
    }

    /// The content of `object` and, for a branch, the file and names of its members.
    fn decode(&mut self, file: usize, object: &Object) -> std::result::Result<(Content, Option<Members>), SolidError> {
        if object.is_combination() {
            let combination = object.combination().map_err(|error| SolidError::Malformed(error.message))?;
            let postfix = combination.postfix().into_owned();
            let members = combination.leaves().iter().zip(roles(&postfix)?);
            let members =
                members.map(|(leaf, role)| Member { node: None, matrix: leaf.matrix.clone(), role }).collect();
            let branch = Branch { members, postfix, properties: object.attributes.properties(), submodel: false };
            let names = combination.leaves().iter().map(|leaf| leaf.name.clone()).collect();
            return Ok((Content::Branch(branch.into()), Some((file, names))));
        }
        if object.kind.major != Kind::GEOMETRY {
            return Err(SolidError::Invalid("it is not geometry".into()));
        }
        let body = object.body();
        match Solid::decode(object.kind.minor, &body)? {
            Solid::Submodel(submodel) => {
                let members = vec![Member { node: None, matrix: None, role: Role::United }];
                let branch = Branch { members, postfix: vec![Token::Leaf], submodel: true, ..Branch::default() };
                let file = if submodel.file.is_empty() { file } else { self.open_beside(file, &submodel.file)? };
                Ok((Content::Branch(branch.into()), Some((file, vec![submodel.treetop.into()]))))
            }
            solid => {
                let sampled = matches!(solid, Solid::Dsp(_) | Solid::Vol(_) | Solid::Ebm(_));
                Ok((Content::Solid { solid: solid.into(), file, heavy: sampled || body.len() > HEAVY_BYTES }, None))
            }
        }
    }

    /// The number of the database called `name`, sought beside database `file` and then as named.
    fn open_beside(&mut self, file: usize, name: &str) -> std::result::Result<usize, SolidError> {
        let folder = self.file(file).path().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = folder.join(name).canonicalize().unwrap_or_else(|_| name.into());
        if let Some(known) = self.others.iter().position(|(other, _)| *other == path) {
            return Ok(known + 1);
        }
        let database = Database::open(&path).map_err(|error| SolidError::Invalid(error.message))?;
        self.file(0).note_input(&path);
        self.others.push((path, Arc::new(database)));
        Ok(self.others.len())
    }

    fn cycle(&self, node: usize, stack: &[Pending]) -> Error {
        let mut names: Vec<&str> =
            stack.iter().skip_while(|pending| pending.node != node).map(|p| &*self.nodes[p.node].name).collect();
        if names.len() > 12 {
            names.splice(6..names.len() - 5, ["…"]);
        }
        let name = &self.nodes[node].name;
        Error::new("cycle", format!("{name} holds itself, in the cycle {}/{name}", names.join("/")))
    }
}

type Members = (usize, Vec<Name>);

/// The role of each leaf of a well-formed expression.
fn roles(postfix: &[Token]) -> std::result::Result<Vec<Role>, SolidError> {
    // Read backwards, an operator comes before its right operand, and that before its left.
    let (mut expected, mut roles) = (vec![Role::United], Vec::new());
    for token in postfix.iter().rev() {
        let role = expected.pop().unwrap_or_default();
        let at_least = |other: Role| if other > role { other } else { role };
        match token {
            Token::Leaf => roles.push(role),
            Token::Union | Token::Xor => expected.extend([role, role]),
            Token::Intersect => expected.extend([role, at_least(Role::Intersected)]),
            Token::Subtract => expected.extend([role, Role::Subtracted]),
            Token::Not => return Err(SolidError::Unsupported("it uses the complement operator".into())),
        }
    }
    roles.reverse();
    Ok(roles)
}
