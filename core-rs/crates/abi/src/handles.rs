//! Native objects that TypeScript knows by number.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Failure;

static NEXT: AtomicU64 = AtomicU64::new(1);

/// The open objects of one kind. A running call holds its own reference, so closing during a job is safe.
pub struct Handles<T> {
    kind: &'static str,
    open: Mutex<BTreeMap<u64, Arc<T>>>,
}

impl<T> Handles<T> {
    /// An empty table; `kind` names the objects in errors.
    pub const fn new(kind: &'static str) -> Self {
        Self { kind, open: Mutex::new(BTreeMap::new()) }
    }

    /// Stores `value` under a number that is never used again.
    pub fn insert(&self, value: T) -> u64 {
        let handle = NEXT.fetch_add(1, Ordering::Relaxed);
        self.lock().insert(handle, Arc::new(value));
        handle
    }

    /// The object behind `handle`.
    pub fn get(&self, handle: u64) -> Result<Arc<T>, Failure> {
        self.lock().get(&handle).cloned().ok_or_else(|| Failure::new("closed", format!("the {} is closed", self.kind)))
    }

    /// Forgets `handle`, and returns its object if it was open.
    pub fn remove(&self, handle: u64) -> Option<Arc<T>> {
        self.lock().remove(&handle)
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<u64, Arc<T>>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
