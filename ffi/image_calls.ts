// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

export type Decode = {
  /** The file's extension, which decides only when the bytes do not: TGA has no signature. */
  extension: string | null;
};

export type Encode = {
  format: Format;
  quality: number | null;
  width: number;
  height: number;
  /** 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA. */
  channels: 1 | 2 | 3 | 4;
};

export type Format = "png" | "jpeg" | "bmp" | "gif" | "ppm" | "pgm" | "tga";

export type Grey16 = {
  width: number;
  height: number;
  /** The value that becomes 65,535. */
  white: number;
  /** Keywords and their texts. */
  notes: Array<[string, string]>;
};

export type Layout = {
  width: number;
  height: number;
  /** 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA. */
  channels: 1 | 2 | 3 | 4;
};

/** The request and the answer of each call. */
export interface ImageCalls {
  "image.decode": { request: Decode; value: Layout };
  "image.encode": { request: Encode; value: null };
  "image.grey16": { request: Grey16; value: null };
}

export const imageCalls: Library<ImageCalls> = new Library("geometry");
