//! Notes requests to stop while JavaScript is too busy to; `ffi/stop_requests.ts` is the other half.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use billet_abi::{Call, Entry, Failure, Result, calls};
use serde::Deserialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use ts_rs::TS;

const POLL: Duration = Duration::from_millis(250);
const SIGNALS: &[i32] = &[
    SIGINT,
    SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];

/// The exit status that goes with the signal that JavaScript has yet to hear of, or 0.
static PENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub const CALLS: &[Entry] = calls![
    ("signals.watch", watch),
    ("signals.pending", |(), _| Ok(PENDING.load(SeqCst))),
    ("signals.clear", |(), _| Ok(PENDING.swap(0, SeqCst))),
];

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
struct Patience {
    interrupt_ends: bool,
    grace_ms: u64,
}

fn watch(Patience { interrupt_ends, grace_ms }: Patience, _: &mut Call) -> Result<()> {
    let latest = Arc::new(AtomicUsize::new(0));
    // Deno's handlers are called too. On Windows they would be replaced.
    for &signal in SIGNALS.iter().filter(|_| cfg!(unix)) {
        for place in [&*PENDING, &latest] {
            let status = 128 + signal as usize;
            flag::register_usize(signal, place.clone(), status).map_err(|cause| Failure::new("internal", cause))?;
        }
    }
    thread::spawn(move || {
        let status = wait_for_end(&latest, interrupt_ends, Duration::from_millis(grace_ms));
        billet_files::abandon_drafts();
        low_level::exit(status)
    });
    Ok(())
}

/// Returns the exit status once the process has outstayed a signal.
fn wait_for_end(latest: &AtomicUsize, interrupt_ends: bool, grace: Duration) -> i32 {
    let mut unheard: Vec<Instant> = Vec::new();
    loop {
        thread::sleep(POLL);
        match latest.swap(0, SeqCst) as i32 {
            0 => {}
            status if status == 128 + SIGINT && !interrupt_ends => unheard.push(Instant::now()),
            status => {
                thread::sleep(grace);
                return status;
            }
        }
        if PENDING.load(SeqCst) == 0 {
            unheard.clear();
        } else if unheard.get(1).is_some_and(|second| second.elapsed() > grace) {
            return 128 + SIGINT;
        }
    }
}
