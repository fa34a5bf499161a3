/** The `--units` flag, for the subcommands that open a mesh file. */
import type { Flag } from "./command.ts";
import { length } from "./numbers.ts";

/** A unit such as `in`, or a length such as `0.1mm`, in millimetres. */
function unit(text: string): number {
  return length(/^\s*[\d.+-]/.test(text) ? text : `1${text}`);
}

export const UNITS_FLAG: Flag = {
  usage: "--units <unit>",
  description: "the unit of an STL, OBJ or PLY input, such as in or m (default: mm)",
  parse: unit,
};
