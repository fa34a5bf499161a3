// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** The request and the answer of each call. */
export interface ProcessorCalls {
  "processor.vectors": { request: null; value: Array<string> };
}

export const processorCalls: Library<ProcessorCalls> = new Library("geometry");
