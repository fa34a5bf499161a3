//! The combinations below some tops, each decoded once. Cycles and trees too large to expand are found here, on the
//! graph, before any path is walked.

use std::sync::Arc;

use billet_format::{Database, Error, Kind, Name, Properties, Result, Token};
use billet_solid::{Matrix, Solid, SolidError};

use crate::files::{Files, Stored};
use crate::matrices::Matrices;
use crate::{Diagnostics, Role, decode};

/// The most objects, counted once for each path to them, that a model may hold.
const MAX_PATHS: u64 = 10_000_000;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Node {
    /// It is missing or unreadable.
    Nothing,
    Solid(u32),
    Branch(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub node: Node,
    /// A number in [`Graph::matrices`].
    pub matrix: u32,
    pub role: Role,
}

pub(crate) struct Branch {
    pub name: Name,
    pub members: Vec<Member>,
    pub postfix: Vec<Token>,
    /// A submodel has none: it acts as one solid, whatever regions it holds.
    pub properties: Option<Arc<Properties>>,
    /// Paths that start here; 0 while its members are being loaded.
    paths: u64,
}

pub(crate) struct Graph<'a> {
    pub files: Files<'a>,
    pub solids: Vec<Stored>,
    pub branches: Vec<Branch>,
    pub matrices: Matrices,
    pub tops: Vec<Node>,
    /// By file and place: 0 for an object not yet met, else one more than its index in `nodes`. Zeroed memory costs
    /// nothing until it is touched, so a small tree of a large database stays cheap.
    met: Vec<Vec<u32>>,
    nodes: Vec<Node>,
}

/// Where an object is, or the name of one that is missing.
type Sought = std::result::Result<Stored, Box<str>>;

/// A branch whose members are being loaded.
struct Pending {
    branch: u32,
    /// The objects of its last members, which have no node yet.
    objects: std::vec::IntoIter<Sought>,
    paths: u64,
}

impl Member {
    /// One with no node yet, whose matrix joins `matrices`.
    fn placed(matrix: Option<Matrix>, matrices: &mut Matrices) -> Self {
        let matrix = matrix.map_or(0, |matrix| matrices.add(matrix));
        Self { node: Node::Nothing, matrix, role: Role::United }
    }
}

impl<'a> Graph<'a> {
    /// Loads `tops`: names, or paths such as `all/wheel` for one instance in its place.
    pub fn load(database: &'a Database, tops: &[String], diagnostics: &mut Diagnostics) -> Result<Self> {
        let (solids, branches, met, nodes) = Default::default();
        let (files, matrices) = (Files::new(database), Matrices::new());
        let mut graph = Self { files, solids, branches, matrices, tops: Vec::new(), met, nodes };
        let (mut paths, mut named) = (0_u64, std::collections::HashSet::new());
        for top in tops {
            let parts: Vec<&str> = top.split('/').filter(|part| !part.is_empty()).collect();
            let Some(last) = parts.last() else {
                return Err(Error::invalid(format!("\"{top}\" is not the name of an object")));
            };
            database.find(last)?;
            let mut node = graph.load_tree(last, diagnostics)?;
            paths = paths.saturating_add(graph.paths_from(node));
            for step in parts.windows(2).rev() {
                node = graph.add_path_step(step[0], step[1], node)?;
            }
            if parts.len() > 1 || named.insert(*last) {
                graph.tops.push(node);
            }
        }
        if paths > MAX_PATHS {
            let (names, count) =
                (tops.join(", "), if paths == u64::MAX { "over 10^19".into() } else { paths.to_string() });
            return Err(Error::new("limit", format!("{names}: the tree has {count} paths; the limit is {MAX_PATHS}")));
        }
        Ok(graph)
    }

    fn paths_from(&self, node: Node) -> u64 {
        if let Node::Branch(branch) = node { self.branches[branch as usize].paths } else { 1 }
    }

    /// A copy of `parent` that holds only its first use of `child`.
    fn add_path_step(&mut self, parent: &str, child: &str, node: Node) -> Result<Node> {
        let parent = self.files.database(0).find(parent)?;
        let (name, tree, properties) =
            (parent.name.clone(), parent.combination()?.into_owned(), parent.attributes.properties());
        let Some(leaf) = tree.leaves().iter().find(|leaf| *leaf.name == *child) else {
            return Err(Error::new("not-found", format!("{name} has no member {child}")));
        };
        let member = Member { node, ..Member::placed(leaf.matrix.as_deref().copied(), &mut self.matrices) };
        let (members, properties) = (vec![member], Some(properties.into()));
        self.branches.push(Branch { name, members, postfix: vec![Token::Leaf], properties, paths: 1 });
        Ok(Node::Branch(self.branches.len() as u32 - 1))
    }

