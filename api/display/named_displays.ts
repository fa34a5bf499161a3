import { BilletError } from "../../ffi/billet_error.ts";
import type { DisplayManager } from "../../webgpu/display_manager.ts";

/** The displays that one shell knows by name: `session.state(NamedDisplays)`. They close when the shell does. */
export class NamedDisplays implements Disposable {
  readonly #displays = new Map<string, DisplayManager>();
  readonly #listeners = new Set<(name: string, display: DisplayManager) => void>();
  #last: DisplayManager | undefined;

  /** The open display that was last added or asked for, or else the newest. */
  get current(): DisplayManager | undefined {
    return this.#last?.closed === false ? this.#last : [...this.#displays.values()].at(-1);
  }

  get names(): string[] {
    return [...this.#displays.keys()];
  }

  find(name: string): DisplayManager | undefined {
    return this.#displays.get(name);
  }

  /** Throws if there is none of that name. */
  get(name: string): DisplayManager {
    const display = this.#displays.get(name);
    if (display) return this.#last = display;
    const advice = this.#displays.size > 0 ? `there is ${this.names.join(", ")}` : "open one with dm_open";
    throw new BilletError("not-found", `no display is named "${name}"; ${advice}`);
  }

  /** Names a display until it closes. */
  add(name: string, display: DisplayManager): void {
    if (this.#displays.has(name)) throw new BilletError("exists", `a display named "${name}" is already open`);
    this.#displays.set(name, this.#last = display);
    display.on("close", () => this.#displays.delete(name));
    for (const listener of [...this.#listeners]) listener(name, display);
  }

  /** Calls `listener` for each display added from now on, until the function that this returns is called. */
  onAdd(listener: (name: string, display: DisplayManager) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  [Symbol.dispose](): void {
    for (const display of [...this.#displays.values()]) display.close();
  }
}
