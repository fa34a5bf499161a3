/** Density files: a material id, a density in g/cm³ and a name on each line. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { type SavedLine, savedLines, splitCells } from "../../support/saved_text.ts";

/** One row of a density table. */
export interface Density {
  /** What a region's `material_id` refers to. */
  id: number;
  /** In g/cm³. */
  density: number;
  /** The name of the material. */
  name: string;
}

/** What a density file holds. */
export interface DensityFile {
  /** In order of id. Where an id is repeated, the last line counts. */
  densities: Density[];
  /** A message for each line that could not be read, beginning with its number. */
  faults: string[];
}

/** Where the id, the density and the name stand, in a file whose header row names its columns. */
interface Columns {
  separator: string;
  places: [number, number, number];
  count: number;
}

const DECIMAL = /^\+?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const BARE_NUMBER = /(^|[\s,;|"])[+-]?\d+([.,]\d+)?($|[\s,;|"])/;
const OTHER_UNIT = /\b(kg|lbs?|lbm|oz|slugs?)\s*\/\s*\w+|\bg\s*\/\s*(mm|m|l)(\b|\d)/i;

/**
 * Reads a density file. Besides BRL-CAD's own form it takes what spreadsheets save: commas, semicolons, decimal commas,
 * quotes, a header row, any line ending, a byte order mark and UTF-16.
 *
 * @example
 * ```ts
 * edit.parseDensities("id;density;name\n1;7,82;Steel").densities; // [{ id: 1, density: 7.82, name: "Steel" }]
 * ```
 */
export function parseDensities(input: string | Uint8Array): DensityFile {
  const lines = savedLines(input);
  const headerAt = lines.findIndex((line) => startsWithId(line) || columnsOf(line));
  const columns = headerAt >= 0 && !startsWithId(lines[headerAt]) ? columnsOf(lines[headerAt]) : undefined;
  const rows: Density[] = [];
  const faults: string[] = [];
  for (const [index, line] of lines.entries()) {
    const isHeading = columns ? index <= headerAt : index < headerAt && !BARE_NUMBER.test(line.text);
    const unit = isHeading && OTHER_UNIT.exec(line.text);
    if (unit) return { densities: [], faults: [`line ${line.number}: densities must be in g/cm³, not ${unit[0]}`] };
    if (isHeading) continue;
    const row = readRow(line.text, columns);
    if (typeof row === "string") faults.push(`line ${line.number}: ${row}`);
    else rows.push(row);
  }
  return { densities: mergeDensities(rows), faults };
}

/** Writes a density file that BRL-CAD reads. */
export function formatDensities(densities: readonly Density[]): string {
  return mergeDensities(densities).map((row) => {
    const fault = densityFault(row);
    if (fault) throw new BilletError("invalid-argument", `material ${row.id}: ${fault}`);
    return `${row.id}\t${Number(row.density.toPrecision(15))}\t${row.name}\n`;
  }).join("");
}

/** Puts rows in order of id, keeping the last of each. */
export function mergeDensities(rows: readonly Density[]): Density[] {
  return [...new Map(rows.map((row) => [row.id, row])).values()].sort((a, b) => a.id - b.id);
}

/** Whether BRL-CAD would read the same table from this text, so that it can be stored with its comments. */
export function isPlainDensityText(text: string): boolean {
  return text.split(/\r?\n/).every((line) => /^[ \t]*(#.*|\d+[ \t]+[\d.e+-]+[ \t]+[^"\s][^\t\u00a0]*)?$/i.test(line));
}

function densityFault({ id, density, name }: Density): string | undefined {
  if (!Number.isSafeInteger(id) || id < 0) return "the id must be a whole number of 0 or more";
  if (!(density >= 0 && density < Infinity)) return "the density must be a number of 0 or more";
  if (name.trim() === "") return "the name is missing";
  if (/[#\r\n]/.test(name)) return "a name cannot hold # or a line break";
}

function startsWithId(line: SavedLine): boolean {
  return /^[,;|]*"?\s*[+-]?\d+([.,]0+)?\s*"?[\s,;|]+"?[+-]?[.,]?\d/.test(line.text);
}

function columnsOf({ text }: SavedLine): Columns | undefined {
  for (const separator of ["\t", ";", "|", ","]) {
    const cells = splitCells(text, separator).map((cell) => cell.trim().toLowerCase());
    const density = cells.findIndex((cell) => /dens|dichte|rho|g\/c/.test(cell));
    const id = cells.findIndex((cell) => /(^|[\W_]|mat|material)(id|no|nr|number|index|code)\.?$/.test(cell));
    const other = (pattern: RegExp): number[] =>
      cells.flatMap((cell, at) => at !== id && at !== density && pattern.test(cell) ? [at] : []);
    const [name] = [...other(/name/), ...other(/material|description/)];
    if (id >= 0 && density >= 0 && id !== density && name !== undefined) {
      return { separator, places: [id, density, name], count: cells.length };
    }
  }
}

/** The row, or what is wrong with it. */
function readRow(text: string, columns: Columns | undefined): Density | string {
  const cells = columns && text.includes(columns.separator) ? namedCells(text, columns) : leadingCells(text);
  const [id, density, rest] = cells.map((cell) => cell.trim());
  if (!/^\+?\d+([.,]0+)?$/.test(id)) return `the id must be a whole number of 0 or more, not "${id}"`;
  if (!DECIMAL.test(density)) return `the density must be a number of 0 or more, not "${density}"`;
  if (/^\d+$/.test(density) && /^\d+,/.test(rest) && text.includes(`${density},${rest}`)) {
    return `"${density},${rest.split(",")[0]}" may be one number or two columns; use a decimal point`;
  }
  const row = { id: parseInt(id), density: Number(density.replace(",", ".")), name: rest.split("#")[0].trim() };
  return densityFault(row) ?? row;
}

function namedCells(text: string, { separator, places, count }: Columns): string[] {
  const cells = splitCells(text, separator);
  while (cells.length > count && cells.at(-1)!.trim() === "") cells.pop();
  // A name in the last column may hold the separator without quotes.
  if (places[2] === count - 1) cells.push(cells.splice(count - 1).join(separator));
  return places.map((place) => cells[place] ?? "");
}

/** The first two cells and the rest, split by whatever follows the id. */
function leadingCells(line: string): string[] {
  const text = line.replace(/^[,;|]+|[,;|\s]+$/g, "");
  const separator = /^"?[^\s,;|"]*"?\s*([,;|])/.exec(text)?.[1];
  if (separator) {
    const [id, density = "", ...name] = splitCells(text, separator);
    return [id, density, name.join(separator)];
  }
  const [, id, density, name] = /^"?([^\s"]*)"?\s*"?([^\s"]*)"?\s*(.*)$/s.exec(text)!;
  return [id, density, splitCells(name, "\t").join(" ")];
}
