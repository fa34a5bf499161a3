//! The one C calling convention of Billet's libraries; `ffi/library.ts` is its other half.
//!
//! A library is a table of named handlers ([`calls!`]). A call carries a JSON request, any number of caller-owned byte
//! buffers for bulk data, and a [`Job`] for progress and cancelling. The answer is a JSON value with byte buffers of
//! its own, or a [`Failure`]. Native objects stay in [`Handles`] and cross as numbers, so a stale handle is an error
//! and never a dangling pointer. Panics are caught at the boundary.

mod call;
#[doc(hidden)]
pub mod entry;
mod handles;
mod huge_pages;
mod types;

pub use billet_base::{Error as Failure, Result};
pub use call::{Call, Entry, Job, Reply};
pub use handles::Handles;
pub use huge_pages::HugePages;
pub use types::{Group, Partial};

/// Raised whenever a call changes in a way that the TypeScript of another release would misread.
pub const ABI_VERSION: u32 = 1;

/// A table of calls, from pairs of a name and a handler, `fn(Request, &mut Call) -> Result<Value>`. The request and the
/// value cross as JSON, and derive `ts_rs::TS`, from which `deno task calls` writes their types in TypeScript.
#[macro_export]
macro_rules! calls {
    ($(($name:literal, $handler:expr $(,)?)),* $(,)?) => {
        &[$($crate::Entry {
            name: $name,
            serve: |call| call.serve($handler),
            describe: |group| group.describe($name, $handler),
        }),*]
    };
}

/// Exports the C entry points of a `cdylib`, given its tables of [`calls!`].
#[macro_export]
macro_rules! export_library {
    ($tables:expr) => {
        #[allow(unsafe_code)]
        mod exports {
            #[allow(unused_imports)]
            use super::*;

            #[unsafe(no_mangle)]
            extern "C" fn billet_abi_version() -> u32 {
                $crate::ABI_VERSION
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn billet_call(
                text: *const u8,
                text_length: u32,
                buffers: *const $crate::entry::Span,
                buffer_count: u32,
                job: *const $crate::Job,
            ) -> *mut $crate::entry::Answer {
                // SAFETY: the caller's contract is that of `entry::call`.
                unsafe { $crate::entry::call(&$tables, text, text_length, buffers, buffer_count, job) }
            }

            #[unsafe(no_mangle)]
            unsafe extern "C" fn billet_free(answer: *mut $crate::entry::Answer) {
                // SAFETY: the caller passes each result of `billet_call` once.
                drop(unsafe { Box::from_raw(answer) });
            }
        }
    };
}
