/** Measures text in a font file's bytes. Lengths are in ems, with y up from the baseline. */
import { Library } from "./library.ts";

interface FontCalls {
  "font.measure": {
    request: { text: string };
    value: {
      ink: [left: number, bottom: number, right: number, top: number] | null;
      advance: number;
      ascender: number;
      descender: number;
    };
  };
}

export const fontCalls = new Library<FontCalls>("geometry");
