import type { TclHost } from "../../tcl/command.ts";
import { ExecWatch } from "./exec_watch.ts";

/** How often Tcl is asked, how long it may take to answer, and how often a stop is tried again. */
const BEAT_MS = 200;
/** A program that has not ended after so many tries is killed. */
const POLITE_TRIES = 5;

const COUNT_TIMERS = "::llength [::after info]";
const CANCEL_TIMERS = "::apply {{} {llength [lmap id [after info] {after cancel $id}]}}";

/** Watches, and stops, what Tcl does apart from a board's scripts: `after` scripts, handlers of events, and `exec`. */
export class BackgroundWork implements Disposable {
  readonly #tcl: TclHost;
  readonly #show: (busy: boolean) => void;
  readonly #programs: ExecWatch;
  readonly #beat: ReturnType<typeof setInterval>;
  #asking = false;
  #closed = false;

  /** `show` is told whether a timer is set, or Tcl is too busy to say. */
  constructor(tcl: TclHost, show: (busy: boolean) => void) {
    [this.#tcl, this.#show, this.#programs] = [tcl, show, new ExecWatch(tcl)];
    this.#beat = setInterval(() => this.#asking ? show(true) : this.look(), BEAT_MS);
  }

  /** Asks Tcl now. */
  async look(): Promise<void> {
    if (this.#asking) return;
    this.#asking = true;
    const timers = await this.#tcl.post(COUNT_TIMERS);
    this.#asking = false;
    this.#programs.idle();
    this.#show(Number(timers) > 0);
  }

  /** Ends all that is running and cancels every timer. Resolves to how many there were, once Tcl is idle. */
  async stop(): Promise<number> {
    let tries = 0;
    const interrupt = (): void => {
      this.#tcl.interrupt();
      this.#programs.end(tries++ >= POLITE_TRIES);
    };
    // The next script of a chain may start before the timers are cancelled.
    const again = setInterval(interrupt, BEAT_MS);
    let timers: string | undefined;
    for (interrupt(); timers === undefined && !this.#closed;) {
      timers = await this.#tcl.post(CANCEL_TIMERS);
      if (timers === undefined) await new Promise((resolve) => setTimeout(resolve));
    }
    clearInterval(again);
    this.#programs.idle();
    this.#show(false);
    return Number(timers ?? 0);
  }

  [Symbol.dispose](): void {
    this.#closed = true;
    clearInterval(this.#beat);
  }
}
