// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

export type Measure = { text: string };

export type Measures = {
  /** Left, bottom, right and top of the outlines; none for blank text. */
  ink: [number, number, number, number] | null;
  advance: number;
  ascender: number;
  descender: number;
};

/** The request and the answer of each call. */
export interface FontCalls {
  "font.measure": { request: Measure; value: Measures };
}

export const fontCalls: Library<FontCalls> = new Library("geometry");
