//! Spells out the paths that do something, in the natural order of their whole text.
//!
//! That is not the order of a plain walk. `/a/b.r` comes between `/a/b` and `/a/b/c`, so giving a member and going below
//! it are separate turns; and the uses of a member that are spelt alike are walked together.

use std::fmt::Write;
use std::sync::Arc;

use billet_format::text::natural_order;
use billet_format::{Object, Token};

use crate::graph::{Edge, Graph};
use crate::object_tests::corners;
use crate::states::States;

/// States, each with the number of paths of one spelling that end in it.
type Reached = Vec<(u32, u64)>;

/// Something to do with one edge of a node.
struct EdgeTask {
    edge: u32,
    descends: bool,
    /// Whether it is spelt as the turn before it is.
    repeats: bool,
}

/// A path whose members are being gone through.
struct Frame {
    reached: Reached,
    node: u32,
    turns: Arc<[EdgeTask]>,
    next: usize,
    /// Of its text.
    length: usize,
}

pub struct Walk {
    /// For each state, whether it does something, and whether one below it does.
    wanted: Vec<[bool; 2]>,
    verbosity: u8,
    /// Of the text before the roots.
    prefix: usize,
    /// Each root has two turns.
    root_turn: usize,
    /// By node, once it has been entered.
    turns: Vec<Option<Arc<[EdgeTask]>>>,
    path: Vec<Frame>,
    /// The results with the present text that are still to be given.
    due: Reached,
}

impl Walk {
    pub fn new(graph: &Graph, wanted: Vec<[bool; 2]>, verbosity: u8, prefix: usize) -> Self {
        let turns = vec![None; graph.objects.len()];
        Self { wanted, verbosity, prefix, root_turn: 0, turns, path: Vec::new(), due: Vec::new() }
    }

    /// Goes on to the next result, whose path it leaves in `text`.
    pub fn next(&mut self, graph: &Graph, states: &States, text: &mut String) -> Option<u32> {
        while self.due.is_empty() {
            let (node, operator, descends) = self.turn(graph, states)?;
            if self.due.is_empty() {
                continue;
            }
            text.truncate(self.path.last().map_or(self.prefix, |frame| frame.length));
            spell(&graph.objects[node as usize], operator, self.verbosity, text);
            if descends {
                let turns = self.turns[node as usize].get_or_insert_with(|| turns(graph, node, self.verbosity)).clone();
                self.path.push(Frame {
                    reached: std::mem::take(&mut self.due),
                    node,
                    turns,
                    next: 0,
                    length: text.len(),
                });
            }
        }
        let (state, count) = self.due.pop()?;
        self.due.extend((count > 1).then(|| (state, count - 1)));
        Some(state)
    }

    /// Takes the next turn with its repeats, and puts the wanted states that they reach in `due`.
    fn turn(&mut self, graph: &Graph, states: &States) -> Option<(u32, Token, bool)> {
        while self.path.pop_if(|frame| frame.next == frame.turns.len()).is_some() {}
        let Some(frame) = self.path.last_mut() else {
            let (root, descends) = (*states.roots.get(self.root_turn / 2)?, self.root_turn % 2);
            self.root_turn += 1;
            self.due.extend(self.wanted[root as usize][descends].then_some((root, 1)));
            return Some((states.all[root as usize].node, Token::Union, descends == 1));
        };
        let rest = &frame.turns[frame.next..];
        let alike = &rest[..1 + rest[1..].iter().take_while(|turn| turn.repeats).count()];
        frame.next += alike.len();
        for &EdgeTask { edge, descends, .. } in alike {
            let below = frame.reached.iter().map(|&(state, count)| (states.children(state)[edge as usize], count));
            self.due.extend(below.filter(|&(state, _)| self.wanted[state as usize][usize::from(descends)]));
        }
        self.due.sort_unstable();
        self.due.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 = kept.1.saturating_add(if same { later.1 } else { 0 });
            same
        });
        let Edge { node, operator, .. } = graph.edges_of(frame.node)[alike[0].edge as usize];
        Some((node, operator, alike[0].descends))
    }
}

/// The turns of a node's edges, in the order of the text that they add.
fn turns(graph: &Graph, node: u32, verbosity: u8) -> Arc<[EdgeTask]> {
    let (mut text, mut keys) = (String::new(), Vec::new());
    for (&Edge { node, operator, .. }, edge) in graph.edges_of(node).iter().zip(0..) {
        let start = text.len();
        spell(&graph.objects[node as usize], operator, verbosity, &mut text);
        keys.push((start..text.len(), edge, false));
        if !graph.span(node).is_empty() {
            text.push('/');
            keys.push((start..text.len(), edge, true));
        }
    }
    keys.sort_by(|a, b| natural_order(&text[a.0.clone()], &text[b.0.clone()]));
    let target = |edge: u32| graph.edges_of(node)[edge as usize].node;
    let alike = keys.chunk_by(|a, b| text[a.0.clone()] == text[b.0.clone()] && target(a.1) == target(b.1));
    let numbered = alike.flat_map(|keys| keys.iter().enumerate());
    numbered.map(|(at, &(_, edge, descends))| EdgeTask { edge, descends, repeats: at > 0 }).collect()
}

fn spell(object: &Object, operator: Token, verbosity: u8, text: &mut String) {
    text.push_str(match operator {
        _ if verbosity < 2 => "/",
        Token::Subtract => "/- ",
        Token::Intersect => "/+ ",
        Token::Xor => "/^ ",
        _ => "/u ",
    });
    text.push_str(&object.name);
    if verbosity > 2 {
        let _ = match object.kind.word() {
            "comb" => write!(text, "({})", if object.is_region() { 'r' } else { 'c' }),
            "arb8" => write!(text, "(arb{})", corners(object)),
            word => write!(text, "({word})"),
        };
    }
}
