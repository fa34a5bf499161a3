//! A graph with no cycles whose paths are those of the model. A state is a node, with what the plan needs to know
//! about how it was reached.

use std::hash::Hash;
use std::ops::Range;

use billet_format::{Error, Result};
use foldhash::{HashMap, HashSet};

use crate::cycles::components;
use crate::graph::{Edge, Graph};

/// How many states and links, together, a search may have beyond four times those of the graph itself.
const MOST_EXTRA: usize = 4_000_000;
const MOST_CYCLES_REPORTED: usize = 100;
/// A reported cycle is shortened to this many names at each end.
const NAMES_SHOWN: usize = 8;

#[derive(Clone)]
pub struct State {
    pub node: u32,
    /// Greater than that of every state below.
    rank: u32,
    /// Where its children are in `links`: one for each edge of the node, or none where a cycle closes.
    links: Range<u32>,
}

#[derive(Default)]
pub struct States {
    pub all: Vec<State>,
    pub roots: Vec<u32>,
    links: Vec<u32>,
    /// Facts about each state.
    pub columns: Vec<Vec<bool>>,
}

/// The states that each of a run of numbered things has been split into. Most have one, which takes no hashing.
struct Variants<V> {
    first: Vec<Option<(V, u32)>>,
    others: HashMap<(u32, V), u32>,
}

impl<V: Copy + Eq + Hash> Variants<V> {
    fn new(count: usize) -> Self {
        Self { first: vec![None; count], others: HashMap::default() }
    }

    fn state(&mut self, (number, value): (u32, V), add: impl FnOnce() -> u32) -> u32 {
        match &mut self.first[number as usize] {
            Some((first, state)) if *first == value => *state,
            Some(_) => *self.others.entry((number, value)).or_insert_with(add),
            none => none.insert((value, add())).1,
        }
    }
}

/// A node that is being unfolded.
struct Visit {
    state: u32,
    /// Stands for the names on the path that the node could lead back to.
    trail: u32,
    next: usize,
}

impl States {
    /// Cuts every path where it meets itself, and reports that in `warnings`. Without `exact`, the result has every
    /// node and edge that can be reached, but not every path through a cycle.
    pub fn unfold(graph: &Graph, exact: bool, warnings: &mut Vec<String>) -> Result<Self> {
        let mut unfolding = Unfolding {
            graph,
            components: exact.then(|| components(graph)),
            states: Self::default(),
            known: Variants::new(graph.objects.len()),
            trails: HashMap::default(),
            path: Vec::new(),
            on_path: vec![false; graph.objects.len()],
            reported: HashSet::default(),
            finished: 0,
        };
        for &root in &graph.roots {
            let state = unfolding.enter(root, 0);
            unfolding.states.roots.push(state);
            while unfolding.step(warnings) {
                unfolding.states.check_size(graph)?;
            }
        }
        Ok(unfolding.states)
    }

    fn check_size(&self, graph: &Graph) -> Result<()> {
        if self.all.len() + self.links.len() <= MOST_EXTRA + 4 * (graph.objects.len() + graph.edges.len()) {
            return Ok(());
        }
        Err(Error::new(
            "limit",
            format!("the search must tell apart more kinds of path than the limit of {MOST_EXTRA}"),
        ))
    }

    fn add(&mut self, node: u32, rank: u32, children: usize) -> u32 {
        let first = self.links.len() as u32;
        self.links.resize(self.links.len() + children, 0);
        self.all.push(State { node, rank, links: first..self.links.len() as u32 });
        self.all.len() as u32 - 1
    }

    pub fn children(&self, state: u32) -> &[u32] {
        let Range { start, end } = self.all[state as usize].links;
        &self.links[start as usize..end as usize]
    }

    /// Every state, each after all those below it.
    pub fn bottom_up(&self) -> Vec<u32> {
        let mut order = Vec::from_iter(0..self.all.len() as u32);
        order.sort_unstable_by_key(|&state| self.all[state as usize].rank);
        order
    }

