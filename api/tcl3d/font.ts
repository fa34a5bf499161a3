import { BilletError, invalid } from "../../ffi/billet_error.ts";
import { allFinite } from "../support/checks.ts";
import { readFile } from "./files.ts";

/** The size of a string, with the origin at the left end of its baseline and y up. */
export interface TextMetrics {
  /** The box round its outlines: xmin, ymin, zmin, xmax, ymax, zmax. All are 0 for blank text. */
  box: [number, number, number, number, number, number];
  /** How far it moves the pen. */
  advance: number;
  /** How far the font reaches above the baseline. */
  ascender: number;
  /** How far the font reaches below the baseline, as a negative number. */
  descender: number;
}

type FontCalls = typeof import("../../ffi/font_calls.ts").fontCalls;

/** A TrueType or OpenType font, for measuring strings. */
export class Font {
  readonly #bytes: Uint8Array;
  readonly #calls: FontCalls;

  /** Reads a font file. Of a collection, it takes the first font. */
  static async open(path: string): Promise<Font> {
    const font = new Font(await readFile(path), (await import("../../ffi/font_calls.ts")).fontCalls);
    try {
      font.measure("", 1);
    } catch (cause) {
      if (!(cause instanceof BilletError)) throw cause;
      throw new BilletError(cause.code, `cannot read ${path}: ${cause.message}`, { cause });
    }
    return font;
  }

  private constructor(bytes: Uint8Array, calls: FontCalls) {
    this.#bytes = bytes;
    this.#calls = calls;
  }

  /** Measures one line of text, kerned and unhinted, at `size` units to the em and extruded back by `depth`. */
  measure(text: string, size: number, depth: number = 0): TextMetrics {
    allFinite({ size, depth });
    if (size <= 0 || depth < 0) throw invalid("a font's size must be positive, and its depth cannot be negative");
    const ems = this.#calls.call("font.measure", { text: text.toWellFormed() }, [this.#bytes]);
    const [left, bottom, right, top] = (ems.ink ?? [0, 0, 0, 0]).map((value) => value * size);
    return {
      box: [left, bottom, ems.ink ? 0 - depth : 0, right, top, 0],
      advance: ems.advance * size,
      ascender: ems.ascender * size,
      descender: ems.descender * size,
    };
  }
}
