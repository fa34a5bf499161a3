//! Searches of a small car, whose answers can be read off its tree, and of trees with far too many paths to expand.

use billet_format::{Attributes, Combination, Database, Leaf, Object, Result, Token};
use billet_search::{Filter, Glob, Mode, Query, Search, Start, Step, cyclic_paths};
use billet_solid::Solid;
use billet_solid::types::Half;

/// Adds a union of `members`, or a subtraction if the last starts with `-`. A name that ends in `.r` is a region.
fn combine(database: &mut Database, name: &str, members: &[&str]) {
    let leaves = members.iter().map(|member| Leaf::new(member.trim_start_matches('-'), None)).collect();
    let subtracts = members.last().is_some_and(|last| last.starts_with('-'));
    let tokens = if subtracts { vec![Token::Leaf, Token::Leaf, Token::Subtract] } else { Vec::new() };
    let mut object = Object::from_combination(name, Combination::new(leaves, tokens).unwrap());
    object.attributes = Attributes::from_pairs(name.ends_with(".r").then_some(("region", "R"))).unwrap();
    database.put(object);
}

fn car() -> Database {
    let mut database = Database::default();
    for name in ["disc", "hole", "s10", "s2"] {
        database.put(Object::from_solid(name, &Solid::Half(Half { normal: [0.0, 0.0, 1.0].into(), distance: 0.0 })));
    }
    combine(&mut database, "wheel.r", &["disc", "-hole"]);
    combine(&mut database, "body.r", &["s2", "s10"]);
    combine(&mut database, "front", &["wheel.r"]);
    combine(&mut database, "rear", &["wheel.r"]);
    combine(&mut database, "car", &["front", "rear", "body.r"]);
    database
}

/// `top`, over so many levels of two groups that each hold both of the level below.
fn doubling(levels: usize) -> Database {
    let (mut database, mut below) = (car(), ["disc".to_owned(), "hole".to_owned()]);
    for level in 0..levels {
        let names = [format!("a{level}"), format!("b{level}")];
        names.iter().for_each(|name| combine(&mut database, name, &[&below[0], &below[1]]));
        below = names;
    }
    combine(&mut database, "top", &[&below[0], &below[1]]);
    database
}

fn start(database: &Database, from: &str, mode: Mode, plan: &str) -> Result<Search> {
    let (plan, starts) = (
        plan.split_whitespace().map(Into::into).collect(),
        vec![Start { object: Some(from.into()), everywhere: false, mode }],
    );
    Search::new(database, &Query { plan, starts, hidden: false, verbosity: 0, list_executed: true, most_bytes: 1e6 })
}

/// The results, parted by blanks. A command counts as true if it names a wheel.
fn found(database: &Database, from: &str, mode: Mode, plan: &str) -> String {
    let (mut search, mut results) = (start(database, from, mode, plan).unwrap(), Vec::new());
    loop {
        match search.next(|result| results.push(result.to_owned())) {
            Step::More => {}
            Step::Execute { words, .. } => search.answer(words.iter().any(|word| word.contains("wheel"))),
            Step::Done => return results.join(" "),
        }
    }
}

#[test]
fn paths_are_given_for_each_use_and_names_once() {
    assert_eq!(found(&car(), "car", Mode::Paths, "-type region"), "/car/body.r /car/front/wheel.r /car/rear/wheel.r");
    assert_eq!(found(&car(), "car", Mode::Unique, "-type region"), "body.r wheel.r");
    assert_eq!(found(&car(), "car/rear", Mode::Paths, "-name disc"), "/car/rear/wheel.r/disc");
    assert_eq!(found(&car(), "car", Mode::Flat, ""), "car");
}

#[test]
fn tests_combine_and_follow_the_path() {
    for (plan, expected) in [
        ("-name s*", "s2 s10"),
        ("-iname WHEEL.? -or -name body.r", "body.r wheel.r"),
        ("-regex .*ody.*", "body.r s2 s10"),
        ("-type comb ! ( -type region -or -name car )", "front rear"),
        ("-bool -", "hole"),
        ("-nnodes >2", "car"),
        ("-depth 3", "disc hole"),
        ("-maxdepth 1 -attr region", "body.r"),
        ("-below -name body.r", "s2 s10"),
        ("-above -name hole", "car front rear wheel.r"),
        ("-path /car/rear/*", "disc hole wheel.r"),
        ("-type region -exec echo {} ;", "wheel.r"),
    ] {
        assert_eq!(found(&car(), "car", Mode::Unique, plan), expected, "{plan}");
    }
}

#[test]
fn a_bad_plan_or_start_is_refused() {
    for plan in ["-nome x", "-name", "( -name x", "-regex (", "-depth many"] {
        assert_eq!(
            start(&car(), "car", Mode::Paths, plan).err().map(|error| error.code),
            Some("invalid-argument"),
            "{plan}"
        );
    }
    assert_eq!(
        start(&car(), "front/body.r", Mode::Paths, "").err().unwrap().message,
        "body.r is not a member of front"
    );
}

#[test]
fn a_tree_of_two_to_the_sixty_paths_is_searched_without_expanding_it() {
    let database = doubling(60);
    assert_eq!(found(&database, "top", Mode::Unique, "-type half -below -name a30"), "disc hole");
    assert_eq!(found(&database, "top", Mode::Paths, "-name a58"), "/top/a59/a58 /top/b59/a58");
    assert_eq!(start(&database, "top", Mode::Paths, "-name disc").err().unwrap().code, "limit");
}

#[test]
fn a_cycle_is_named_and_not_followed_for_ever() {
    let mut database = car();
    assert_eq!(cyclic_paths(&database, None), Ok(Vec::new()));
    combine(&mut database, "rear", &["wheel.r", "car"]);
    assert_eq!(cyclic_paths(&database, Some("rear")).unwrap().join(" ").trim_start_matches('/'), "rear/car/rear");
    assert_eq!(found(&database, "car", Mode::Paths, "-name hole"), "/car/front/wheel.r/hole /car/rear/wheel.r/hole");
    assert!(!start(&database, "car", Mode::Paths, "").unwrap().warnings.is_empty());
}

#[test]
fn kinds_add_up_in_a_listing_and_the_rest_narrows_it() {
    let list = |filter: Filter| Vec::from_iter(filter.apply(&car()).iter().map(|object| &*object.name)).join(" ");
    assert_eq!(
        list(Filter { primitives: true, regions: true, ..Filter::default() }),
        "body.r disc hole s2 s10 wheel.r"
    );
    assert_eq!(list(Filter { combinations: true, pattern: Some("*ar".into()), ..Filter::default() }), "car rear");
    assert_eq!(list(Filter { tops: true, ..Filter::default() }), "car");
}

#[test]
fn globs_match_the_whole_text() {
    for (pattern, yes, no) in
        [("a*c", "abbc", "abcd"), ("?", "é", ""), ("[a-c]x", "bx", "dx"), ("[!f]*", "rear", "front")]
    {
        assert!(Glob::new(pattern).matches(yes) && !Glob::new(pattern).matches(no), "{pattern}");
    }
}
