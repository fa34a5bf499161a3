import { BilletError } from "./billet_error.ts";
import { Library } from "./library.ts";

/** How to make a window. */
export interface WindowRequest {
  title: string;
  /** The name of an X display. */
  display?: string;
  size: [number, number];
}

/** Changes to a window; what is left out stays. */
export interface WindowChanges {
  size?: [number, number];
  fullScreen?: boolean;
  raise?: boolean;
}

/** The window system's own handles of a window, as decimal addresses. */
export interface WindowHandles {
  system: "cocoa" | "win32" | "x11";
  window: string;
  display: string;
}

/** What has happened to a window. Those of the mouse and the keyboard have the fields of `DisplayInput`. */
export type WindowEvent =
  | { type: "resize"; width: number; height: number }
  | { type: "expose" }
  | { type: "close" }
  | { type: "press" | "release" | "move" | "wheel" | "keydown" | "keyup" };

interface WindowCalls {
  font_atlas: { request: number; value: number };
  window_open: { request: WindowRequest; value: { handle: number; pixelRatio: number } & WindowHandles };
  window_update: { request: { handle: number } & WindowChanges; value: null };
  window_events: { request: number; value: WindowEvent[] };
  window_close: { request: number; value: null };
}

/** The calls of `core-rs/libs/window`. */
export const windowCalls = new Library<WindowCalls>("window");

/** Throws unless Deno was started in a way that lets WebGPU draw in windows. */
export function checkSurfaces(): void {
  if (Deno.UnsafeWindowSurface === undefined) {
    throw new BilletError("permission", "windows need Deno's --unstable-webgpu flag; off-screen displays do not");
  }
}

/** A surface for WebGPU to draw on a window with. */
export function surfaceOf(handles: WindowHandles, [width, height]: [number, number]): Deno.UnsafeWindowSurface {
  const [windowHandle, displayHandle] = [handles.window, handles.display].map((address) => {
    return Deno.UnsafePointer.create(BigInt(address));
  });
  return new Deno.UnsafeWindowSurface({ system: handles.system, windowHandle, displayHandle, width, height });
}
