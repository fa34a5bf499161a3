/** Names of objects, as commands take and print them. */
import type { Database } from "../../geometry/database.ts";
import type { DatabaseEntry } from "../../geometry/database/options.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";

const LINE_WIDTH = 80;

/** Those of `names` that exist. As in MGED the others draw only a warning, so `kill x` is safe before `in x`. */
export function existing(db: Database, names: readonly string[], context: CommandContext): string[] {
  return names.filter((name) => {
    const found = db.has(name);
    if (!found) context.warn(`${context.name}: ${name} does not exist`);
    return found;
  });
}

/** Compares as C's `strcmp` does, which is the order of MGED's listings. */
export function byCodes(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** A name with the marks that MGED gives to combinations and regions. */
export function marked({ name, type, region }: { name: string; type: string; region: boolean }): string {
  return type !== "comb" ? name : region ? `${name}/R` : `${name}/`;
}

/** Words down and then across a page. The text is also a Tcl list of them. */
export function columns(words: readonly string[]): string {
  const cells = words.map((word) => /[\s{}"\\]/.test(word) ? formatList([word]) : word);
  const width = cells.reduce((most, cell) => Math.max(most, cell.length), 16) + 4;
  const rows = Math.ceil(cells.length / Math.max(1, Math.floor(LINE_WIDTH / width)));
  const page = Array<string>(rows).fill("");
  cells.forEach((cell, at) => page[at % rows] += at + rows < cells.length ? cell.padEnd(width) : cell);
  return lines(page);
}

/** Each text with a line break after it. */
export function lines(texts: readonly string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}

/** How MGED writes each operator. */
export const SIGNS = { union: "u", subtract: "-", intersect: "+", xor: "^" } as const;

export function isPrimitive(entry: DatabaseEntry): boolean {
  return entry.major === 1 && entry.type !== "comb";
}

/** What MGED's listings call the type of an object. */
export function typeLabel({ type, major, minor }: DatabaseEntry): string {
  if (type === "attributes") return "global";
  if (major !== 9) return type;
  const bits = `${minor < 8 ? "u_" : ""}${8 << minor % 4}bit_int`;
  return `binary(${minor === 2 ? "float" : minor === 3 ? "double" : bits})`;
}

/** A number of bytes, such as `96B` or `1.5K`. */
export function shortSize(bytes: number): string {
  const power = Math.max(0, Math.floor(Math.log10(bytes) / 3)), value = bytes / 1024 ** power;
  return `${value.toFixed(power > 0 && value < 9.95 ? 1 : 0)}${"BKMGT"[power]}`;
}
