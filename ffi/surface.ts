import { BilletError } from "./billet_error.ts";
import type { OpenedWindow } from "./window_calls.ts";

/** Throws unless Deno was started in a way that lets WebGPU draw in windows. */
export function checkSurfaces(): void {
  if (Deno.UnsafeWindowSurface === undefined) {
    throw new BilletError("permission", "windows need Deno's --unstable-webgpu flag; off-screen displays do not");
  }
}

/** A surface for WebGPU to draw on a window with. */
export function surfaceOf(handles: OpenedWindow, [width, height]: readonly [number, number]): Deno.UnsafeWindowSurface {
  const [windowHandle, displayHandle] = [handles.window, handles.display].map((address) => {
    return Deno.UnsafePointer.create(BigInt(address));
  });
  return new Deno.UnsafeWindowSurface({ system: handles.system, windowHandle, displayHandle, width, height });
}
