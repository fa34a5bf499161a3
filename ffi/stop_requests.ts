/**
 * Lets a signal stop work that keeps JavaScript busy, so that its listeners cannot run. The geometry library notes each
 * signal as it arrives, and such work keeps calling that library.
 */
import { BilletError } from "./billet_error.ts";
import { Library } from "./library.ts";
import { signalsCalls as calls } from "./signals_calls.ts";

const POLL_MS = 20;
/** The calls that tidy up, which must never be refused. */
const TIDYING = /^signals\.|\.(begin|commit|rollback|flush|close|release)$/;

/**
 * Calls `stop` as soon as a signal is noticed, and makes native calls fail with the code `aborted` until listeners can
 * run. A process that is still there `graceMs` after SIGTERM or SIGHUP is ended. So it is after SIGINT if `interruptEnds`,
 * or else after two that went unheard. Add the listeners first, and have them call the function that this returns.
 */
export function heedStopRequests(
  options: { interruptEnds: boolean; graceMs: number },
  stop: (status: number) => void,
): () => void {
  let [watching, stopping, nextPoll] = [false, false, 0];
  const heard = (): void => {
    stopping = false;
    if (watching) calls.call("signals.clear", null);
  };
  Library.beforeCall = (name) => {
    if (!stopping && performance.now() < nextPoll || !calls.isOpen || TIDYING.test(name)) return;
    nextPoll = performance.now() + POLL_MS;
    if (!watching) calls.call("signals.watch", options);
    watching = true;
    const status = !stopping && calls.call("signals.pending", null);
    if (status) {
      stopping = true;
      stop(status);
      // A listener may have run just before the library took note.
      setTimeout(heard, POLL_MS);
    }
    if (stopping) throw new BilletError("aborted", "interrupted");
  };
  return heard;
}
