//! Puts finished strips back in order, and expands their runs into layers.
//!
//! Whichever thread completes the next layers writes them while the others trace on. A thread waits rather than get
//! far ahead of the writer, which bounds the memory.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use billet_format::{Error, Result};
use billet_grid::{Element, Mixtures, Slice};
use billet_trace::Control;

use crate::Plan;
use crate::strip::{LayerRuns, Run, Strip, Strips};

/// Receives each layer.
pub type SliceSink<'a> = &'a mut (dyn FnMut(&Slice<'_>) -> Result<()> + Send);

struct Writer<'a> {
    sink: SliceSink<'a>,
    /// A layer of each field; all zero between layers.
    fields: Vec<(Element, Vec<u8>)>,
    mixtures: Mixtures,
}

struct Queue<'a> {
    finished: BTreeMap<usize, Strip>,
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
    pub fn new(plan: &Plan, strips: &Strips, backlog: usize, sink: SliceSink<'a>) -> Self {
        let empty = |element: Element| (element, vec![0; plan.layout.layer_length() * element.bytes()]);
        let fields = plan.fields.iter().map(|field| empty(field.element())).collect();
        let writer = Some(Writer { sink, fields, mixtures: Mixtures::default() });
        let queue = Mutex::new(Queue { finished: BTreeMap::new(), next: 0, writer, failure: None });
        Self { queue, advanced: Condvar::new(), across: strips.across(), backlog: strips.across() + backlog }
    }

    /// Makes strip `index` with `trace` once there is room for it, and writes whatever that completes.
    pub fn deliver(&self, index: usize, control: &Control<'_>, trace: impl FnOnce() -> Result<Strip>) -> Result<()> {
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

    fn write_ready(&self, index: usize, runs: Strip, control: &Control<'_>) -> Result<()> {
        let mut queue = self.lock();
        queue.finished.insert(index, runs);
        loop {
            let wanted = queue.next..queue.next + self.across;
            if queue.finished.range(wanted.clone()).count() < self.across {
                return Ok(());
            }
            let Some(mut writer) = queue.writer.take() else { return Ok(()) };
            let strips: Vec<Strip> = wanted.clone().filter_map(|strip| queue.finished.remove(&strip)).collect();
            queue.next = wanted.end;
            drop(queue);
            self.advanced.notify_all();
            for layer in 0..strips[0].layers.len() {
                control.check()?;
                writer.write(strips.iter().map(|strip| &strip.layers[layer]))?;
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
    fn write<'r>(&mut self, pieces: impl Iterator<Item = &'r LayerRuns> + Clone) -> Result<()> {
        self.mixtures.clear();
        for piece in pieces.clone() {
            self.paint(piece, |run| run.value);
            for (voxels, parts) in piece.mixtures.iter() {
                self.mixtures.push(voxels.start as u64, voxels.len() as u32, parts.iter().copied());
            }
        }
        let fields: Vec<&[u8]> = self.fields.iter().map(|(_, layer)| &layer[..]).collect();
        (self.sink)(&Slice { fields: &fields, mixtures: &self.mixtures })?;
        pieces.for_each(|piece| self.paint(piece, |_| 0));
        Ok(())
    }

    #[inline]
    fn paint(&mut self, piece: &LayerRuns, value: impl Fn(&Run) -> u32) {
        for ((element, layer), runs) in self.fields.iter_mut().zip(&piece.fields) {
            for run in runs {
                let voxels = run.start as usize..run.start as usize + run.length as usize;
                match element {
                    Element::U8 => layer[voxels].fill(value(run) as u8),
                    Element::U32 | Element::F32 => layer.as_chunks_mut().0[voxels].fill(value(run).to_le_bytes()),
                }
            }
        }
    }
}
