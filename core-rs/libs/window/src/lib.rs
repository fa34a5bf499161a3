//! The window library: native windows for WebGPU to draw in, and the glyphs of the display managers' text.
//!
//! It links no window system, so it also loads on a bare server.

mod calls;
mod desktop;
mod events;
mod font;

billet_abi::export_library!([calls::CALLS, font::CALLS]);
