/** Tables of dose against depth, as SHIELDOSE and spreadsheets give them. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { isComment, lengthFault, type SavedLine, savedLines, splitCells } from "../../support/saved_text.ts";
import type { DoseTable, SectorOptions } from "./sector_types.ts";

/** The g/cm² of a millimetre of aluminium. */
export const ALUMINIUM = 0.27;
const MAX_ROWS = 100_000;

const PER_CM2 = String.raw`(?:\s*/\s*|\s+per\s+|[\s_.·]*)cm(?:\^|\*\*)?[({]?[-−⁻]?[2²]`;
const lengthUnit = (names: string): RegExp => new RegExp(String.raw`(?<![a-zµμ/])(?:${names})(?![a-z\d²^/]|-\d)`, "i");
/** The g/cm² in each unit of depth. A length is one of aluminium. */
const DEPTH_UNITS: [RegExp, number][] = [
  [new RegExp(`(?<![a-zµμ])mg${PER_CM2}`, "i"), 1e-3],
  [new RegExp(`(?<![a-zµμ])gm?${PER_CM2}`, "i"), 1],
  [/(?<![a-z])kg[\s_/]*m\^?-?[2²]/i, 0.1],
  [lengthUnit("mm|millimet(?:er|re)s?"), ALUMINIUM],
  [lengthUnit("cm|centimet(?:er|re)s?"), 10 * ALUMINIUM],
  [lengthUnit("[uµμ]m|microns?"), 1e-3 * ALUMINIUM],
  [lengthUnit("mils?|thou"), 0.0254 * ALUMINIUM],
  [lengthUnit(String.raw`inch(?:es)?|in(?=\.?(?: al)?[)\]]?$)`), 25.4 * ALUMINIUM],
];
const DEPTH_HEADING = /depth|thick|shield|radius/i;
const NUMBER = /^[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;

function unitOf(text: string): number | undefined {
  return DEPTH_UNITS.find(([pattern]) => pattern.test(text.trim()))?.[1];
}

/** The rows of a table by rising depth; an error unless it has two, and all are usable. */
export function doseCurve({ depths, doses }: DoseTable): [number, number][] {
  if (depths?.length !== doses?.length || !(depths?.length >= 2)) {
    throw invalid("a dose table needs at least two depths, and a dose for each");
  }
  if (depths.length > MAX_ROWS) throw new BilletError("limit", `a dose table has at most ${MAX_ROWS} rows`);
  const rows = Array.from(depths, (depth, row): [number, number] => [depth, doses[row]]).sort(([a], [b]) => a - b);
  const bad = rows.flat().find((value) => !(Number.isFinite(value) && value >= 0));
  if (bad !== undefined) throw invalid(`a dose table's depths and doses must be at least 0, not ${bad}`);
  const twice = rows.find(([depth, dose], row) => depth === rows[row + 1]?.[0] && dose !== rows[row + 1][1]);
  if (twice) throw invalid(`the dose table has two doses at ${Number(twice[0].toPrecision(6))} g/cm²`);
  return rows.filter(([depth], row) => depth !== rows[row + 1]?.[0]);
}

/** Reads the bytes of a file of columns. The unit of its depths is never guessed. */
export function parseDoseTable(bytes: Uint8Array, name: string, options: SectorOptions): DoseTable {
  const fault = (text: string, line?: SavedLine): BilletError =>
    new BilletError("format", `${name}${line ? `, line ${line.number}` : ""}: ${text}`);
  const lines = savedLines(bytes, { comments: true }).filter(({ text }) => !/^[\s|:+=-]*$/.test(text));
  const long = lines.find(lengthFault);
  if (long) throw fault(lengthFault(long)!, long);
  const start = lines.findIndex((line) => !isComment(line) && isRow(line.text));
  if (start < 0) throw fault("it has no row with a depth and a dose");
  const separator = separatorOf(lines[start].text), count = cellsOf(lines[start].text, separator).length;
  const above = lines.slice(Math.max(0, start - 2), start).map(({ text }) => headingsOf(text, separator));
  // A first row with a bad cell must not pass for a title.
  const damaged = lines.slice(0, start).find((line) => {
    const cells = cellsOf(line.text, separator);
    return !isComment(line) && cells.length <= count && cells.some((cell) => NUMBER.test(cell));
  });
  if (damaged) throw fault(`"${damaged.text.slice(0, 80)}" is neither a header nor a whole row`, damaged);
  // Names may have a row of units under them.
  const header = above.slice(above.findLastIndex((cells) => cells.length !== count) + 1);
  const headings = Array.from({ length: count }, (_, column) => header.map((cells) => cells[column]).join(" ").trim());
  const [depth, unit] = depthColumn(headings, options.depthUnit, fault);
  const dose = doseColumn(headings, depth, options.doseColumn, fault);
  const titles = new Set(lines.slice(0, start).map(({ text }) => text));
  const rows = lines.slice(start).filter((line) => !isComment(line) && !titles.has(line.text)).map((line) => {
    const cells = cellsOf(line.text, separator), pair = [cells[depth], cells[dose]];
    if (cells.length === count && pair.every((cell) => NUMBER.test(cell))) return pair;
    throw fault(`want ${count} columns with a depth and a dose, not "${line.text.slice(0, 80)}"`, line);
  });
  const commas = rows.flat().filter((cell) => cell.includes(","));
  const grouped = commas.every((cell) => /^[1-9]\d{0,2},\d{3}$/.test(cell));
  if (commas.length > 0 && (grouped || rows.flat().some((cell) => cell.includes(".")))) {
    throw fault(`the comma in ${commas[0]} may mark thousands or decimals; write the numbers with points alone`);
  }
  const column = (at: number): number[] => rows.map((row) => Number(row[at].replace(",", ".").replace(/d/i, "e")));
  return { depths: column(0).map((value) => value * unit), doses: column(1), label: headings[dose] || undefined };
}

function separatorOf(text: string): string {
  return ["\t", ";", "|"].find((each) => text.includes(each)) ?? (/,[\s"]|^\S*$/.test(text) ? "," : " ");
}

/** A title may have numbers among its words, but not mostly numbers. */
function isRow(text: string): boolean {
  const cells = cellsOf(text, separatorOf(text));
  return cells.length >= 2 && 2 * cells.filter((cell) => NUMBER.test(cell)).length > cells.length;
}

/** Without the empty cells at either end. */
function cellsOf(text: string, separator: string): string[] {
  const bare = text.replace(/\s+#\s.*/, "");
  const cells = (separator === " " ? bare.split(/\s+/) : splitCells(bare, separator)).map((cell) => cell.trim());
  return cells.slice(cells.findIndex(Boolean), cells.findLastIndex(Boolean) + 1);
}

function headingsOf(text: string, separator: string): string[] {
  const bare = text.replace(/^[#%!]+\s*/, "");
  if (separator !== " " && bare.includes(separator)) return cellsOf(bare, separator);
  return /\s\s/.test(bare)
    ? bare.split(/\s{2,}/)
    : bare.match(/[^\s([]+(\s*[([][^)\]]*[)\]]+)*|[([][^)\]]*[)\]]+/g) ?? [];
}

function isDepth(heading: string): boolean {
  return !/dose|total/i.test(heading) && (unitOf(heading) !== undefined || DEPTH_HEADING.test(heading));
}

/** The column of the depths, and the g/cm² in their unit. */
function depthColumn(headings: string[], given: string | undefined, fault: (text: string) => Error): [number, number] {
  const wanted = given === undefined ? undefined : unitOf(given);
  if (given !== undefined && wanted === undefined) {
    throw invalid(`the depth's unit must be g/cm2, mg/cm2, kg/m2, mm, cm, um, mil or in, not ${given}`);
  }
  const units = headings.map((heading) => isDepth(heading) ? unitOf(heading) : undefined);
  const stated = units.findIndex((unit) => unit !== undefined && unit === (wanted ?? unit));
  if (stated >= 0) return [stated, units[stated]!];
  if (units.some(Boolean)) {
    throw fault(`its header has the depths in "${headings[units.findIndex(Boolean)]}", not ${given}`);
  }
  if (wanted !== undefined) return [Math.max(0, headings.findIndex(isDepth)), wanted];
  throw fault(
    'it does not give the unit of its depths; head them "depth (mm)" or "depth (g/cm2)", or give --depth-unit',
  );
}

function doseColumn(
  headings: string[],
  depth: number,
  given: string | number | undefined,
  fault: (text: string) => Error,
): number {
  const others = [...headings.keys()].filter((column) => column !== depth && !isDepth(headings[column]));
  const named = (text: string): number[] => {
    const [lower, wanted] = [headings.map((heading) => heading.toLowerCase()), text.toLowerCase()];
    const exact = others.filter((column) => lower[column] === wanted);
    return exact.length > 0 ? exact : others.filter((column) => lower[column].includes(wanted));
  };
  const tries = given === undefined
    ? [others, named("total"), named("dose")]
    : [typeof given === "number" ? others.filter((column) => column === given - 1) : named(given)];
  const [found] = tries.find((columns) => columns.length === 1) ?? [];
  if (found !== undefined) return found;
  const listed = others.map((column) => `${column + 1}${headings[column] && ` (${headings[column]})`}`).join(", ");
  throw fault(listed ? `choose the dose with --dose-column, from the columns ${listed}` : "it has no column of doses");
}
