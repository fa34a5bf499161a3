// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

export type Patience = { interruptEnds: boolean; graceMs: number };

/** The request and the answer of each call. */
export interface SignalsCalls {
  "signals.clear": { request: null; value: number };
  "signals.pending": { request: null; value: number };
  "signals.watch": { request: Patience; value: null };
}

export const signalsCalls: Library<SignalsCalls> = new Library("geometry");