    fn load_tree(&mut self, top: &str, diagnostics: &mut Diagnostics) -> Result<Node> {
        let mut stack: Vec<Pending> = Vec::new();
        let root = self.node_for(seek(&self.files, 0, top), &mut stack, diagnostics)?;
        while let Some(pending) = stack.last_mut() {
            let (parent, paths) = (pending.branch as usize, pending.paths);
            let index = self.branches[parent].members.len() - pending.objects.len();
            let Some(object) = pending.objects.next() else {
                self.branches[parent].paths = paths;
                stack.pop();
                stack.last_mut().into_iter().for_each(|above| above.paths = above.paths.saturating_add(paths));
                continue;
            };
            let depth = stack.len() - 1;
            let node = self.node_for(object, &mut stack, diagnostics)?;
            stack[depth].paths = paths.saturating_add(self.paths_from(node));
            self.branches[parent].members[index].node = node;
        }
        Ok(root)
    }

    /// Finds or adds the node of an object. A new branch goes on `stack`, to have its members loaded.
    fn node_for(&mut self, object: Sought, stack: &mut Vec<Pending>, faults: &mut Diagnostics) -> Result<Node> {
        let stored @ Stored { file, .. } = match object {
            Ok(stored) => stored,
            Err(name) => {
                let parent = stack.last().map_or("the model", |pending| &self.branches[pending.branch as usize].name);
                let missing = Error::new("not-found", format!("{name}, a member of {parent}, does not exist"));
                return faults.empty(missing).map(|()| Node::Nothing);
            }
        };
        while self.met.len() <= file as usize {
            self.met.push(vec![0; self.files.database(self.met.len() as u32).objects().len()]);
        }
        let met = self.met[file as usize][stored.place as usize];
        match met.checked_sub(1).map(|index| self.nodes[index as usize]) {
            Some(node @ Node::Branch(branch)) if self.paths_from(node) == 0 => Err(self.cycle(branch, stack)),
            Some(node) => Ok(node),
            None => {
                let node = self.add(stored, stack).or_else(|fault| {
                    let object = self.files.object(stored);
                    faults.solid(&object.name, object.kind.word(), fault).map(|()| Node::Nothing)
                })?;
                self.nodes.push(node);
                self.met[file as usize][stored.place as usize] = self.nodes.len() as u32;
                Ok(node)
            }
        }
    }

    fn add(&mut self, stored: Stored, stack: &mut Vec<Pending>) -> std::result::Result<Node, SolidError> {
        let malformed = |error: Error| SolidError::Malformed(error.message);
        let (object, mut file) = (self.files.object(stored), stored.file);
        if object.kind.major != Kind::GEOMETRY {
            return Err(SolidError::Invalid("it is not geometry".into()));
        }
        let (name, mut members, mut objects) = (object.name.clone(), Vec::new(), Vec::new());
        let (postfix, properties) = if object.is_combination() {
            let postfix = object.postfix_with(|name, matrix| {
                objects.push(seek(&self.files, file, name));
                members.push(Member::placed(matrix, &mut self.matrices));
            });
            (postfix.map_err(malformed)?, Some(object.attributes.properties().into()))
        } else if object.kind.word() == "submodel"
            && let Solid::Submodel(submodel) = decode(object)?
        {
            if !submodel.file.is_empty() {
                file = self.files.open_beside(file, &submodel.file)?;
            }
            objects.push(seek(&self.files, file, &submodel.treetop));
            members.push(Member::placed(None, &mut self.matrices));
            (vec![Token::Leaf], None)
        } else {
            self.solids.push(stored);
            return Ok(Node::Solid(self.solids.len() as u32 - 1));
        };
        members.iter_mut().zip(roles(&postfix)?).for_each(|(member, role)| member.role = role);
        let branch = self.branches.len() as u32;
        stack.push(Pending { branch, objects: objects.into_iter(), paths: 1 });
        self.branches.push(Branch { name, members, postfix, properties, paths: 0 });
        Ok(Node::Branch(branch))
    }

    fn cycle(&self, branch: u32, stack: &[Pending]) -> Error {
        let name_of = |branch: u32| &*self.branches[branch as usize].name;
        let mut names: Vec<&str> =
            stack.iter().map(|pending| pending.branch).skip_while(|&above| above != branch).map(name_of).collect();
        if names.len() > 12 {
            names.splice(6..names.len() - 5, ["…"]);
        }
        let name = name_of(branch);
        Error::new("cycle", format!("{name} holds itself, in the cycle {}/{name}", names.join("/")))
    }
}

fn seek(files: &Files, file: u32, name: &str) -> Sought {
    files.seek(file, name).ok_or_else(|| name.into())
}

/// The role of each leaf of a well-formed expression.
fn roles(postfix: &[Token]) -> std::result::Result<Vec<Role>, SolidError> {
    // Read backwards, an operator comes before its right operand, and that before its left.
    let (mut expected, mut roles) = (vec![Role::United], Vec::new());
    for token in postfix.iter().rev() {
        let role = expected.pop().unwrap_or_default();
        match token {
            Token::Leaf => roles.push(role),
            Token::Union | Token::Xor => expected.extend([role, role]),
            Token::Intersect => expected.extend([role, role.max(Role::Intersected)]),
            Token::Subtract => expected.extend([role, Role::Subtracted]),
            Token::Not => return Err(SolidError::Unsupported("it uses the complement operator".into())),
        }
    }
    roles.reverse();
    Ok(roles)
}
