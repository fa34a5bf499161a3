/** Finds the display manager that stands for a Togl window, or for OpenGL's current context. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { Session } from "../../host/session.ts";

/** The named display. Without a name, or for Tk's main window `.`, it is the one that was used last. */
export function displayOf(session: Session, name?: string): DisplayManager {
  const displays = session.state(NamedDisplays);
  if (name !== undefined && (name !== "." || displays.find(name))) return displays.get(name);
  if (displays.current) return displays.current;
  throw new BilletError("state", "no display is open; open one with dm_open");
}

/** Whether a display that draws with WebGPU is open. */
export function hasContext(session: Session): boolean {
  const displays = session.state(NamedDisplays);
  return displays.names.some((name) => displays.find(name)?.gpu);
}
