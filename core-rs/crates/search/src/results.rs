//! Goes through the results of one starting point, in natural order.

use std::ops::Range;

use billet_format::text::natural_order;

use crate::evaluate::{Command, Run, Test};
use crate::graph::Graph;
use crate::states::States;
use crate::walk::Walk;

/// What the plan does at a state.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Nothing,
    Prints,
    Executes,
}

/// A search of one graph whose plan has been settled.
pub struct Results {
    graph: Graph,
    states: States,
    test: Test,
    outcomes: Vec<Outcome>,
    cursor: Cursor,
    /// The name or path of the current result.
    text: String,
}

enum Cursor {
    Names {
        /// The states that do something, grouped by node.
        states: Vec<u32>,
        current: Range<usize>,
    },
    Paths {
        walk: Walk,
        current: u32,
    },
}

impl Results {
    /// Each object once.
    pub fn names(graph: Graph, states: States, test: Test) -> Self {
        let outcomes = outcomes(&graph, &states, &test);
        let mut active =
            Vec::from_iter((0..outcomes.len() as u32).filter(|&state| outcomes[state as usize] != Outcome::Nothing));
        let name = |state: &u32| graph.name(states.all[*state as usize].node);
        active.sort_by(|a, b| natural_order(name(a), name(b)));
        Self {
            cursor: Cursor::Names { states: active, current: 0..0 },
            graph,
            states,
            test,
            outcomes,
            text: String::new(),
        }
    }

    /// Each path, after `prefix`. Also returns how many there can be, and about how many bytes they take.
    pub fn paths(graph: Graph, states: States, test: Test, prefix: String, verbosity: u8) -> (Self, [f64; 2]) {
        let outcomes = outcomes(&graph, &states, &test);
        let mut totals = vec![[0.0; 2]; outcomes.len()];
        let sum = |totals: &[[f64; 2]], states: &[u32]| {
            states.iter().map(|&state| totals[state as usize]).fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
        };
        for state in states.bottom_up() {
            let [below, bytes] = sum(&totals, states.children(state));
            let count = below + f64::from(outcomes[state as usize] != Outcome::Nothing);
            totals[state as usize] =
                [count, bytes + count * (1 + graph.name(states.all[state as usize].node).len()) as f64];
        }
        let own = outcomes.iter().map(|&outcome| outcome != Outcome::Nothing);
        let wanted = own.zip(&totals).map(|(own, total)| [own, total[0] > f64::from(own)]).collect();
        let walk = Walk::new(&graph, wanted, verbosity, prefix.len());
        let total = sum(&totals, &states.roots);
        (Self { cursor: Cursor::Paths { walk, current: 0 }, graph, states, test, outcomes, text: prefix }, total)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Moves to the next candidate, if there is one.
    pub fn advance(&mut self) -> bool {
        match &mut self.cursor {
            Cursor::Names { states, current } => {
                let node_of = |state: &u32| self.states.all[*state as usize].node;
                let Some(node) = states.get(current.end).map(node_of) else { return false };
                *current = current.end
                    ..current.end + states[current.end..].iter().take_while(|state| node_of(state) == node).count();
                self.text.replace_range(.., self.graph.name(node));
                true
            }
            Cursor::Paths { walk, current } => {
                walk.next(&self.graph, &self.states, &mut self.text).map(|state| *current = state).is_some()
            }
        }
    }

    /// Whether the candidate is printed, or the command that must be answered first.
    pub fn decide(&self, run: &mut Run) -> Result<bool, Command> {
        let candidates = match &self.cursor {
            Cursor::Names { states, current } => &states[current.clone()],
            Cursor::Paths { current, .. } => std::slice::from_ref(current),
        };
        for &state in candidates {
            match self.outcomes[state as usize] {
                Outcome::Executes => drop(self.test.passes(&self.graph, &self.states, state, run)?),
                _ => run.printed = true,
            }
        }
        Ok(run.printed)
    }
}

fn outcomes(graph: &Graph, states: &States, test: &Test) -> Vec<Outcome> {
    let outcome = |state: u32| {
        let mut run = Run::default();
        match test.passes(graph, states, state, &mut run) {
            Err(_) => Outcome::Executes,
            Ok(_) if run.printed => Outcome::Prints,
            Ok(_) => Outcome::Nothing,
        }
    };
    (0..states.all.len() as u32).map(outcome).collect()
}
