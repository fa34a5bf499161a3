//! Searches, whose results are drawn a piece at a time.

use std::sync::{Mutex, PoisonError};

use billet_abi::{Call, Failure, Handler, Handles, Reply};
use billet_search::{Query, Search, Step};

use crate::database::{failure, read, with_database};

static SEARCHES: Handles<Mutex<Search>> = Handles::new("search");

pub const CALLS: &[(&str, Handler)] = &[
    ("search.start", start),
    ("search.next", next),
    ("search.close", |call| Reply::of(&SEARCHES.remove(call.request()?).is_some())),
    ("search.cyclicPaths", cyclic_paths),
];

fn start(call: Call) -> Result<Reply, Failure> {
    let (handle, query): (u64, Query) = call.request()?;
    let mut search = with_database(handle, |database| Search::new(database, &query).map_err(failure))?;
    let warnings = std::mem::take(&mut search.warnings);
    Reply::of(&(SEARCHES.insert(Mutex::new(search)), warnings))
}

/// Answers with the number of results, whether that is all, and any command to run; the buffer holds the results.
fn next(call: Call) -> Result<Reply, Failure> {
    let (handle, terminator, answer): (u64, char, bool) = call.request()?;
    let search = SEARCHES.get(handle)?;
    let mut search = search.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut text, mut count) = (String::new(), 0u64);
    search.answer(answer);
    let step = search.next(|result| {
        text.push_str(result);
        text.push(terminator);
        count += 1;
    });
    let command = if let Step::Execute { words, subject } = &step { Some((words, subject)) } else { None };
    Reply::with_buffers(&(count, step == Step::Done, command), vec![text.into_bytes()])
}

fn cyclic_paths(call: Call) -> Result<Reply, Failure> {
    let (handle, name): (u64, Option<String>) = call.request()?;
    read(handle, |database| billet_search::cyclic_paths(database, name.as_deref()))
}
