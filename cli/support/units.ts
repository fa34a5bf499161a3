/** The `--units` flag, for the subcommands that open a mesh file. */
import { Option } from "npm:commander@14.0.2";
import { length } from "./numbers.ts";

/** A unit such as `in`, or a length such as `0.1mm`, in millimetres. */
function unit(text: string): number {
  return length(/^\s*[\d.+-]/.test(text) ? text : `1${text}`);
}

export function unitsOption(): Option {
  return new Option("--units <unit>", "the unit of an STL, OBJ or PLY input, such as in or m (default: mm)").argParser(
    unit,
  );
}