    /// Splits the states by a value that is handed down each path, and returns the value of each new state. `step` gets
    /// the value above (`initial` for a root), the old state above and the edge taken.
    pub fn refine<V: Copy + Eq + Hash>(
        &mut self,
        graph: &Graph,
        initial: V,
        mut step: impl FnMut(V, Option<u32>, &Edge) -> Result<V>,
    ) -> Result<Vec<V>> {
        let (mut refined, mut origins) = (Self::default(), Vec::<(u32, V)>::new());
        let mut known = Variants::new(self.all.len());
        let mut state_for = |origin: (u32, V), refined: &mut Self, origins: &mut Vec<(u32, V)>| {
            known.state(origin, || {
                let old = &self.all[origin.0 as usize];
                origins.push(origin);
                refined.add(old.node, old.rank, old.links.len())
            })
        };
        for &root in &self.roots {
            let value = step(initial, None, &Edge::root(self.all[root as usize].node))?;
            let state = state_for((root, value), &mut refined, &mut origins);
            refined.roots.push(state);
        }
        let mut next = 0;
        while let Some(&(old, value)) = origins.get(next) {
            let State { node, links, .. } = refined.all[next].clone();
            for ((link, &child), edge) in links.zip(self.children(old)).zip(graph.edges_of(node)) {
                refined.links[link as usize] =
                    state_for((child, step(value, Some(old), edge)?), &mut refined, &mut origins);
                refined.check_size(graph)?;
            }
            next += 1;
        }
        let carried = |column: &Vec<bool>| origins.iter().map(|&(old, _)| column[old as usize]).collect();
        *self = Self { columns: self.columns.iter().map(carried).collect(), ..refined };
        Ok(origins.into_iter().map(|(_, value)| value).collect())
    }
}

struct Unfolding<'a> {
    graph: &'a Graph,
    components: Option<Vec<u32>>,
    states: States,
    /// By node and trail; with no trail, the state at which a cycle closes.
    known: Variants<Option<u32>>,
    /// Numbers, from 1, each trail extended by a node.
    trails: HashMap<(u32, u32), u32>,
    path: Vec<Visit>,
    on_path: Vec<bool>,
    reported: HashSet<(u32, u32)>,
    finished: u32,
}

impl Unfolding<'_> {
    fn enter(&mut self, node: u32, trail: u32) -> u32 {
        let closes = self.on_path[node as usize];
        self.known.state((node, (!closes).then_some(trail)), || {
            let children = if closes { 0 } else { self.graph.span(node).len() };
            let state = self.states.add(node, 0, children);
            if children > 0 {
                self.on_path[node as usize] = true;
                self.path.push(Visit { state, trail, next: 0 });
            }
            state
        })
    }

    /// Follows one edge or leaves one node. Returns whether there was anything to do.
    fn step(&mut self, warnings: &mut Vec<String>) -> bool {
        let Some(visit) = self.path.last_mut() else { return false };
        let state = &mut self.states.all[visit.state as usize];
        let (node, link, trail) = (state.node, state.links.start as usize + visit.next, visit.trail);
        let Some(member) = self.graph.edges_of(node).get(visit.next).map(|edge| edge.node) else {
            self.finished += 1;
            (state.rank, self.on_path[node as usize]) = (self.finished, false);
            return self.path.pop().is_some();
        };
        visit.next += 1;
        if self.on_path[member as usize]
            && self.reported.len() < MOST_CYCLES_REPORTED
            && self.reported.insert((node, member))
        {
            warnings.push(format!("the cyclic path {} is not followed further", self.spell(member)));
        }
        let may_return = self.components.as_ref().is_some_and(|all| all[node as usize] == all[member as usize]);
        let fresh = self.trails.len() as u32 + 1;
        let trail = if may_return { *self.trails.entry((trail, node)).or_insert(fresh) } else { 0 };
        self.states.links[link] = self.enter(member, trail);
        true
    }

    fn spell(&self, last: u32) -> String {
        let nodes = self.path.iter().map(|visit| self.states.all[visit.state as usize].node).chain([last]);
        let mut names: Vec<&str> = nodes.map(|node| self.graph.name(node)).collect();
        if names.len() > 2 * NAMES_SHOWN + 1 {
            names.splice(NAMES_SHOWN..names.len() - NAMES_SHOWN, ["…"]);
        }
        format!("/{}", names.join("/"))
    }
}
