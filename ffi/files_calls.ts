// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** The request and the answer of each call. */
export interface FilesCalls {
  "files.hold": { request: Array<string>; value: number };
  "files.isInput": { request: string; value: boolean };
  "files.release": { request: number; value: boolean };
}

export const filesCalls: Library<FilesCalls> = new Library("geometry");
