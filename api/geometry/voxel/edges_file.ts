/** The planes of a graded grid, as users write them down. */
import { BilletError, invalid, messageOf } from "../../../ffi/billet_error.ts";
import { DECIMAL } from "../../support/decimal.ts";
import { decodeText } from "../../support/decode_text.ts";
import { readSavedFile, SMALL_MIB, splitCells } from "../../support/saved_text.ts";

const AXES = ["x", "y", "z"];
const LABEL = /^["\s]*([xyz])(?![a-z])[^\d,;\t+.-]*/i;
/** How many lines may stand above the headings of a table. */
const TITLES = 10;

/**
 * Reads a file of planes in millimetres: JSON with three lists; a line for each axis, which may start with its letter and
 * then go on over more lines; or a column for each under the headings x, y and z.
 */
export function readEdges(path: string): number[][] {
  const bytes = readSavedFile(path, "file of edges", SMALL_MIB);
  try {
    // Blanks at the ends of a line stay, since tabs there are empty cells.
    const lines = decodeText(bytes).split(/\r\n?|\n/).map((line) =>
      line.replace(/^\s*(#(?![A-Z/0]+[!?,;\t])|```).*| #.*/, "")
    );
    return parse(lines.filter((line) => /[^\s,;"]/.test(line)));
  } catch (cause) {
    throw new BilletError("invalid-argument", `${path}: ${messageOf(cause)}`, { cause });
  }
}

function parse(lines: string[]): number[][] {
  if (/^\s*[[{]/.test(lines[0] ?? "") && !/^\s*\[[^[]*\]\s*$/.test(lines[0])) {
    const value = JSON.parse(lines.join("\n"));
    return Array.isArray(value) ? value : AXES.map((axis) => value[axis] ?? value[axis.toUpperCase()]);
  }
  const separator = [";", "\t", "|", ","].find((mark) => lines.some((line) => line.includes(mark)));
  const cells = (line: string): string[] =>
    (separator && line.includes(separator) ? splitCells(line, separator) : line.trim().split(/\s+/)).map((cell) =>
      cell.replace(/^[\s[]+|[\s\]]+$/g, "")
    );
  const placesOf = (line: string): number[] =>
    AXES.map((_, axis) => cells(line).findIndex((cell) => axisOf(cell) === axis));
  const headings = lines.slice(0, TITLES).findIndex((line) => !placesOf(line).includes(-1));
  const words = headings < 0
    ? rows(lines, cells)
    : columns(placesOf(lines[headings]), lines.slice(headings).map(cells));
  const [comma, point] = [",", "."].map((mark) => words.flat().find((word) => word.includes(mark)));
  if (comma && (point || separator === ",")) {
    throw invalid(`the comma in ${comma} may be a decimal or split thousands; write every number with a decimal point`);
  }
  return words.map((planes) => planes.map(numberOf));
}

function axisOf(text: string): number {
  const [label = "", letter = ""] = LABEL.exec(text) ?? [];
  const unit = /[^a-z](cm|m|um|µm|nm|in|inch|inches|ft)\b/i.exec(label);
  if (unit) throw invalid(`edges are in mm, not ${unit[1]}`);
  return AXES.indexOf(letter.toLowerCase());
}

function rows(lines: string[], cells: (line: string) => string[]): string[][] {
  const words: string[][] = [[], [], []];
  const labelled = axisOf(lines[0] ?? "") >= 0;
  if (!labelled && lines.length !== 3) {
    throw invalid(`it needs three lines, or the letters x, y and z, but it has ${lines.length} lines`);
  }
  let axis = -1;
  for (const line of lines) {
    const named = labelled ? axisOf(line) : axis + 1;
    if (named >= 0 && words[named].length > 0) throw invalid(`it gives ${AXES[named]} twice`);
    if (named >= 0) axis = named;
    for (const cell of cells(labelled ? line.replace(LABEL, "") : line)) if (cell) words[axis].push(cell);
  }
  return words;
}

/** Columns may end at different rows. Only separators that keep empty cells can tell which has ended. */
function columns(places: number[], [headings, ...table]: string[][]): string[][] {
  const uneven = table.find((row) => row.length <= Math.max(...places) || row.slice(headings.length).some(Boolean));
  if (uneven) throw invalid(`each row needs ${headings.length} cells, even if empty, not "${uneven.join(" ")}"`);
  return places.map((place, axis) => {
    const column = table.map((row) => row[place]);
    const filled = column.slice(0, column.findLastIndex(Boolean) + 1);
    if (filled.includes("")) throw invalid(`the column ${AXES[axis]} has an empty cell above a number`);
    return filled;
  });
}

function numberOf(word: string): number {
  const text = word.replace(",", ".").replace("−", "-");
  if (DECIMAL.test(text)) return Number(text);
  const advice = /\d\s+[\d+-]/.test(word) ? "; split numbers by commas or by blanks, not both" : "";
  throw invalid(`"${word.slice(0, 40)}" is not a number${advice}`);
}
