//! Searches, whose results are drawn a piece at a time.

use std::sync::{Mutex, PoisonError};

use billet_abi::{Call, Entry, Handles, Result, calls};
use billet_search::{Glob, Query, Search, Step};

use crate::database::with_database;

static SEARCHES: Handles<Mutex<Search>> = Handles::new("search");

pub const CALLS: &[Entry] = calls![
    ("search.start", start),
    ("search.next", next),
    ("search.close", |handle: u64, _| Ok(SEARCHES.remove(handle).is_some())),
    ("search.cyclicPaths", cyclic_paths),
    ("search.glob", glob),
];

fn start((handle, query): (u64, Query), _: &mut Call) -> Result<(u64, Vec<String>)> {
    let mut search = with_database(handle, |database| Search::new(database, &query))?;
    let warnings = std::mem::take(&mut search.warnings);
    Ok((SEARCHES.insert(Mutex::new(search)), warnings))
}

/// The words of an `-exec`, and what it is run on.
type Command = (Vec<String>, String);

/// Answers with the number of results, whether that is all, and any command to run; the buffer holds the results.
fn next((handle, terminator, answer): (u64, char, bool), call: &mut Call) -> Result<(u64, bool, Option<Command>)> {
    let search = SEARCHES.get(handle)?;
    let mut search = search.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut text, mut count) = (String::new(), 0u64);
    search.answer(answer);
    let step = search.next(|result| {
        text.push_str(result);
        text.push(terminator);
        count += 1;
    });
    let done = step == Step::Done;
    let command = if let Step::Execute { words, subject } = step { Some((words, subject)) } else { None };
    call.returned = vec![text.into_bytes()];
    Ok((count, done, command))
}

/// Answers with the texts that match any of the patterns.
fn glob((patterns, mut texts): (Vec<String>, Vec<String>), _: &mut Call) -> Result<Vec<String>> {
    let globs: Vec<Glob> = patterns.iter().map(|pattern| Glob::new(pattern)).collect();
    texts.retain(|text| globs.iter().any(|glob| glob.matches(text)));
    Ok(texts)
}

fn cyclic_paths((handle, name): (u64, Option<String>), _: &mut Call) -> Result<Vec<String>> {
    with_database(handle, |database| billet_search::cyclic_paths(database, name.as_deref()))
}
