//! The calls that open, change, watch and close windows. All must come from one thread.

use billet_abi::{Call, Entry, Failure, Result, calls};
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use winit::dpi::PhysicalSize;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use winit::window::{Fullscreen, Window};

use crate::desktop::Desktop;
use crate::events::Event;

/// The calls of this module.
pub const CALLS: &[Entry] =
    calls![("window_open", open), ("window_update", update), ("window_events", events), ("window_close", close)];

#[derive(Deserialize, TS)]
#[ts(rename = "WindowRequest")]
struct Request {
    title: String,
    display: Option<String>,
    size: [u32; 2],
}

/// A window, and what `Deno.UnsafeWindowSurface` needs of it. Addresses are text, since JSON's numbers are too short.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "OpenedWindow")]
struct Opened {
    handle: u64,
    pixel_ratio: f64,
    #[ts(type = r#""cocoa" | "win32" | "x11""#)]
    system: &'static str,
    window: String,
    display: String,
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "WindowChanges")]
struct Changes {
    handle: u64,
    size: Option<[u32; 2]>,
    full_screen: Option<bool>,
    raise: Option<bool>,
}

fn open(Request { title, display, size }: Request, _: &mut Call) -> Result<Opened> {
    let attributes = Window::default_attributes().with_title(title).with_inner_size(PhysicalSize::<u32>::from(size));
    let handle = Desktop::open(display, attributes)?;
    let (addresses, pixel_ratio) =
        Desktop::with_window(handle, |window, _| (addresses(window), window.scale_factor()))?;
    let (system, window, display) =
        addresses.ok_or_else(|| Failure::new("unsupported", "WebGPU cannot draw in this window system's windows"))?;
    Ok(Opened { handle, pixel_ratio, system, window: window.to_string(), display: display.to_string() })
}

fn addresses(window: &Window) -> Option<(&'static str, usize, usize)> {
    Some(match (window.window_handle().ok()?.as_raw(), window.display_handle().ok()?.as_raw()) {
        (RawWindowHandle::Xlib(window), RawDisplayHandle::Xlib(display)) => {
            ("x11", window.window as usize, display.display?.addr().get())
        }
        (RawWindowHandle::Win32(window), _) => {
            ("win32", window.hwnd.get() as usize, window.hinstance.map_or(0, |instance| instance.get() as usize))
        }
        // Deno reads the view from the display handle.
        (RawWindowHandle::AppKit(window), _) => ("cocoa", window.ns_view.addr().get(), window.ns_view.addr().get()),
        _ => return None,
    })
}

fn update(Changes { handle, size, full_screen, raise }: Changes, _: &mut Call) -> Result<()> {
    Desktop::with_window(handle, |window, _| {
        if let Some(full_screen) = full_screen {
            window.set_fullscreen(full_screen.then_some(Fullscreen::Borderless(None)));
        }
        // A bare X server has no window manager to enlarge the window.
        let screen = window.current_monitor().filter(|_| cfg!(target_os = "linux") && full_screen == Some(true));
        if let Some(size) = size.map(PhysicalSize::<u32>::from).or(screen.map(|screen| screen.size())) {
            // The size that the window manager grants arrives as an event.
            let _ = window.request_inner_size(size);
        }
        if raise == Some(true) {
            window.set_minimized(false);
            window.focus_window();
        }
    })
}

fn events(handle: u64, _: &mut Call) -> Result<Vec<Event>> {
    Desktop::with_window(handle, |_, queue| queue.take())
}

fn close(handle: u64, _: &mut Call) -> Result<()> {
    Desktop::close(handle);
    Ok(())
}
