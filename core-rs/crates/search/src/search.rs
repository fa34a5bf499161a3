//! A whole search: what is asked, and the stream of its results.

use std::collections::VecDeque;

use billet_format::{Database, Error, Object, Result};
use serde::Deserialize;
use ts_rs::TS;

use crate::Filter;
use crate::evaluate::{Command, Run, settle};
use crate::graph::Graph;
use crate::plan::Plan;
use crate::results::Results;
use crate::states::States;

/// Results are handed over in pieces of about this many bytes.
const PIECE: usize = 1 << 18;

/// What a search walks, and what it gives.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    /// Walks the trees, and gives each matching path.
    Paths,
    /// Walks the trees, and gives each object at the end of a matching path once.
    Unique,
    /// Tests just the starting objects.
    Flat,
}

/// Where a search starts.
#[derive(Clone, Debug, Deserialize, TS)]
#[ts(rename = "SearchStart")]
pub struct Start {
    /// A name or a path; by default the tops.
    pub object: Option<String>,
    /// Also starts from everything below; by default, from every object.
    pub everywhere: bool,
    /// What is walked and given.
    pub mode: Mode,
}

/// What to search for.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SearchQuery")]
pub struct Query {
    /// The words of the plan.
    pub plan: Vec<String>,
    /// Results come in this order, but neighbours that give names share one list.
    pub starts: Vec<Start>,
    /// Whether hidden objects are searched.
    pub hidden: bool,
    /// From 2 on, paths show operators; from 3 on, types.
    pub verbosity: u8,
    /// Whether a plan with `-exec` and no `-print` gives its matches. In MGED it does not.
    pub list_executed: bool,
    /// A search whose paths would take more bytes than this is refused.
    pub most_bytes: f64,
}

/// What a search has for its caller next.
#[derive(Debug, PartialEq)]
pub enum Step {
    /// There are more results.
    More,
    /// Run this command, and call [`Search::answer`].
    Execute {
        /// The words of the `-exec`, with each `{}` replaced by `subject`.
        words: Vec<String>,
        /// The name or path at hand.
        subject: String,
    },
    /// There is nothing more.
    Done,
}

/// A search in progress. It holds a copy of what it needs, so the database may change meanwhile.
pub struct Search {
    /// Cycles that were met, and the like.
    pub warnings: Vec<String>,
    parts: VecDeque<Results>,
    /// For a candidate that is waiting on a command.
    waiting: Option<(Run, Option<Command>)>,
}

impl Search {
    /// Finds out what matches, without spelling out any path or running any command.
    pub fn new(database: &Database, query: &Query) -> Result<Self> {
        let mut search = Self { warnings: Vec::new(), parts: VecDeque::new(), waiting: None };
        Plan::parse(&query.plan, &mut search.warnings)?;
        let [mut count, mut bytes] = [0.0; 2];
        for starts in query.starts.chunk_by(|a, b| a.mode == b.mode && a.mode != Mode::Paths) {
            let (part, total) = prepare(database, query, starts, &mut search.warnings)?;
            (count, bytes) = (count + total[0], bytes + total[1]);
            if bytes > query.most_bytes {
                let count = if count < 1e15 { format!("{count}") } else { "over 10^15".into() };
                let (limit, advice) = (query.most_bytes / 1e6, "narrow the plan, or ask for names instead of paths");
                return Err(Error::new(
                    "limit",
                    format!("{count} paths match, which is past the limit of {limit} MB of text; {advice}"),
                ));
            }
            search.parts.push_back(part);
        }
        Ok(search)
    }

    /// Passes some results to `emit`.
    pub fn next(&mut self, mut emit: impl FnMut(&str)) -> Step {
        let mut emitted = 0;
        while let Some(part) = self.parts.front_mut() {
            if emitted >= PIECE {
                return Step::More;
            }
            let Some((mut run, _)) = self.waiting.take().or_else(|| part.advance().then(Default::default)) else {
                self.parts.pop_front();
                continue;
            };
            match part.decide(&mut run) {
                Ok(true) => {
                    emit(part.text());
                    emitted += part.text().len() + 1;
                }
                Ok(false) => {}
                Err(command) => {
                    let words = command.iter().map(|word| word.replace("{}", part.text())).collect();
                    self.waiting = Some((run, Some(command)));
                    return Step::Execute { words, subject: part.text().into() };
                }
            }
        }
        Step::Done
    }

    /// Says whether the last command counts as true.
    pub fn answer(&mut self, answer: bool) {
        if let Some((run, command)) = &mut self.waiting {
            run.answers.extend(command.take().map(|command| (command, answer)));
        }
    }
}

fn prepare(
    database: &Database,
    query: &Query,
    starts: &[Start],
    warnings: &mut Vec<String>,
) -> Result<(Results, [f64; 2])> {
    let mut plan = Plan::parse(&query.plan, &mut Vec::new())?;
    let executes = !query.list_executed && plan.has(|part| matches!(part, Plan::Exec(_)));
    if !executes && !plan.has(|part| matches!(part, Plan::Print)) {
        plan = Plan::All(vec![plan, Plan::Print]);
    }
    let (mode, visible) = (starts[0].mode, |object: &Object| query.hidden || !object.hidden);
    let (mut roots, mut prefix) = (Vec::new(), String::new());
    for start in starts {
        let named = start.object.as_deref().map(|path| locate(database, path)).transpose()?;
        match named {
            Some((_, object)) if start.everywhere => {
                let below = Graph::new(database, &[object], true, visible).objects;
                roots.extend(Object::sorted(below.iter().filter_map(|object| database.get(&object.name))));
            }
            Some((above, object)) => {
                roots.push(object);
                prefix = above;
            }
            None => roots
                .extend(Filter { tops: !start.everywhere, hidden: query.hidden, ..Filter::default() }.apply(database)),
        }
    }
    let mut graph = Graph::new(database, &roots, mode != Mode::Flat, visible);
    warnings.append(&mut graph.faults);
    let follows_paths =
        plan.has(|part| matches!(part, Plan::Above(..) | Plan::Below(..) | Plan::Depth(_) | Plan::Path(_)));
    let mut states = States::unfold(&graph, mode == Mode::Paths || follows_paths, warnings)?;
    let test = settle(plan, &graph, &mut states)?;
    Ok(match mode {
        Mode::Paths => Results::paths(graph, states, test, prefix, query.verbosity),
        _ => (Results::names(graph, states, test), [0.0; 2]),
    })
}

/// The object at the end of a path, and the path above it.
fn locate<'a>(database: &'a Database, path: &str) -> Result<(String, &'a Object)> {
    if let Some(object) = database.get(path) {
        return Ok((String::new(), object));
    }
    let mut objects = Vec::new();
    for name in path.split('/').filter(|name| !matches!(*name, "" | ".")) {
        if name == ".." {
            objects.truncate(objects.len().saturating_sub(1))
        } else {
            objects.push(database.find(name)?)
        }
    }
    if let Some([above, below]) = objects.windows(2).find(|pair| !pair[0].references().contains(&pair[1].name)) {
        return Err(Error::new("not-found", format!("{} is not a member of {}", below.name, above.name)));
    }
    let last = objects.pop().ok_or_else(|| Error::invalid(format!("{path:?} names no object")))?;
    Ok((objects.iter().flat_map(|object| ["/", &object.name]).collect(), last))
}
