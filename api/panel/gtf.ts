/** The `.gtf` file: a panel's name, buttons, Glade file, scripts and saved inputs, written in xnm. */
import { BilletError } from "../../ffi/billet_error.ts";
import { truthOf } from "../support/truth.ts";
import type { PanelButton } from "./widget.ts";
import { formatWithComments, parseDocument, type Remarks, type XnmDocument, type XnmTable } from "./xnm.ts";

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
}

const KEYS = ["name", "use_glade", "glade_filename", "buttons", "glade_scripts", "glade_inputs"];

/** Reads a `.gtf` file's bytes. */
export function parseGtf(bytes: Uint8Array): Gtf {
  const { table } = parseDocument(bytes);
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
  };
}

/** Writes a `.gtf` file's bytes. It keeps the order, the comments and the unknown keys of `former`, the file as it was. */
export function formatGtf(gtf: Gtf, former: Uint8Array = new Uint8Array()): Uint8Array {
  const document = parseDocument(former);
  const { table, comments } = document;
  table.set("name", gtf.name ?? "").set("use_glade", gtf.useGlade ? "1" : "0");
  if (gtf.gladeFilename) table.set("glade_filename", gtf.gladeFilename);
  setRows(document, "buttons", ["label", "script"], gtf.buttons.map(({ label, script }) => [label, script]));
  setRows(document, "glade_scripts", ["name", "script"], [...gtf.scripts]);
  setRows(document, "glade_inputs", ["name", "value"], [...gtf.inputs]);
  return formatWithComments(table, comments);
}

/** Each pair takes over the former row that it stands for. The comments of a row that is gone go to the end. */
function setRows({ table, comments }: XnmDocument, key: string, fields: string[], wanted: string[][]): void {
  const former = (table.get(key) ?? []) as XnmTable[];
  const [said, free] = [comments.get(former), new Set(former.keys())];
  const origins: (number | undefined)[] = [];
  // A button has no name: one that was edited still has its label or its script.
  for (const compared of key === "buttons" ? [[0, 1], [0], [1]] : [[0]]) {
    const identity = (values: unknown[]): string => JSON.stringify(compared.map((field) => values[field]));
    const candidates = Map.groupBy(free, (index) => identity(fields.map((field) => text(former[index], field) ?? "")));
    wanted.forEach((values, index) => free.delete((origins[index] ??= candidates.get(identity(values))?.shift())!));
  }
  const remarks = new Map<number | null, Remarks>();
  const rows = wanted.map((values, index) => {
    const origin = origins[index] ?? -1;
    remarks.set(index, said?.get(origin) ?? { above: [] });
    return (former[origin] ?? new Map()).set(fields[0], values[0]).set(fields[1], values[1]);
  });
  const left = [...free, null].flatMap((index) => [
    ...index === null ? [] : comments.get(former[index])?.values() ?? [],
    said?.get(index) ?? { above: [] },
  ]);
  remarks.set(null, { above: left.flatMap(({ above, beside = [] }) => above.concat(beside)) });
  table.set(key, rows);
  comments.set(rows, remarks);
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
