//! Notes requests to stop while JavaScript is too busy to; `ffi/stop_requests.ts` is the other half.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use billet_abi::{Call, Entry, Failure, Result, calls};
use serde::Deserialize;
use signal_hook::consts::SIGINT;
use signal_hook::low_level;
use ts_rs::TS;

const POLL: Duration = Duration::from_millis(250);

/// The exit status that goes with the signal that JavaScript has yet to hear of, or 0.
static PENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
/// The same for the watching thread.
static LATEST: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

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
    note_signals().map_err(|cause| Failure::new("internal", cause))?;
    thread::spawn(move || {
        let status = wait_for_end(&LATEST, interrupt_ends, Duration::from_millis(grace_ms));
        billet_files::abandon_drafts();
        low_level::exit(status)
    });
    Ok(())
}

/// Deno's handlers are called too.
#[cfg(unix)]
fn note_signals() -> std::io::Result<()> {
    for signal in [SIGINT, signal_hook::consts::SIGTERM, signal_hook::consts::SIGHUP] {
        for place in [&*PENDING, &*LATEST] {
            signal_hook::flag::register_usize(signal, place.clone(), 128 + signal as usize)?;
        }
    }
    Ok(())
}

/// The console calls the newest handler first, and goes on to Deno's because this one declines.
#[cfg(windows)]
#[allow(unsafe_code)]
fn note_signals() -> std::io::Result<()> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
    }
    extern "system" fn note(event: u32) -> i32 {
        const CTRL_C: u32 = 0;
        if event == CTRL_C {
            [&*PENDING, &*LATEST].iter().for_each(|place| place.store(128 + SIGINT as usize, SeqCst));
        }
        0
    }
    if SetConsoleCtrlHandler(note, 1) == 0 { Err(std::io::Error::last_os_error()) } else { Ok(()) }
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
