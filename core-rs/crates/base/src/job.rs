//! Shares a long job among threads, with progress and cancelling.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::{Error, Result};

const MAX_THREADS: usize = 1024;
/// Room for the deepest expression that a scene may hold.
const STACK_BYTES: usize = 16 << 20;

/// How a job is run and watched.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    /// All cores if `None`.
    pub threads: Option<usize>,
    /// Non-zero stops the job.
    pub cancelled: &'a AtomicU64,
    /// Units finished.
    pub done: &'a AtomicU64,
    /// Units in all.
    pub total: &'a AtomicU64,
}

impl Control<'_> {
    /// A job that nobody watches.
    pub fn unwatched(threads: Option<usize>) -> Self {
        static NEVER: AtomicU64 = AtomicU64::new(0);
        static IGNORED: AtomicU64 = AtomicU64::new(0);
        Self { threads, cancelled: &NEVER, done: &IGNORED, total: &IGNORED }
    }

    /// How many threads the job gets.
    pub fn thread_count(&self) -> Result<usize> {
        match self.threads {
            None => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
            Some(count @ 1..=MAX_THREADS) => Ok(count),
            Some(count) => Err(Error::invalid(format!("threads must be from 1 to {MAX_THREADS}, not {count}"))),
        }
    }

    /// Adds to the units in all.
    pub fn expect(&self, units: usize) {
        self.total.fetch_add(units as u64, Relaxed);
    }

    /// Adds to the units finished. An error if the job has been cancelled.
    pub fn advance(&self, units: usize) -> Result<()> {
        self.done.fetch_add(units as u64, Relaxed);
        self.check()
    }

    /// An error if the job has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) == 0 { Ok(()) } else { Err(Error::new("aborted", "interrupted")) }
    }
}

/// Calls `work` for each of `units`, which threads take in rising order. Each thread has a state from `start`; the
/// states are returned. For results not to depend on the thread count, they must be combined in an order-free way.
pub fn run_units<S: Send>(
    control: &Control<'_>,
    units: usize,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize) -> Result<()> + Sync,
) -> Result<Vec<S>> {
    let next = AtomicUsize::new(0);
    control.expect(units);
    let serve = || {
        let mut state = start();
        loop {
            let unit = next.fetch_add(1, Relaxed);
            if unit >= units {
                return Ok(state);
            }
            control.check().and_then(|()| work(&mut state, unit)).inspect_err(|_| next.store(units, Relaxed))?;
            control.done.fetch_add(1, Relaxed);
        }
    };
    let threads = control.thread_count()?.min(units.max(1));
    std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve);
        let workers: Vec<_> = (0..threads).map_while(|index| spawn(index).ok()).collect();
        if workers.is_empty() {
            return serve().map(|state| vec![state]);
        }
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
