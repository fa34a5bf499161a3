//! Units of work whose results keep their order, whichever threads did them.

use std::sync::{Mutex, PoisonError};

use billet_base::{Control, Result, run_units};

/// The result of `work` for each of `units`. Each thread has a state from `start`.
pub(crate) fn in_order<S: Send, T: Send>(
    control: &Control<'_>,
    units: usize,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let begin = || (start(), Vec::new());
    let states =
        run_units(control, units, begin, |(state, done), unit| work(state, unit).map(|it| done.push((unit, it))))?;
    let mut results: Vec<(usize, T)> = states.into_iter().flat_map(|(_, done)| done).collect();
    results.sort_unstable_by_key(|(unit, _)| *unit);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// The same, where each unit has one of `parts` to itself, such as its slice of an array.
pub(crate) fn with_parts<P: Send, S: Send, T: Send>(
    control: &Control<'_>,
    parts: impl Iterator<Item = P>,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize, &mut P) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let parts: Vec<Mutex<P>> = parts.map(Mutex::new).collect();
    in_order(control, parts.len(), start, |state, unit| {
        work(state, unit, &mut parts[unit].lock().unwrap_or_else(PoisonError::into_inner))
    })
}
