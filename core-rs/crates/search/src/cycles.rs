//! Combinations that hold themselves.

use std::collections::VecDeque;

use billet_format::{Database, Error, Name, Object, Result};
use foldhash::{HashMap, HashSet};

use crate::graph::Graph;

const UNSEEN: u32 = u32::MAX;
/// The most uses that are followed in spelling out cycles.
const MOST_STEPS: usize = 10_000_000;

/// For each node, a number that it shares with exactly the nodes that it both reaches and is reached from.
/// This is Tarjan's algorithm, with a stack of its own.
pub fn components(graph: &Graph) -> Vec<u32> {
    let count = graph.objects.len();
    let (mut component, mut lowest) = (vec![UNSEEN; count], vec![UNSEEN; count]);
    let (mut pending, mut path, mut visits) = (Vec::new(), Vec::new(), 0..);
    for start in 0..count {
        let mut entering = Some(start).filter(|&start| lowest[start] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = visits.next().unwrap_or(UNSEEN);
                pending.push(node);
                path.push((node, lowest[node], graph.span(node as u32)));
            }
            let Some((node, visit, edges)) = path.last_mut() else { break };
            let Some(member) = edges.clone().next().map(|edge| graph.edges[edge].node as usize) else {
                while lowest[*node] == *visit && component[*node] == UNSEEN {
                    pending.pop().inspect(|&member| component[member] = *visit);
                }
                path.pop();
                continue;
            };
            if lowest[member] == UNSEEN {
                entering = Some(member);
                continue;
            }
            if component[member] == UNSEEN {
                lowest[*node] = lowest[*node].min(lowest[member]);
            }
            edges.next();
        }
    }
    component
}

fn combinations(database: &Database, starts: &[&Object]) -> (Graph, Vec<u32>) {
    let graph = Graph::new(database, starts, true, Object::is_combination);
    let components = components(&graph);
    (graph, components)
}

fn is_cyclic(graph: &Graph, components: &[u32], node: u32) -> bool {
    graph.edges_of(node).iter().any(|edge| components[edge.node as usize] == components[node as usize])
}

/// The combinations that hold themselves.
pub fn cyclic_names(database: &Database) -> HashSet<Name> {
    let (graph, components) = combinations(database, &Vec::from_iter(database.objects()));
    let cyclic = graph.roots.iter().filter(|&&node| is_cyclic(&graph, &components, node));
    cyclic.map(|&node| graph.objects[node as usize].name.clone()).collect()
}

/// For each combination that holds itself, or for just the one that is named, a shortest path from it to itself.
pub fn cyclic_paths(database: &Database, name: Option<&str>) -> Result<Vec<String>> {
    let starts = match name {
        Some(name) => vec![database.find(name)?],
        None => database.sorted(Object::is_combination),
    };
    let ((graph, components), mut steps) = (combinations(database, &starts), 0);
    let cyclic = graph.roots.iter().filter(|&&node| is_cyclic(&graph, &components, node));
    cyclic.map(|&node| shortest_cycle(&graph, &components, node, &mut steps)).collect()
}

fn shortest_cycle(graph: &Graph, components: &[u32], start: u32, steps: &mut usize) -> Result<String> {
    let (mut reached_from, mut queue) = (HashMap::<u32, u32>::default(), VecDeque::from([start]));
    while let Some(node) = queue.pop_front().filter(|_| !reached_from.contains_key(&start)) {
        *steps += graph.edges_of(node).len();
        for edge in
            graph.edges_of(node).iter().filter(|edge| components[edge.node as usize] == components[start as usize])
        {
            reached_from.entry(edge.node).or_insert_with(|| {
                queue.push_back(edge.node);
                node
            });
        }
    }
    if *steps > MOST_STEPS {
        let advice = "ask for one combination, or list the cyclic ones";
        return Err(Error::new(
            "limit",
            format!("spelling out the cycles passes the limit of {MOST_STEPS} steps; {advice}"),
        ));
    }
    let above = std::iter::successors(Some(reached_from[&start]), |&node| (node != start).then(|| reached_from[&node]));
    let nodes: Vec<u32> = [start].into_iter().chain(above).collect();
    Ok(nodes.into_iter().rev().flat_map(|node| ["/", graph.name(node)]).collect())
}
