//! Connecting to an X server, whose libraries are loaded at run time.
#![allow(unsafe_code)]

use std::env;
use std::ffi::CString;

use billet_abi::Failure;
use winit::event_loop::EventLoop;
use winit::platform::x11::EventLoopBuilderExtX11;
use x11_dl::xlib::Xlib;

const ADVICE: &str = "set DISPLAY to a running X server (Xvfb will do), or draw off screen";

/// An event loop on the named display or else on `DISPLAY`, and the name that was used.
pub fn event_loop(display: Option<String>) -> Result<(EventLoop<()>, Option<String>), Failure> {
    let inherited = env::var("DISPLAY").ok().filter(|name| !name.is_empty());
    let name = display.or(inherited.clone());
    let name = name.ok_or_else(|| Failure::new("device", format!("there is no display for a window: {ADVICE}")))?;
    probe(&name)?;
    if inherited.as_ref() != Some(&name) {
        // SAFETY: winit takes the display from the environment alone. Deno's own `Deno.env.set` does the same as this,
        // on the same thread.
        unsafe { env::set_var("DISPLAY", &name) };
    }
    let built = EventLoop::builder().with_any_thread(true).build();
    if let Some(former) = inherited.filter(|former| *former != name) {
        // SAFETY: as above.
        unsafe { env::set_var("DISPLAY", former) };
    }
    Ok((built.map_err(|error| missing_library(&error))?, Some(name)))
}

/// winit gives a process one try at connecting and panics without libxkbcommon, so what can fail is tried here first.
fn probe(name: &str) -> Result<(), Failure> {
    let xlib = Xlib::open().map_err(|error| missing_library(&error))?;
    xkbcommon_dl::x11::xkbcommon_x11_option().ok_or_else(|| missing_library(&"libxkbcommon-x11 is missing"))?;
    let unreachable = || Failure::new("device", format!("cannot connect to the display \"{name}\": {ADVICE}"));
    let text = CString::new(name).map_err(|_| unreachable())?;
    // SAFETY: `text` outlives the call. The connection is left open, because a server resets when its last client goes.
    let connection = unsafe {
        (xlib.XInitThreads)();
        (xlib.XOpenDisplay)(text.as_ptr())
    };
    if connection.is_null() { Err(unreachable()) } else { Ok(()) }
}

fn missing_library(cause: &dyn std::fmt::Display) -> Failure {
    let packages = "libx11-xcb1, libxcursor1, libxi6 and libxkbcommon-x11-0";
    Failure::new("device", format!("cannot use X windows; on Debian, install {packages} ({cause})"))
}
