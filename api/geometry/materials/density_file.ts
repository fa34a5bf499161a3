/** Density files: a material id, a density in g/cm³ and a name on each line. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { isComment, lengthFault, type SavedLine, savedLines, splitCells } from "../../support/saved_text.ts";
import { cellsOf, type Columns, readHeader } from "./density_header.ts";
import { converted, densityUnit, findDensityUnit } from "./density_units.ts";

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

/** What the lines above the rows say. */
interface Heading {
  /** How many lines it takes. */
  length: number;
  columns?: Columns;
  /** The size in g/cm³ of the unit that a title or a row of units names. */
  factor?: number;
}

/** How many rows are looked at to tell what a column holds. */
const SAMPLE_ROWS = 20;
/** How far two columns that give one density in different units may differ, for their rounding. */
const AGREEMENT = 0.02;
const DECIMAL = /^\+?(\d+(?:[.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** A number whose marks for thousands cannot be taken for a decimal mark. */
const GROUPED = /^\d{1,3}(,\d{3}\.\d+|\.\d{3},\d+| \d{3}([.,]\d+)?)$/;
const BARE_NUMBER = /(^|[\s,;|"])[+-]?\d+([.,]\d+)?($|[\s,;|"])/;
const OTHER_UNIT = /\b(kg|lbs?|lbm|oz|slugs?)\s*\/\s*\w+|\bg\s*\/\s*(mm|m|l)(\b|\d)/i;

/**
 * Reads a density file. Besides BRL-CAD's own form it takes what spreadsheets save: commas, semicolons, decimal commas,
 * quotes, a header row, other units, any line ending, a byte order mark and UTF-16.
 *
 * @example
 * ```ts
 * edit.parseDensities("id;density;name\n1;7,82;Steel").densities; // [{ id: 1, density: 7.82, name: "Steel" }]
 * ```
 */
export function parseDensities(input: string | Uint8Array): DensityFile {
  const all = savedLines(input, { comments: true }), lines = all.filter((line) => !lengthFault(line));
  const long = all.filter((line) => lengthFault(line) && !isComment(line));
  const faults = long.map((line) => `line ${line.number}: ${lengthFault(line)}`);
  // Above the rows it may be the header, without which they could be read in the wrong unit.
  if (long.length > 0 && long[0].number < (lines.find(startsWithId)?.number ?? 0)) return { densities: [], faults };
  const heading = readHeading(lines);
  if (typeof heading === "string") return { densities: [], faults: [heading] };
  const rows: Density[] = [];
  for (const line of lines.slice(heading.length).filter((line) => !isComment(line))) {
    const row = readRow(line.text, heading);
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
  const isPlain = (line: string): boolean =>
    (!lengthFault({ text: line }) || line.startsWith("#")) &&
    /^[ \t]*(#.*|\d+[ \t]+[\d.e+-]+[ \t]+[^"\s][^\t\u00a0]*)?$/i.test(line) &&
    (/^\s*(#|$)/.test(line) || leadingCells(line.trim()).unit === "");
  return text.split(/\r?\n/).every(isPlain);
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

/** What comes before the first row, or why the table cannot be read. */
function readHeading(lines: SavedLine[]): Heading | string {
  const first = lines.findIndex(startsWithId);
  let columns: Columns | undefined, length = 0;
  for (const [index, line] of lines.slice(0, first < 0 ? SAMPLE_ROWS : first).entries()) {
    const below = lines.slice(index + 1, index + SAMPLE_ROWS).filter((each) => !isComment(each)).map(({ text }) =>
      text
    );
    // NumPy writes its header as a comment. In BRL-CAD's own form, a comment is only that.
    const commented = isComment(line) && !/^"?#"?[\t,;|]/.test(line.text);
    if (commented && (isComment(lines[index + 1] ?? line) || !/^[^\s,;|]*\s*[,;|]/.test(below[0]))) continue;
    const header = readHeader(commented ? line.text.replace(/^\W+/, "") : line.text, below);
    const isProse = commented && !/\bid\b/i.test(line.text);
    if (
      typeof header === "string" && !isProse &&
      !below.some((text, at) => at < 3 && typeof readHeader(text, []) === "object")
    ) {
      return `line ${line.number}: ${header}`;
    }
    if (typeof header !== "object") continue;
    [columns, length] = [header, index + 1];
    break;
  }
  const under = columns && lines[length] && unitUnder(lines[length].text, columns);
  if (under) return { length: length + 1, columns, factor: under };
  while (!columns && length < first && (isComment(lines[length]) || isTitle(lines[length]))) length++;
  if (columns?.densities[0].factor !== undefined) return { length, columns };
  const titles = lines.slice(0, columns ? length - 1 : length).filter((line) => !isComment(line));
  const factor = unitOfTitles(titles);
  return typeof factor === "string" ? factor : { length, columns, factor };
}

/** The unit in a row of units, which some tables have under the header. */
function unitUnder(text: string, { separator, densities }: Columns): number | undefined {
  const cells = cellsOf(text, separator);
  // Blanks around a line are gone, and with them any empty first cells.
  return densityUnit(cells[cells.length === 1 ? 0 : densities[0].place] ?? "");
}

function isTitle({ text }: SavedLine): boolean {
  return !BARE_NUMBER.test(text) || /^\D/.test(text) && findDensityUnit(text) !== undefined;
}

/** The one unit that titles name, if they name any, or why it cannot be told. */
function unitOfTitles(titles: SavedLine[]): number | string | undefined {
  let factor: number | undefined;
  for (const { text, number } of titles) {
    const unit = findDensityUnit(text);
    const unclear = unit
      ? findDensityUnit(unit.rest) || /\bfrom\b|\b10\s*[\^*]|1000/.test(unit.rest) ||
        (factor ?? unit.factor) !== unit.factor
      : OTHER_UNIT.test(text);
    if (unclear) return `line ${number}: the unit cannot be told; name it in a header, as in id,density (kg/m3),name`;
    factor ??= unit?.factor;
  }
  return factor;
}

/** The row, or what is wrong with it. */
function readRow(text: string, { columns, factor }: Heading): Density | string {
  const named = columns && (text.includes(columns.separator) || columns.id !== 0 || columns.count !== 3);
  const cells = named ? namedCells(text, columns) : leadingCells(text);
  const [id, rest] = [cells.id.trim(), cells.name.trim()], first = cells.densities[0].trim();
  if (!/^\+?\d+([.,]0+)?$/.test(id)) return `the id must be a whole number of 0 or more, not "${id}"`;
  if (/^\d+$/.test(first) && /^\d+,/.test(rest) && text.includes(`${first},${rest}`)) {
    return `"${first},${rest.split(",")[0]}" may be one number or two columns; use a decimal point`;
  }
  if (/^\d+$/.test(first) && cells.spilt !== undefined && /^\d+$/.test(cells.spilt)) {
    return `"${first},${cells.spilt}" may be one number or two columns; use a decimal point`;
  }
  if (!named && /^\d+$/.test(first) && /^\d+([.,]\d+)?(e[-+]?\d+)?[;|]|^\d*\.\d+(e[-+]?\d+)?,/i.test(rest)) {
    return "it starts with three numbers; add a header that names the id, density and name";
  }
  const unit = cells.unit.trim(), own = densityUnit(unit), headed = columns?.densities[0].factor ?? factor;
  if (own === undefined && (unit !== "" || columns?.unit !== undefined && headed === undefined)) {
    return `"${unit}" is not a unit of density, such as g/cm3, kg/m3 or lb/in3`;
  }
  if (own !== undefined && (columns?.densities[0].factor ?? own) !== own) {
    return `${unit} is not the unit of the header`;
  }
  const density = readDensity(first, own ?? headed ?? 1, text);
  if (typeof density === "string") return density;
  for (const [at, cell] of cells.densities.entries()) {
    const again = at > 0 && readDensity(cell.trim(), columns!.densities[at].factor ?? 1, text);
    if (typeof again === "number" && Math.abs(again - density) > AGREEMENT * density + 1e-3) {
      return `its two densities, ${first} and ${cell.trim()}, disagree`;
    }
  }
  const row = { id: parseInt(id), density, name: rest.split("#")[0].trim() };
  return densityFault(row) ?? row;
}

/** A number, perhaps with its own unit, in g/cm³; or what is wrong with it. */
function readDensity(cell: string, columnFactor: number, line: string): number | string {
  const [, digits, unit] = /^(.*?\d)\s*(?!e[-+]?\d)([a-z].*)$/i.exec(cell) ?? [];
  const own = unit === undefined ? undefined : densityUnit(unit);
  const [written, factor] = own === undefined ? [cell, columnFactor] : [digits, own];
  const number = GROUPED.test(written) ? written.replace(/ |[.,](?=\d+[.,])/g, "") : written;
  if (!DECIMAL.test(number)) return `the density must be a number of 0 or more, not "${cell}"`;
  // In kg/m³, both readings are densities of everyday things.
  if (factor < 0.01 && /^[1-9]\d?[.,]\d{3}$/.test(number) && (number.includes(",") || line.includes(";"))) {
    return `"${number}" may have a decimal mark or a mark for thousands; write it with neither, or with more decimals`;
  }
  return converted(Number(number.replace(",", ".")), factor);
}

interface Cells {
  id: string;
  densities: string[];
  name: string;
  unit: string;
  /** The cell after the density, in a row that has more cells than the header. */
  spilt?: string;
}

function namedCells(text: string, { separator, count, id, densities, name, unit }: Columns): Cells {
  const cells = cellsOf(text, separator);
  while (cells.length > count && cells.at(-1)!.trim() === "") cells.pop();
  const spilt = cells.length > count && separator === "," ? cells[densities[0].place + 1] : undefined;
  // A name in the last column may hold the separator without quotes, and a name anywhere may hold blanks.
  if (cells.length > count && (name === count - 1 || separator === " ")) {
    cells.splice(name, 0, cells.splice(name, cells.length - count + 1).join(separator));
  }
  const cell = (place = -1): string => cells[place] ?? "";
  return {
    id: cell(id),
    densities: densities.map(({ place }) => cell(place)),
    name: cell(name),
    unit: cell(unit),
    spilt,
  };
}

/** The first two cells and the rest, split by whatever follows the id. A unit may stand beside the name. */
function leadingCells(line: string): Cells {
  const text = line.replace(/^[,;|]+|[,;|\s]+$/g, "");
  const separator = /^"?[^\s,;|"]*"?\s*([,;|])/.exec(text)?.[1];
  const [id, density = "", ...rest] = separator ? splitCells(text, separator) : spacedCells(text);
  const place = rest.length > 1 ? rest.findIndex((cell) => densityUnit(cell) !== undefined) : -1;
  const [unit = ""] = place < 0 ? [] : rest.splice(place, 1);
  return { id, densities: [density], name: rest.join(separator ?? " "), unit };
}

function spacedCells(text: string): string[] {
  const [, id, density, name] = /^"?([^\s"]*)"?\s*"?([^\s"]*)"?\s*(.*)$/s.exec(text)!;
  const [, unit = "", rest] = /^(\S+\/\S+) +(.*)$/s.exec(name) ?? [];
  return [id, density, ...densityUnit(unit) ? [unit, ...splitCells(rest, "\t")] : splitCells(name, "\t")];
}
