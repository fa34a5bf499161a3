/**
 * Lets a signal stop work that keeps JavaScript busy, so that its listeners cannot run. The geometry library notes each
 * signal as it arrives, and such work keeps calling that library.
 */
import { BilletError } from "./billet_error.ts";
import { Library } from "./library.ts";

interface SignalCalls {
  "signals.watch": { request: { interruptEnds: boolean; graceMs: number }; value: null };
  "signals.pending": { request: null; value: boolean };
  "signals.clear": { request: null; value: boolean };
}

const calls = new Library<SignalCalls>("geometry");
const POLL_MS = 20;
/** The calls that tidy up, which must never be refused. */
const TIDYING = /^signals\.|\.(begin|commit|rollback|flush|close|release)$/;

/**
 * Makes native calls fail with the code `aborted` from a signal's arrival until its listeners can run, and ends a process
 * that is still there `graceMs` after SIGTERM or SIGHUP, or after SIGINT if `interruptEnds`. Add the listeners first, and
 * have them call the function that this returns.
 */
export function heedStopRequests(options: { interruptEnds: boolean; graceMs: number }): () => void {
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
    if (!stopping && calls.call("signals.pending", null)) {
      stopping = true;
      // A listener may have run just before the library took note.
      setTimeout(heard, POLL_MS);
    }
    if (stopping) throw new BilletError("aborted", "interrupted");
  };
  return heard;
}
