//! Patterns over whole paths, matched a name at a time so that paths with the same outlook share their work.

use billet_format::{Error, Result};
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::{start, syntax};

use crate::Glob;
use crate::glob::Piece;

const MOST_BYTES: usize = 32 << 20;

/// A deterministic automaton that is built as it is used.
pub struct PathPattern(DFA);

/// How far matching has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Progress {
    Start,
    At(LazyStateID),
    /// It matches, whatever follows.
    Found,
}

impl PathPattern {
    /// Matches a path that has `pattern` anywhere in it. The error says what is wrong with the pattern.
    pub fn regex(pattern: &str, any_case: bool) -> std::result::Result<Self, String> {
        // States are kept for the whole search, so the cache must fail rather than be cleared.
        let config = DFA::config().cache_capacity(MOST_BYTES).minimum_cache_clear_count(Some(0));
        let syntax = syntax::Config::new().case_insensitive(any_case).dot_matches_new_line(true);
        let nfa = thompson::Config::new().nfa_size_limit(Some(MOST_BYTES / 8));
        DFA::builder().configure(config).syntax(syntax).thompson(nfa).build(pattern).map(Self).map_err(|error| {
            let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
            let cause = causes.last().map(|cause| cause.to_string()).unwrap_or_default();
            cause.lines().last().unwrap_or_default().trim_start_matches("error: ").into()
        })
    }

    /// Matches a path all of which fits the glob `pattern`.
    pub fn glob(pattern: &str) -> std::result::Result<Self, String> {
        let code = |letter: &char| format!("\\x{{{:x}}}", *letter as u32);
        let translated = |piece: Piece| match piece {
            Piece::Literal(letter) => code(&letter),
            Piece::AnyOne => ".".into(),
            Piece::AnyRun => ".*".into(),
            Piece::Set { ranges, negated } => {
                let ranges = ranges.iter().filter(|range| !range.is_empty());
                let ranges: String =
                    ranges.map(|range| format!("{}-{}", code(range.start()), code(range.end()))).collect();
                // No path holds a NUL, which keeps the set from being empty.
                format!("[{}\\x00{ranges}]", if negated { "^" } else { "" })
            }
        };
        Self::regex(&format!("^{}$", Glob::new(pattern).pieces.into_iter().map(translated).collect::<String>()), false)
    }

    pub fn matcher(&self) -> Matcher<'_> {
        Matcher { automaton: &self.0, cache: self.0.create_cache() }
    }
}

pub struct Matcher<'a> {
    automaton: &'a DFA,
    cache: Cache,
}

fn too_intricate<T>(_: T) -> Error {
    Error::new("limit", format!("matching the path pattern needs more than the limit of {} MB", MOST_BYTES >> 20))
}

impl Matcher<'_> {
    /// Goes on with a slash and `name`.
    pub fn descend(&mut self, progress: Progress, name: &str) -> Result<Progress> {
        let mut state = match progress {
            Progress::Start => {
                self.automaton.start_state(&mut self.cache, &start::Config::new()).map_err(too_intricate)?
            }
            Progress::At(state) => state,
            Progress::Found => return Ok(progress),
        };
        for byte in "/".bytes().chain(name.bytes()) {
            state = self.automaton.next_state(&mut self.cache, state, byte).map_err(too_intricate)?;
            if state.is_match() {
                return Ok(Progress::Found);
            }
        }
        Ok(Progress::At(state))
    }

    /// Whether a path that ends here matches.
    pub fn accepts(&mut self, progress: Progress) -> Result<bool> {
        match progress {
            Progress::At(state) => {
                Ok(self.automaton.next_eoi_state(&mut self.cache, state).map_err(too_intricate)?.is_match())
            }
            _ => Ok(progress == Progress::Found),
        }
    }
}
