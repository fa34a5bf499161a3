/** What the subcommands that open a model share. */
import type { ReadOptions } from "../../api/geometry/mod.ts";
import type { Command } from "./command.ts";
import { length } from "./numbers.ts";
import { progressBar } from "./progress.ts";

/** The flags that {@linkcode withReadFlags} adds. */
export type ReadFlags = Pick<ReadOptions, "units" | "skipUnsupported">;

/** Adds the flags that say how to read a mesh or CAD file. */
export function withReadFlags(command: Command): Command {
  return command
    .option("--units <unit>", "the unit of a mesh or CAD file, such as in or m (default: its own, or mm)", unit)
    .option("--skip-unsupported", "go on, with a warning, without parts that cannot be read or traced");
}

/** Runs `open` with the options that the flags ask for. A terminal shows a bar if it takes long. */
export async function reading<T>(
  { units, skipUnsupported }: ReadFlags,
  open: (options: ReadOptions) => Promise<T>,
): Promise<T> {
  using bar = progressBar("reading");
  return await open({ units, skipUnsupported, onProgress: bar.onProgress });
}

/** A unit such as `in`, or a length such as `0.1mm`, in millimetres. */
function unit(text: string): number {
  return length(/^\s*[\d.+-]/.test(text) ? text : `1${text}`);
}
