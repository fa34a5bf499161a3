//! Notes requests to stop while JavaScript is too busy to; `ffi/stop_requests.ts` is the other half.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use billet_abi::{Call, Failure, Handler, Reply};
use serde::Deserialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

const POLL: Duration = Duration::from_millis(250);
const SIGNALS: &[i32] = &[
    SIGINT,
    SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];

static PENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub const CALLS: &[(&str, Handler)] = &[
    ("signals.watch", watch),
    ("signals.pending", |_| Reply::of(&PENDING.load(SeqCst))),
    ("signals.clear", |_| Reply::of(&PENDING.swap(false, SeqCst))),
];

fn watch(call: Call) -> Result<Reply, Failure> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Request {
        interrupt_ends: bool,
        grace_ms: u64,
    }
    let Request { interrupt_ends, grace_ms } = call.request()?;
    let status = Arc::new(AtomicUsize::new(0));
    // Deno's handlers are called too. On Windows they would be replaced.
    for &signal in SIGNALS.iter().filter(|_| cfg!(unix)) {
        let failed = |cause| Failure::new("internal", cause);
        flag::register(signal, PENDING.clone()).map_err(failed)?;
        if signal != SIGINT || interrupt_ends {
            flag::register_usize(signal, status.clone(), 128 + signal as usize).map_err(failed)?;
        }
    }
    thread::spawn(move || {
        while status.load(SeqCst) == 0 {
            thread::sleep(POLL);
        }
        thread::sleep(Duration::from_millis(grace_ms));
        billet_files::abandon_drafts();
        low_level::exit(status.load(SeqCst) as i32)
    });
    Reply::of(&())
}
