/** Files that give materials to parts. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { readSavedFile, savedLines, splitCells } from "../../support/saved_text.ts";
import type { PartMaterial } from "../scene/types.ts";

/** In the order in which they are tried; the last is a run of blanks. */
const SEPARATORS = ["=", "\t", ";", "|", ",", ":", " "];
const PART_HEADING = /^(parts?|components?|body|region|object|(part[ _]?)?name|pattern)$/i;
const MATERIAL_HEADING = /^materials?([ _]?(name|id))?$/i;

/**
 * Reads a file that has on each line the name of a part, or a glob, and then its material. They are split by `=`, a
 * tab, a semicolon, a comma, a colon or a blank. A header row may name the columns `part` and `material`.
 */
export function readPartMaterials(path: string): PartMaterial[] {
  const lines = savedLines(readSavedFile(path, "file of materials")).filter(({ text }) => !/^sep=.?$/i.test(text));
  const header = lines.map(({ text }) => columnsOf(text));
  const start = header.findIndex(Boolean), columns = header[start];
  const rules = lines.slice(start + 1).filter((_, index) => !header[start + 1 + index]).map(({ number, text }) => {
    const [part, material] = (columns ? inColumns(text, columns) : inOrder(text)).map((cell) => cell?.trim());
    if (part && material) return { part, material: /^\d+(\.0+)?$/.test(material) ? Number(material) : material };
    throw new BilletError("format", `${path}, line ${number}: "${text}" must be a part and then its material`);
  });
  if (rules.length === 0) throw new BilletError("format", `${path} gives no part a material`);
  return rules;
}

interface Columns {
  separator: string;
  part: number;
  material: number;
  count: number;
}

function columnsOf(text: string): Columns | undefined {
  for (const separator of SEPARATORS.slice(1, -2)) {
    const cells = splitCells(text, separator).map((cell) => cell.trim());
    const [part, material] = [PART_HEADING, MATERIAL_HEADING].map((name) => cells.findIndex((it) => name.test(it)));
    // Lines are trimmed, so an empty first cell is only there for some separators; it is in every line alike.
    if (part >= 0 && material >= 0) return { separator, part, material, count: cells.length };
  }
}

function inColumns(text: string, { separator, part, material, count }: Columns): (string | undefined)[] {
  const cells = splitCells(text, separator);
  const rest = material === count - 1 ? cells.slice(material).filter((cell) => cell.trim()) : [cells[material]];
  return [cells[part], rest.join(separator)];
}

function inOrder(text: string): string[] {
  const bare = text.replace(/\s+#.*$/, (comment) => comment.includes('"') || /[=\t;,]/.test(comment) ? comment : "");
  const unquoted = bare.replace(/"[^"]*"|\{[^{}]*\}/g, "x");
  const separator = SEPARATORS.find((each) => unquoted.includes(each)) ?? " ";
  const cells = splitCells(bare, separator).filter((cell) => cell.trim());
  return [cells[0], cells.slice(1).join(separator)];
}
