/** The planes of a graded grid, as users write them down. */
import { BilletError, invalid, messageOf } from "../../../ffi/billet_error.ts";
import { readSavedFile, savedLines } from "../../support/saved_text.ts";

const MAX_BYTES = 2 ** 24;
const AXES = ["x", "y", "z"];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LABEL = /^\W*([xyz])(?![a-z])[^\d,;\t+.-]*(?:[,;\t]|\s|$|(?=[\d+.-]))/i;

/**
 * Reads a file of planes in millimetres: JSON with three lists; a line for each axis, which may start with its letter and
 * then go on over more lines; or a column for each under the headings x, y and z.
 */
export function readEdges(path: string): number[][] {
  const bytes = readSavedFile(path, "file of edges");
  if (bytes.length > MAX_BYTES) throw new BilletError("limit", `${path}: a file of edges has at most 16 MiB`);
  try {
    return parseEdges(savedLines(bytes).map(({ text }) => text.replace(/(^|\s)#.*/, "")));
  } catch (cause) {
    throw new BilletError("invalid-argument", `${path}: ${messageOf(cause)}`, { cause });
  }
}

function parseEdges(lines: string[]): number[][] {
  if (/^[[{]/.test(lines[0] ?? "") && !/^\[[^[]*\]$/.test(lines[0])) {
    const value = JSON.parse(lines.join("\n"));
    return Array.isArray(value) ? value : AXES.map((axis) => value[axis] ?? value[axis.toUpperCase()]);
  }
  // A comma is a decimal comma wherever something else splits the numbers.
  const separator = [";", "\t", "|"].find((mark) => lines.some((line) => line.includes(mark)));
  const cells = (line: string): string[] =>
    line.replace(/[[\]"]/g, "").trim().split(separator ?? /\s*,\s*|\s+/).map((cell) => cell.trim());
  const headings = cells(lines[0] ?? "").filter(Boolean).map(axisOf);
  if (headings.length === 3 && headings.every((axis) => axis >= 0)) return columns(headings, lines.slice(1).map(cells));
  if (!separator && lines.some((line) => /\d,\d/.test(line) && /\d\s+[\d+-]/.test(line))) {
    throw invalid("its numbers are split by both commas and blanks; use one of them, and a point for decimals");
  }
  const edges: number[][] = [[], [], []];
  const labelled = axisOf(lines[0] ?? "") >= 0;
  if (!labelled && lines.length !== 3) {
    throw invalid(`it needs three lines, or the letters x, y and z, but it has ${lines.length} lines`);
  }
  let axis = -1;
  for (const line of lines) {
    const named = labelled ? axisOf(line) : axis + 1;
    if (named >= 0 && edges[named].length > 0) throw invalid(`it gives ${AXES[named]} twice`);
    if (named >= 0) axis = named;
    for (const cell of cells(labelled ? line.replace(LABEL, "") : line)) if (cell) edges[axis].push(numberOf(cell));
  }
  return edges;
}

function axisOf(text: string): number {
  const [label, letter = ""] = LABEL.exec(text) ?? [];
  const unit = /[([]\s*([^)\]\s]+)\s*[)\]]|[_/ ](cm|m|um|µm|in|inch|ft)\b/i.exec(label ?? "");
  if (unit && unit[1]?.toLowerCase() !== "mm") throw invalid(`edges are in mm, not ${unit[1] ?? unit[2]}`);
  return AXES.indexOf(letter.toLowerCase());
}

/** Columns may end at different rows. Only separators that keep empty cells can tell which has ended. */
function columns(axes: number[], rows: string[][]): number[][] {
  const edges: number[][] = [[], [], []];
  for (const row of rows) {
    if (row.length < 3 || row.slice(3).some(Boolean)) throw invalid(`each row needs three cells, not "${row.join(" ")}"`);
    row.forEach((cell, column) => cell && edges[axes[column]].push(numberOf(cell)));
  }
  return edges;
}

function numberOf(cell: string): number {
  const text = cell.replace(",", ".").replace("−", "-");
  if (!NUMBER.test(text)) throw invalid(`"${cell.slice(0, 40)}" is not a number`);
  return Number(text);
}
