//! Puts finished strips back in order, and expands their runs into layers.
//!
//! Whichever thread completes the next layers writes them while the others trace on. A thread waits rather than get
//! far ahead of the writer, which bounds the memory.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use billet_format::{Error, Result};
use billet_grid::Element;
use billet_trace::Control;

use crate::Plan;
use crate::row::Run;
use crate::strip::Strips;

/// Receives each layer's bytes.
pub type LayerSink<'a> = &'a mut (dyn FnMut(&[u8]) -> Result<()> + Send);

type StripRuns = Vec<Vec<Run>>;

struct Writer<'a> {
    sink: LayerSink<'a>,
    element: Element,
    /// All zero between layers.
    layer: Vec<u8>,
}

struct Queue<'a> {
    finished: BTreeMap<usize, StripRuns>,
    /// The first strip that has not been written.
    next: usize,
    /// Away while a thread is writing.
    writer: Option<Writer<'a>>,
    failure: Option<Error>,
}

pub(crate) struct Output<'a> {
    queue: Mutex<Queue<'a>>,
    advanced: Condvar,
    across: usize,
    backlog: usize,
}

impl<'a> Output<'a> {
    /// Threads may run `backlog` strips past the layers that are to be written next.
    pub fn new(plan: &Plan, strips: &Strips, backlog: usize, sink: LayerSink<'a>) -> Self {
        let element = plan.field.element();
        let writer = Some(Writer { sink, element, layer: vec![0; plan.layout.layer_length() * element.bytes()] });
        let queue = Mutex::new(Queue { finished: BTreeMap::new(), next: 0, writer, failure: None });
        Self { queue, advanced: Condvar::new(), across: strips.across(), backlog: strips.across() + backlog }
    }

    /// Makes strip `index` with `trace` once there is room for it, and writes whatever that completes.
    pub fn deliver(
        &self,
        index: usize,
        control: &Control<'_>,
        trace: impl FnOnce() -> Result<StripRuns>,
    ) -> Result<()> {
        let mut queue = self.lock();
        while index >= queue.next + self.backlog {
            queue.failure.clone().map_or(control.check(), Err)?;
            queue =
                self.advanced.wait_timeout(queue, Duration::from_millis(50)).unwrap_or_else(PoisonError::into_inner).0;
        }
        drop(queue);
        let _guard = FailOnPanic(self);
        trace().and_then(|runs| self.write_ready(index, runs, control)).inspect_err(|error| self.fail(error.clone()))
    }

    fn write_ready(&self, index: usize, runs: StripRuns, control: &Control<'_>) -> Result<()> {
        let mut queue = self.lock();
        queue.finished.insert(index, runs);
        loop {
            let wanted = queue.next..queue.next + self.across;
            if queue.finished.range(wanted.clone()).count() < self.across {
                return Ok(());
            }
            let Some(mut writer) = queue.writer.take() else { return Ok(()) };
            let strips: Vec<StripRuns> = wanted.clone().filter_map(|strip| queue.finished.remove(&strip)).collect();
            queue.next = wanted.end;
            drop(queue);
            self.advanced.notify_all();
            for layer in 0..strips[0].len() {
                control.check()?;
                writer.write(strips.iter().flat_map(|strip| &strip[layer]))?;
            }
            queue = self.lock();
            queue.writer = Some(writer);
        }
    }

    fn fail(&self, error: Error) {
        self.lock().failure.get_or_insert(error);
        self.advanced.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, Queue<'a>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Keeps the other threads from waiting for ever on a strip whose thread has panicked.
struct FailOnPanic<'o, 'a>(&'o Output<'a>);

impl Drop for FailOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.fail(Error::new("internal", "a thread failed"));
        }
    }
}

impl Writer<'_> {
    fn write<'r>(&mut self, runs: impl Iterator<Item = &'r Run> + Clone) -> Result<()> {
        runs.clone().for_each(|run| self.paint(run, run.value));
        (self.sink)(&self.layer)?;
        runs.for_each(|run| self.paint(run, 0));
        Ok(())
    }

    #[inline]
    fn paint(&mut self, run: &Run, value: u32) {
        let voxels = run.start as usize..run.start as usize + run.length as usize;
        match self.element {
            Element::U8 => self.layer[voxels].fill(value as u8),
            Element::U32 | Element::F32 => self.layer.as_chunks_mut().0[voxels].fill(value.to_le_bytes()),
        }
    }
}
