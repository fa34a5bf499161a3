//! The audio library: adapts the `pcm` and `sound` crates to the calls in `ffi/audio_calls.ts`.

mod devices;
mod files;
mod player;
mod recorder;

use std::io::ErrorKind;
use std::sync::{Mutex, MutexGuard, PoisonError};

use billet_abi::Failure;
use billet_pcm::Error;

billet_abi::export_library!([devices::CALLS, files::CALLS, player::CALLS, recorder::CALLS]);

fn failure(error: Error) -> Failure {
    let code = match &error {
        Error::Io { source, .. } if source.kind() == ErrorKind::NotFound => "not-found",
        Error::Io { source, .. } if source.kind() == ErrorKind::InvalidInput => "invalid-argument",
        Error::Io { .. } => "io",
        Error::Format(_) => "format",
        Error::Unsupported(_) => "unsupported",
        Error::Limit(_) => "limit",
        Error::Device(_) => "device",
    };
    Failure::new(code, error)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
