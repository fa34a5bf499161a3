//! What a handler receives and returns.

use std::sync::atomic::AtomicU64;

use billet_base::Control;
use serde::{Deserialize, Serialize};

use crate::{Failure, Group};

/// A row of a library's table; see [`calls!`](crate::calls).
pub struct Entry {
    /// As `group.name`.
    pub name: &'static str,
    /// Decodes the request, runs the handler and encodes its answer.
    pub serve: fn(Call<'_>) -> Result<Reply, Failure>,
    /// Adds the handler's types to its group.
    pub describe: fn(&mut Group),
}

/// Memory that the caller watches and writes while a long call runs.
#[repr(C)]
#[derive(Debug, Default)]
pub struct Job {
    /// Non-zero once the caller wants the call to stop.
    pub cancelled: AtomicU64,
    /// Units of work finished.
    pub done: AtomicU64,
    /// Units of work in all, or 0 while unknown.
    pub total: AtomicU64,
}

/// One request.
pub struct Call<'a> {
    pub(crate) request: &'a [u8],
    /// The caller's typed arrays, to read or to fill. Each is aligned for its own element type.
    pub buffers: Vec<&'a mut [u8]>,
    /// Progress and cancelling.
    pub(crate) job: &'a Job,
    /// Bulk data for the answer.
    pub returned: Vec<Vec<u8>>,
}

impl<'a> Call<'a> {
    /// Decodes the JSON request.
    fn request<T: Deserialize<'a>>(&self) -> Result<T, Failure> {
        serde_json::from_slice(self.request).map_err(|error| {
            // The position is within JSON that the user never sees.
            let message = error.to_string();
            Failure::new("invalid-argument", message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause))
        })
    }

    /// Answers with what `handler` makes of the request.
    pub fn serve<Request: Deserialize<'a>, Value: Serialize>(
        mut self,
        handler: impl FnOnce(Request, &mut Call) -> Result<Value, Failure>,
    ) -> Result<Reply, Failure> {
        let value = handler(self.request()?, &mut self)?;
        Reply::new(&value, self.returned)
    }

    /// Lets the caller watch and cancel work that runs on `threads` threads.
    pub fn control(&self, threads: Option<usize>) -> Control<'a> {
        Control { threads, cancelled: &self.job.cancelled, done: &self.job.done, total: &self.job.total }
    }

    /// Takes the buffers, of which there must be exactly `N`.
    pub fn take_buffers<const N: usize>(&mut self) -> Result<[&'a mut [u8]; N], Failure> {
        std::mem::take(&mut self.buffers)
            .try_into()
            .map_err(|_| Failure::new("internal", format!("the call takes {N} buffers")))
    }
}

/// A successful answer.
pub struct Reply {
    pub(crate) json: Vec<u8>,
    pub(crate) buffers: Vec<Vec<u8>>,
}

impl Reply {
    /// An answer that holds `value` and bulk data.
    pub(crate) fn new(value: &impl Serialize, buffers: Vec<Vec<u8>>) -> Result<Self, Failure> {
        let json = serde_json::to_vec(value).map_err(|error| Failure::new("internal", error))?;
        Ok(Self { json, buffers })
    }
}
