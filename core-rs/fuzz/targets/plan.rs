//! Runs any words as a search plan, on a model with instancing and a cycle.
#![no_main]

use std::sync::LazyLock;

use billet_format::Database;
use billet_search::{Mode, Query, Search, Start, Step};

const MODEL: &str = "put s ell A {1 0 0}; put b arb8; put r comb region yes id 7 tree {- {l s} {l b}}
    put g comb tree {u {l r} {n {l r} {l loop}}}; put loop comb tree {l g}; put top comb tree {u {l g} {l r}}";

static DATABASE: LazyLock<Database> = LazyLock::new(|| Database::parse(MODEL.into()).unwrap());

libfuzzer_sys::fuzz_target!(|plan: &str| {
    let query = Query {
        plan: plan.split(' ').map(String::from).collect(),
        starts: [Mode::Paths, Mode::Unique].map(|mode| Start { object: None, everywhere: false, mode }).into(),
        hidden: false,
        verbosity: 3,
        list_executed: true,
        most_bytes: 1e6,
    };
    let Ok(mut search) = Search::new(&DATABASE, &query) else { return };
    while search.next(|_| {}) != Step::Done {
        search.answer(true);
    }
});
