// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/**
 * A window, and what `Deno.UnsafeWindowSurface` needs of it. Addresses are text, since JSON's numbers are too short.
 */
export type OpenedWindow = {
  handle: number;
  pixelRatio: number;
  system: "cocoa" | "win32" | "x11";
  window: string;
  display: string;
};

export type WindowChanges = {
  handle: number;
  size: [number, number] | null;
  fullScreen: boolean | null;
  raise: boolean | null;
};

/** Something that happened to a window. */
export type WindowEvent =
  & (
    | { "type": "resize"; width: number; height: number }
    | { "type": "expose" }
    | { "type": "close" }
    | { "type": "move" }
    | { "type": "press"; button: string }
    | { "type": "release"; button: string }
    | { "type": "wheel"; steps: number }
    | { "type": "keydown"; key: string }
    | { "type": "keyup"; key: string }
  )
  & { x: number; y: number; shift: boolean; control: boolean; alt: boolean };

export type WindowRequest = { title: string; display: string | null; size: [number, number] };

/** The request and the answer of each call. */
export interface WindowCalls {
  "font_atlas": { request: number; value: number };
  "window_close": { request: number; value: null };
  "window_events": { request: number; value: Array<WindowEvent> };
  "window_open": { request: WindowRequest; value: OpenedWindow };
  "window_update": { request: WindowChanges; value: null };
}

export const windowCalls: Library<WindowCalls> = new Library("window");
