//! Settles, for every state at once, the parts of a plan that look beyond one object.

use std::sync::Arc;

use billet_format::{Object, Result};
use billet_solid::{Matrix, TOLERANCE};

use crate::graph::{Edge, Graph};
use crate::object_tests::ObjectTest;
use crate::path_pattern::Progress;
use crate::plan::{Bound, Plan, Relation};
use crate::states::States;

/// What is left of a plan: everything in it can be answered from one state.
pub enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    Object(ObjectTest),
    /// Looks up one of [`States::columns`].
    Column(usize),
    Print,
    Exec(Command),
}

/// The words of one `-exec`, which is known by its address.
pub type Command = Arc<[String]>;

/// One run of a [`Test`]. It stops at a command that has no answer yet, and is run again once there is one.
#[derive(Default)]
pub struct Run {
    pub answers: Vec<(Command, bool)>,
    pub printed: bool,
}

impl Test {
    /// Whether `state` passes, or the command that must be answered first.
    pub fn passes(
        &self,
        graph: &Graph,
        states: &States,
        state: u32,
        run: &mut Run,
    ) -> std::result::Result<bool, Command> {
        let mut first_that_is = |parts: &[Test], decisive: bool| {
            let mut outcomes = parts.iter().map(|part| part.passes(graph, states, state, run));
            outcomes.find(|outcome| !outcome.as_ref().is_ok_and(|&passed| passed != decisive)).unwrap_or(Ok(!decisive))
        };
        match self {
            Self::All(parts) => first_that_is(parts, false),
            Self::Any(parts) => first_that_is(parts, true),
            Self::Not(part) => part.passes(graph, states, state, run).map(|passed| !passed),
            Self::Object(test) => Ok(test.passes(object_of(graph, states, state))),
            Self::Column(column) => Ok(states.columns[*column][state as usize]),
            Self::Print => {
                run.printed = true;
                Ok(true)
            }
            Self::Exec(command) => {
                let answer = run.answers.iter().find(|(asked, _)| Arc::ptr_eq(asked, command));
                answer.map(|&(_, answer)| answer).ok_or_else(|| command.clone())
            }
        }
    }
}

fn object_of<'a>(graph: &'a Graph, states: &States, state: u32) -> &'a Object {
    &graph.objects[states.all[state as usize].node as usize]
}

/// Turns `plan` into a test, splitting `states` as it needs.
pub fn settle(plan: Plan, graph: &Graph, states: &mut States) -> Result<Test> {
    let mut settle_all =
        |parts: Vec<Plan>| parts.into_iter().map(|part| settle(part, graph, states)).collect::<Result<_>>();
    let column: Vec<bool> = match plan {
        Plan::All(parts) => return settle_all(parts).map(Test::All),
        Plan::Any(parts) => return settle_all(parts).map(Test::Any),
        Plan::Not(part) => return Ok(Test::Not(settle(*part, graph, states)?.into())),
        Plan::Object(test) => return Ok(Test::Object(test)),
        Plan::Print => return Ok(Test::Print),
        Plan::Exec(words) => return Ok(Test::Exec(words.into())),
        Plan::Operator(operator) => states.refine(graph, false, |_, _, edge| Ok(edge.operator == operator))?,
        Plan::Matrix(matrix) => states.refine(graph, false, |_, _, edge| Ok(is_placed_by(edge, &matrix)))?,
        Plan::Depth(bound) => {
            let deeper = |depth: u64| (depth + 1).min(bound.limit.saturating_add(1));
            let depths = states.refine(graph, 0, |depth, above, _| Ok(above.map_or(0, |_| deeper(depth))))?;
            depths.into_iter().map(|depth| bound.holds(depth)).collect()
        }
        Plan::Path(pattern) => {
            let mut matcher = pattern.matcher();
            let ends = states
                .refine(graph, Progress::Start, |progress, _, edge| matcher.descend(progress, graph.name(edge.node)))?;
            ends.into_iter().map(|progress| matcher.accepts(progress)).collect::<Result<_>>()?
        }
        Plan::Below(bound, inside) => {
            let (matches, reach) = (column_of(*inside, graph, states)?, Reach(bound));
            let step = |seen, above: Option<u32>, _: &Edge| {
                Ok(reach.step(seen, above.is_some_and(|above| matches[above as usize])))
            };
            states.refine(graph, 0, step)?.into_iter().map(|seen| reach.holds(seen)).collect()
        }
        Plan::Above(bound, inside) => {
            let (matches, reach) = (column_of(*inside, graph, states)?, Reach(bound));
            let mut seen = vec![0; states.all.len()];
            for state in states.bottom_up() {
                let below = states
                    .children(state)
                    .iter()
                    .map(|&child| reach.step(seen[child as usize], matches[child as usize]));
                seen[state as usize] = below.fold(0, |a, b| reach.merge(a, b));
            }
            seen.into_iter().map(|seen| reach.holds(seen)).collect()
        }
    };
    states.columns.push(column);
    Ok(Test::Column(states.columns.len() - 1))
}

/// Which states pass a plan that runs no command.
fn column_of(plan: Plan, graph: &Graph, states: &mut States) -> Result<Vec<bool>> {
    let test = settle(plan, graph, states)?;
    Ok((0..states.all.len() as u32)
        .map(|state| test.passes(graph, states, state, &mut Run::default()) == Ok(true))
        .collect())
}

/// Compares with BRL-CAD's tolerances for distances and for directions.
fn is_placed_by(edge: &Edge, wanted: &Matrix) -> bool {
    let own = edge.matrix.as_deref().unwrap_or(&Matrix::IDENTITY);
    (0..16).all(|at| (own.0[at] - wanted.0[at]).abs() <= if [3, 7, 11].contains(&at) { TOLERANCE } else { 1e-6 })
}

/// Keeps, in one number, as much about the distances to matches as a bound needs; 0 is no match that matters.
/// That is the nearest for an upper bound, the farthest for a lower one, and a bit for each distance for an exact one.
#[derive(Clone, Copy)]
struct Reach(Bound);

impl Reach {
    /// What is seen from one step beyond a state that sees `seen` and `matches` or not.
    fn step(self, seen: u64, matches: bool) -> u64 {
        let Bound { relation, limit } = self.0;
        match relation {
            Relation::Equal => (seen << 1 | u64::from(matches)) & ((1 << limit) - 1),
            _ if seen == 0 => matches.into(),
            Relation::AtLeast | Relation::Greater => (seen + 1).min(limit.saturating_add(1)),
            _ if matches => 1,
            _ if seen < limit => seen + 1,
            _ => 0,
        }
    }

    fn merge(self, a: u64, b: u64) -> u64 {
        match self.0.relation {
            Relation::Equal => a | b,
            Relation::Less | Relation::AtMost if a != 0 && b != 0 => a.min(b),
            _ => a.max(b),
        }
    }

    fn holds(self, seen: u64) -> bool {
        seen != 0 && self.0.holds(if self.0.relation == Relation::Equal { u64::from(seen.ilog2()) + 1 } else { seen })
    }
}
