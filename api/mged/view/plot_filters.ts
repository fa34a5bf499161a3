/** The programs that `attach plot` feeds. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { plotFrame } from "../../../webgpu/plot3.ts";
import type { Session } from "../../host/session.ts";
import { startSystemCommand } from "../../host/system.ts";
import { ViewSession } from "./view_session.ts";

/** Each filter gets every frame of its display that differs from the last, and ends when the display closes. */
export class PlotFilters implements AsyncDisposable {
  readonly #viewing: ViewSession;
  readonly #running = new Map<DisplayManager, Promise<void>>();

  constructor(session: Session) {
    this.#viewing = session.state(ViewSession);
  }

  feed(display: DisplayManager, line: string): void {
    const child = startSystemCommand(line, "piped"), input = child.stdin.getWriter();
    let last = "";
    display.on("frame", () => {
      const plot = plotFrame(display.record()), text = plot.toBase64();
      // A filter need not read all of its input; its status says whether it did well.
      if (text !== last) input.write(plot).catch(() => {});
      last = text;
    });
    display.on("close", () => void input.close().catch(() => {}));
    this.#running.set(
      display,
      child.status.then(({ success, code }) => {
        if (!success) this.#viewing.report(new BilletError("io", `${line} ended with status ${code}`));
      }),
    );
  }

  /** Closes a display. If it has a filter, that gets the last frame, and this waits for it to end. */
  async close(display: DisplayManager): Promise<void> {
    const ended = this.#running.get(display);
    if (ended && !display.closed) this.#viewing.refresh();
    display.close();
    this.#running.delete(display);
    await ended;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const display of [...this.#running.keys()]) await this.close(display);
  }
}
