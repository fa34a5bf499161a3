import { BilletError } from "../../ffi/billet_error.ts";

/** The longest that the event loop is kept waiting. */
const SLICE_MS = 20;

/** Runs a generator to its end while timers, windows and sockets get their turns, and ends it early on `signal`. */
export async function runSteps<Value>(steps: Generator<void, Value>, signal?: AbortSignal): Promise<Value> {
  for (let end = performance.now() + SLICE_MS;;) {
    const step = signal?.aborted ? steps.throw(new BilletError("aborted", "interrupted")) : steps.next();
    if (step.done) return step.value;
    if (performance.now() < end) continue;
    await new Promise((resolve) => setImmediate(resolve));
    end = performance.now() + SLICE_MS;
  }
}
