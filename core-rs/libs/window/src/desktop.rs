//! The connection to the window system, and its windows.
//!
//! winit allows one event loop in a process, on one thread. Deno owns that thread, so the loop never runs for long: it
//! is pumped whenever events are asked for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::time::Duration;

use billet_abi::Failure;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::window::{Window, WindowAttributes, WindowId};

use crate::events::Queue;

thread_local! {
    // Never dropped: Deno frees its surfaces late, and they use the connection.
    static DESKTOP: RefCell<Option<ManuallyDrop<Desktop>>> = const { RefCell::new(None) };
}

/// The event loop and its windows.
pub struct Desktop {
    event_loop: EventLoop<()>,
    /// The X display that the loop is connected to.
    display: Option<String>,
    windows: Windows,
}

#[derive(Default)]
struct Windows {
    open: HashMap<WindowId, (Window, Queue)>,
    wanted: Option<WindowAttributes>,
    made: Option<Result<Window, winit::error::OsError>>,
}

impl Desktop {
    /// Makes a window, connecting to the window system first if need be.
    pub fn open(display: Option<String>, attributes: WindowAttributes) -> Result<u64, Failure> {
        DESKTOP.with_borrow_mut(|slot| {
            let desktop = match slot {
                Some(desktop) => desktop,
                None => slot.insert(ManuallyDrop::new(Self::connect(display.clone())?)),
            };
            if let (Some(wanted), Some(used)) = (&display, &desktop.display)
                && wanted != used
            {
                let message = format!("cannot open a window on {wanted}: this process has its windows on {used}");
                return Err(Failure::new("unsupported", message));
            }
            desktop.create(attributes)
        })
    }

    /// Pumps the event loop, and then calls `action` with a window and its events.
    pub fn with_window<T>(handle: u64, action: impl FnOnce(&Window, &mut Queue) -> T) -> Result<T, Failure> {
        DESKTOP
            .with_borrow_mut(|slot| {
                let desktop = slot.as_mut()?;
                desktop.pump();
                desktop.windows.open.get_mut(&handle.into()).map(|(window, queue)| action(window, queue))
            })
            .ok_or_else(|| Failure::new("closed", "the window is closed"))
    }

    /// Destroys a window.
    pub fn close(handle: u64) {
        DESKTOP.with_borrow_mut(|slot| {
            if let Some(desktop) = slot {
                desktop.windows.open.remove(&handle.into());
                desktop.pump();
            }
        });
    }

    fn connect(display: Option<String>) -> Result<Self, Failure> {
        let (event_loop, display) = platform::event_loop(display)?;
        Ok(Self { event_loop, display, windows: Windows::default() })
    }

    fn create(&mut self, attributes: WindowAttributes) -> Result<u64, Failure> {
        self.windows.wanted = Some(attributes);
        self.pump();
        let made = self.windows.made.take().ok_or_else(|| Failure::new("device", "the window system has gone"))?;
        let window = made.map_err(|error| Failure::new("device", format!("cannot make a window: {error}")))?;
        let id = window.id();
        self.windows.open.insert(id, (window, Queue::default()));
        Ok(id.into())
    }

    fn pump(&mut self) {
        self.event_loop.pump_app_events(Some(Duration::ZERO), &mut self.windows);
    }
}

impl ApplicationHandler for Windows {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        if let Some((_, queue)) = self.open.get_mut(&id) {
            queue.push(event);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(attributes) = self.wanted.take() {
            self.made = Some(event_loop.create_window(attributes));
        }
    }
}

#[cfg(not(any(target_os = "macos", target_os = "windows")))]
#[path = "x11.rs"]
mod platform;

#[cfg(any(target_os = "macos", target_os = "windows"))]
mod platform {
    use super::{EventLoop, Failure};

    pub fn event_loop(_: Option<String>) -> Result<(EventLoop<()>, Option<String>), Failure> {
        let failure = |error| Failure::new("device", format!("cannot reach the window system: {error}"));
        Ok((EventLoop::new().map_err(failure)?, None))
    }
}
