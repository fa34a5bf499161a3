//! The callbacks, driven by simulated devices.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::Clock;
use crate::block::{Block, Grid, mix};
use crate::health::Health;
use crate::microphone::Microphone;
use crate::speaker::{Playlist, Speaker};
use crate::tracker::Tracker;

/// Counts the allocations and frees of each thread.
#[allow(unsafe_code)]
mod counting {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::cell::Cell;

    thread_local!(pub static CALLS: Cell<u64> = const { Cell::new(0) });

    struct Counting;

    #[global_allocator]
    static ALLOCATOR: Counting = Counting;

    // SAFETY: every call goes on to the system allocator unchanged.
    unsafe impl GlobalAlloc for Counting {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            CALLS.set(CALLS.get() + 1);
            unsafe { System.alloc(layout) }
        }

        unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
            CALLS.set(CALLS.get() + 1);
            unsafe { System.dealloc(pointer, layout) }
        }
    }
}

fn allocator_calls(work: impl FnOnce()) -> u64 {
    let before = counting::CALLS.get();
    work();
    counting::CALLS.get() - before
}

/// One second of a tone, in ten blocks.
fn tone(frequency: f64, rate: u32) -> Vec<Block> {
    let length = u64::from(rate) / 10;
    let block = |index: u64| {
        let grid = Grid::at_rate(0.0, rate).skip(index * length);
        Block::new(grid, 1, (0..length).map(|frame| 0.5 * (TAU * frequency * grid.time(frame)).sin() as f32).collect())
    };
    (0..10).map(block).collect()
}

#[test]
fn rate_conversion_has_no_seams() {
    for (from, to, speed) in [(8000, 48000, 1.0), (44100, 48000, 1.0), (48000, 8000, 1.0), (8000, 8000, -1.5)] {
        let grid = Grid { start: 0.5, period: speed / f64::from(to) };
        let mut output = vec![0.0; to as usize / 4];
        mix(&tone(1000.0, from), Some(grid), 1.0, &mut output);
        for (frame, &sample) in output.iter().enumerate() {
            let expected = 0.5 * (TAU * 1000.0 * grid.time(frame as u64)).sin();
            assert!((f64::from(sample) - expected).abs() < 1e-4, "{from} to {to} Hz, frame {frame}");
        }
    }
}

#[test]
fn what_the_output_rate_cannot_carry_is_filtered_out() {
    let mut output = vec![0.0; 4000];
    mix(&tone(5000.0, 48000), Some(Grid::at_rate(0.25, 8000)), 1.0, &mut output);
    assert!(output.iter().all(|sample| sample.abs() < 1e-4));
}

#[test]
fn drift_does_not_build_up_in_ten_hours() {
    for drift in [-500e-6, 0.0, 500e-6] {
        let mut tracker = Tracker::new(48000);
        for callback in 0..720_000_u32 {
            let truth = f64::from(callback) * 0.05 * (1.0 + drift);
            let jitter = 0.002 * (f64::from(callback) * 2.4).sin();
            let preempted = if callback % 1000 == 999 { 0.08 } else { 0.0 };
            let placement = tracker.place(truth + jitter + preempted, 2400, false);
            assert!(!placement.jumped);
            let allowed = if callback < 1000 { 2e-3 } else { 1e-4 };
            assert!((placement.grid.start - truth).abs() < allowed, "drift {drift}, callback {callback}");
        }
    }
}

#[test]
fn a_lasting_jump_is_followed() {
    let mut tracker = Tracker::new(1000);
    let starts = [0.0, 0.1, 0.7, 0.8, 0.9, 1.0].map(|measured| tracker.place(measured, 100, false).grid.start);
    assert!((starts[3] - 0.3).abs() < 1e-9 && (starts[5] - 1.0).abs() < 1e-9, "{starts:?}");
}

#[test]
fn the_callbacks_neither_allocate_nor_free() {
    let (mut programs, reader) = triple_buffer::triple_buffer(&Playlist::default());
    let health = Arc::<Health>::default();
    let mut speaker = Speaker::new(reader, health.clone(), 48000, 1, 1.0);
    let (mut microphone, mut captured) = Microphone::new(Arc::default(), 1000, 1);
    let mut frames = [0_i16; 2400];
    for callback in 0..10 {
        let clock = Clock { since: 0.0, value: 0.0, speed: 1.0 };
        let blocks = tone(440.0, 8000).into_iter().map(Arc::new).collect();
        programs.write(Playlist { clock, blocks });
        let time = f64::from(callback) * 0.05;
        assert_eq!(allocator_calls(|| speaker.fill(time, &mut frames)), 0);
        // The ring overflows after four of these.
        assert_eq!(allocator_calls(|| microphone.store(time, &frames)), 0);
    }
    assert!((health.take_level() - 0.5).abs() < 0.05);
    assert!(allocator_calls(|| assert_eq!(std::iter::from_fn(|| captured.next_block(1)).count(), 4)) > 0);
}
