//! The combinations below some tops, each decoded once. Cycles and trees too large to expand are found here, on the
//! graph, before any path is walked.

use std::sync::Arc;

use billet_format::{Combination, Database, Error, Kind, Leaf, Name, Properties, Result, Token};
use billet_solid::{Matrix, Solid, SolidError};

use crate::files::{Files, Stored};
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
    /// An index into [`Graph::matrices`].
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
    /// The first is the identity.
    pub matrices: Vec<Matrix>,
    pub tops: Vec<Node>,
    /// By file and place: 0 for an object not yet met, else one more than its index in `nodes`. Zeroed memory costs
    /// nothing until it is touched, so a small tree of a large database stays cheap.
    met: Vec<Vec<u32>>,
    nodes: Vec<Node>,
}

/// A branch whose members are being loaded.
struct Pending {
    branch: u32,
    file: u32,
    tree: Arc<Combination>,
    roles: Vec<Role>,
    paths: u64,
}

impl<'a> Graph<'a> {
    /// Loads `tops`: names, or paths such as `all/wheel` for one instance in its place.
    pub fn load(database: &'a Database, tops: &[String], diagnostics: &mut Diagnostics) -> Result<Self> {
        let (solids, branches, met, nodes) = Default::default();
        let (files, matrices) = (Files::new(database), vec![Matrix::IDENTITY]);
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

    fn member(&mut self, leaf: &Leaf, node: Node, role: Role) -> Member {
        self.matrices.extend(leaf.matrix.as_deref());
        Member { node, matrix: if leaf.matrix.is_some() { self.matrices.len() as u32 - 1 } else { 0 }, role }
    }

    /// A copy of `parent` that holds only its first use of `child`.
    fn add_path_step(&mut self, parent: &str, child: &str, node: Node) -> Result<Node> {
        let parent = self.files.database(0).find(parent)?;
        let (name, tree, properties) =
            (parent.name.clone(), parent.combination()?.into_owned(), parent.attributes.properties());
        let Some(leaf) = tree.leaves().iter().find(|leaf| *leaf.name == *child) else {
            return Err(Error::new("not-found", format!("{name} has no member {child}")));
        };
        let (members, properties) = (vec![self.member(leaf, node, Role::United)], Some(properties.into()));
        self.branches.push(Branch { name, members, postfix: vec![Token::Leaf], properties, paths: 1 });
        Ok(Node::Branch(self.branches.len() as u32 - 1))
    }

    fn load_tree(&mut self, top: &str, diagnostics: &mut Diagnostics) -> Result<Node> {
        let mut stack: Vec<Pending> = Vec::new();
        let root = self.node_for(0, top, &mut stack, diagnostics)?;
        while let Some(pending) = stack.last() {
            let (depth, parent, file, paths) = (stack.len() - 1, pending.branch as usize, pending.file, pending.paths);
            let (tree, index) = (pending.tree.clone(), self.branches[parent].members.len());
            let Some((leaf, &role)) = tree.leaves().get(index).zip(pending.roles.get(index)) else {
                self.branches[parent].paths = paths;
                stack.pop();
                stack.last_mut().into_iter().for_each(|above| above.paths = above.paths.saturating_add(paths));
                continue;
            };
            let node = self.node_for(file, &leaf.name, &mut stack, diagnostics)?;
            stack[depth].paths = paths.saturating_add(self.paths_from(node));
            let member = self.member(leaf, node, role);
            self.branches[parent].members.push(member);
        }
        Ok(root)
    }

    /// Finds or adds the node of an object. A new branch goes on `stack`, to have its members loaded.
    fn node_for(&mut self, file: u32, name: &str, stack: &mut Vec<Pending>, faults: &mut Diagnostics) -> Result<Node> {
        let Some(stored) = self.files.seek(file, name) else {
            let parent = stack.last().map_or("the model", |pending| &self.branches[pending.branch as usize].name);
            let missing = Error::new("not-found", format!("{name}, a member of {parent}, does not exist"));
            return faults.empty(missing).map(|()| Node::Nothing);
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
                    faults.solid(name, self.files.object(stored).kind.word(), fault).map(|()| Node::Nothing)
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
        let name = object.name.clone();
        let (tree, properties) = if object.is_combination() {
            (object.combination().map_err(malformed)?.into_owned(), Some(object.attributes.properties().into()))
        } else if object.kind.word() == "submodel"
            && let Solid::Submodel(submodel) = decode(object)?
        {
            if !submodel.file.is_empty() {
                file = self.files.open_beside(file, &submodel.file)?;
            }
            (Combination::new(vec![Leaf::new(submodel.treetop, None)], Vec::new()).map_err(malformed)?, None)
        } else {
            self.solids.push(stored);
            return Ok(Node::Solid(self.solids.len() as u32 - 1));
        };
        let (branch, postfix) = (self.branches.len() as u32, tree.postfix().into_owned());
        let members = Vec::with_capacity(tree.leaves().len());
        stack.push(Pending { branch, file, tree: tree.into(), roles: roles(&postfix)?, paths: 1 });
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
