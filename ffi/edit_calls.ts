// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** The request and the answer of each call. */
export interface EditCalls {
  "edit.transform": { request: [string, number, Array<number>]; value: null };
}

export const editCalls: Library<EditCalls> = new Library("geometry");
