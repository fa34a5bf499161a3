//! The raw side of a call: pointers in, pointers out.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use crate::{Call, Entry, Failure, Group, Job, Reply};

/// The call that every library has, which describes the others.
const DESCRIBE: &[u8] = b"library.describe";

/// A run of bytes.
#[repr(C)]
pub struct Span {
    start: *mut u8,
    length: u64,
}

/// What `billet_call` returns. The caller reads the first three fields; span 0 is the JSON.
#[repr(C)]
pub struct Answer {
    failed: u32,
    span_count: u32,
    spans: *const Span,
    owned: (Vec<Span>, Vec<Vec<u8>>),
}

/// Runs the call that `text` describes: its name, a blank, and the JSON request.
///
/// # Safety
///
/// `text` and `buffers` point to as many items as their counts say, the buffers do not overlap, `job` is null or
/// aligned, and all stay alive until this returns.
pub unsafe fn call(
    tables: &[&[Entry]],
    text: *const u8,
    text_length: u32,
    buffers: *const Span,
    buffer_count: u32,
    job: *const Job,
) -> *mut Answer {
    let unwatched = Job::default();
    // SAFETY: guaranteed by the caller. An empty typed array may have a null address, so it is never dereferenced.
    let (text, buffers, job) = unsafe {
        let buffers = (0..buffer_count as usize).map(|index| match &*buffers.add(index) {
            Span { length: 0, .. } => &mut [][..],
            span => slice::from_raw_parts_mut(span.start, span.length as usize),
        });
        (slice::from_raw_parts(text, text_length as usize), buffers.collect(), job.as_ref().unwrap_or(&unwatched))
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| dispatch(tables, text, buffers, job))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::new("internal", format!("internal error: {}", cause.unwrap_or("panic"))))
    });
    Box::into_raw(Box::new(answer(outcome)))
}

fn dispatch<'a>(
    tables: &[&[Entry]],
    text: &'a [u8],
    buffers: Vec<&'a mut [u8]>,
    job: &'a Job,
) -> Result<Reply, Failure> {
    let (name, request) = text.split_at(text.iter().position(|&byte| byte == b' ').unwrap_or(text.len()));
    match tables.iter().copied().flatten().find(|entry| entry.name.as_bytes() == name) {
        Some(entry) => (entry.serve)(Call { request, buffers, job, returned: Vec::new() }),
        None if name == DESCRIBE => Reply::new(&groups(tables), Vec::new()),
        None => Err(Failure::new(
            "library",
            format!("the native library has no call {}; rebuild it with `deno task build`", name.escape_ascii()),
        )),
    }
}

/// By the part of their names before the dot, which is empty if there is none.
fn groups(tables: &[&[Entry]]) -> BTreeMap<&'static str, Group> {
    let mut groups = BTreeMap::new();
    for entry in tables.iter().copied().flatten() {
        (entry.describe)(groups.entry(entry.name.split_once('.').unwrap_or_default().0).or_default());
    }
    groups
}

fn answer(outcome: Result<Reply, Failure>) -> Answer {
    let failed = outcome.is_err();
    let mut parts: Vec<Vec<u8>> = match outcome {
        Ok(reply) => std::iter::once(reply.json).chain(reply.buffers).collect(),
        Err(Failure { code, message }) => {
            vec![serde_json::json!({ "code": code, "message": message }).to_string().into()]
        }
    };
    let spans: Vec<Span> =
        parts.iter_mut().map(|part| Span { start: part.as_mut_ptr(), length: part.len() as u64 }).collect();
    Answer { failed: failed.into(), span_count: spans.len() as u32, spans: spans.as_ptr(), owned: (spans, parts) }
}
