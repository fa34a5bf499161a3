/** The `.gtf` file: a panel's name, buttons, Glade file, scripts and saved inputs, written in xnm. */
import { BilletError } from "../../ffi/billet_error.ts";
import { truthOf } from "../support/truth.ts";
import type { PanelButton } from "./widget.ts";
import { formatXnm, parseXnm, type XnmTable, type XnmValue } from "./xnm.ts";

/** What a `.gtf` file holds. */
export interface Gtf {
  name?: string;
  useGlade: boolean;
  gladeFilename?: string;
  buttons: PanelButton[];
  /** By widget name. */
  scripts: Map<string, string>;
  /** By widget name. A combo box saves the index of its choice. */
  inputs: Map<string, string>;
  /** Keys that GemTcl does not define, kept so that saving loses nothing. */
  others: XnmTable;
}

const KEYS = ["name", "use_glade", "glade_filename", "buttons", "glade_scripts", "glade_inputs"];

/** Reads a `.gtf` file's bytes. */
export function parseGtf(bytes: Uint8Array): Gtf {
  const table = parseXnm(bytes);
  if (!KEYS.some((key) => table.has(key))) throw new BilletError("format", `it has none of ${KEYS.join(", ")}`);
  const useGlade = truthOf(text(table, "use_glade") || "0");
  if (useGlade === undefined) throw new BilletError("format", "use_glade must be 0 or 1");
  return {
    name: text(table, "name"),
    useGlade,
    gladeFilename: text(table, "glade_filename") || undefined,
    buttons: pairs(table, "buttons", "label", "script").map(([label, script]) => ({ label, script })),
    scripts: new Map(pairs(table, "glade_scripts", "name", "script")),
    inputs: new Map(pairs(table, "glade_inputs", "name", "value")),
    others: new Map([...table].filter(([key]) => !KEYS.includes(key))),
  };
}

/** Writes a `.gtf` file's bytes. */
export function formatGtf(gtf: Gtf): Uint8Array {
  const rows = (entries: Iterable<[string, string]>, first: string, second: string): XnmValue =>
    Array.from(entries, ([a, b]) => new Map([[first, a], [second, b]]));
  const table: XnmTable = new Map([["name", gtf.name ?? ""], ["use_glade", gtf.useGlade ? "1" : "0"]]);
  if (gtf.gladeFilename) table.set("glade_filename", gtf.gladeFilename);
  table.set("buttons", rows(gtf.buttons.map(({ label, script }) => [label, script]), "label", "script"));
  table.set("glade_scripts", rows(gtf.scripts, "name", "script"));
  table.set("glade_inputs", rows(gtf.inputs, "name", "value"));
  return formatXnm(new Map([...table, ...gtf.others]));
}

function text(table: XnmTable, key: string): string | undefined {
  const value = table.get(key);
  if (value !== undefined && typeof value !== "string") throw new BilletError("format", `${key} must be a string`);
  // Tcl does not continue a line whose backslash is followed by a carriage return.
  return value?.replace(/\r\n?/g, "\n");
}

function pairs(table: XnmTable, key: string, first: string, second: string): [string, string][] {
  const rows = table.get(key) ?? [];
  if (!Array.isArray(rows) || !rows.every((row) => row instanceof Map)) {
    throw new BilletError("format", `${key} must be an array of tables, as in [{${first} => … ${second} => …}]`);
  }
  return rows.map((row) => [text(row, first) ?? "", text(row, second) ?? ""]);
}
