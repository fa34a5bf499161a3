/** How a Tcl3D command is declared, and the conversions between Tcl's words and typed values that all of them use. */
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { optionPairs } from "../../tcl/option_pairs.ts";

/** A command, with what the reference table says of it. */
export interface Tcl3dCommand extends SessionCommand {
  /** The export of the `tcl3d` namespace that does the same from TypeScript. */
  typed?: string;
}

/** Declares a command. `synopsis` is its name and its usage, and may end in ` = name`, the typed counterpart. */
export function declare(synopsis: string, summary: string, run: Tcl3dCommand["run"]): Tcl3dCommand {
  const [call, typed] = synopsis.split(" = ");
  const [name, ...words] = call.split(" ");
  const usage = words.join(" ");
  return { name, usage, summary, typed, arity: arityOf(usage), run };
}

/** The least and the most arguments that a usage allows: those in brackets are optional, and `…` repeats. */
export function arityOf(usage: string): [least: number, most?: number] {
  const count = (text: string): number => text.split(" ").filter(Boolean).length;
  return [count(usage.replace(/\[.*?\]/g, "")), usage.includes("…") ? undefined : count(usage)];
}

/** Reads `-option value` pairs. */
export function optionsOf(words: readonly string[], known: readonly string[]): Record<string, string | undefined> {
  return Object.fromEntries(optionPairs(words, known));
}

/** A number that Tcl reads as a double even when it is whole; `expr` would otherwise divide it as an integer. */
export function real(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** Reads words that must all be numbers. */
export function numbersOf(words: readonly string[], context: CommandContext): number[] {
  return words.map((word) => parseNumber(word, `each argument of ${context.name}`));
}
