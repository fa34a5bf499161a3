//! Turns winit's events into the ones that the displays take. Positions are pixels from the top left.

use serde::Serialize;
use ts_rs::TS;
use winit::event::{ElementState, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey};

/// A touchpad scrolls by pixels; this many count as one notch of a wheel.
const PIXELS_PER_STEP: f64 = 40.0;

/// The pointer's position and the modifier keys.
#[derive(Clone, Copy, Default, Serialize, TS)]
pub struct Pointer {
    x: f64,
    y: f64,
    shift: bool,
    control: bool,
    alt: bool,
}

#[derive(Serialize, TS)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Kind {
    Resize { width: u32, height: u32 },
    Expose,
    Close,
    Move,
    Press { button: &'static str },
    Release { button: &'static str },
    Wheel { steps: f64 },
    Keydown { key: String },
    Keyup { key: String },
}

/// Something that happened to a window.
#[derive(Serialize, TS)]
#[ts(rename = "WindowEvent")]
pub struct Event {
    #[serde(flatten)]
    kind: Kind,
    #[serde(flatten)]
    pointer: Pointer,
}

/// The events of one window that have not been collected.
#[derive(Default)]
pub struct Queue {
    pointer: Pointer,
    events: Vec<Event>,
}

impl Queue {
    /// Adds an event. Of a row of moves, resizes or exposures only the last is kept, so that a slow frame makes no lag.
    pub fn push(&mut self, event: WindowEvent) {
        let Some(kind) = self.translate(event) else { return };
        let repeats = matches!(
            (&kind, self.events.last().map(|last| &last.kind)),
            (Kind::Move, Some(Kind::Move))
                | (Kind::Expose, Some(Kind::Expose))
                | (Kind::Resize { .. }, Some(Kind::Resize { .. }))
        );
        if repeats {
            self.events.pop();
        }
        self.events.push(Event { kind, pointer: self.pointer });
    }

    /// Empties the queue.
    pub fn take(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    fn translate(&mut self, event: WindowEvent) -> Option<Kind> {
        Some(match event {
            WindowEvent::Resized(size) => Kind::Resize { width: size.width, height: size.height },
            WindowEvent::RedrawRequested => Kind::Expose,
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Kind::Close,
            WindowEvent::ModifiersChanged(modifiers) => {
                let held = modifiers.state();
                self.pointer = Pointer {
                    shift: held.shift_key(),
                    control: held.control_key(),
                    alt: held.alt_key(),
                    ..self.pointer
                };
                return None;
            }
            WindowEvent::CursorMoved { position, .. } => {
                (self.pointer.x, self.pointer.y) = (position.x, position.y);
                Kind::Move
            }
            WindowEvent::MouseInput { state, button, .. } => match state {
                ElementState::Pressed => Kind::Press { button: button_name(button)? },
                ElementState::Released => Kind::Release { button: button_name(button)? },
            },
            WindowEvent::MouseWheel { delta, .. } => match delta {
                MouseScrollDelta::LineDelta(_, steps) => Kind::Wheel { steps: steps.into() },
                MouseScrollDelta::PixelDelta(pixels) => Kind::Wheel { steps: pixels.y / PIXELS_PER_STEP },
            },
            // Synthetic events stand for keys that were held when the focus came, and were meant for another window.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => match event.state {
                ElementState::Pressed => Kind::Keydown { key: key_name(event.logical_key)? },
                ElementState::Released => Kind::Keyup { key: key_name(event.logical_key)? },
            },
            _ => return None,
        })
    }
}

fn button_name(button: MouseButton) -> Option<&'static str> {
    match button {
        MouseButton::Left => Some("left"),
        MouseButton::Middle => Some("middle"),
        MouseButton::Right => Some("right"),
        _ => None,
    }
}

/// winit names its keys as the web does.
fn key_name(key: Key) -> Option<String> {
    match key {
        Key::Named(NamedKey::Space) => Some(" ".into()),
        Key::Named(name) => Some(format!("{name:?}")),
        Key::Character(text) => Some(text.into()),
        _ => None,
    }
}
