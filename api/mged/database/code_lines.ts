/** The table of regions' codes that `wcodes`, `rcodes` and `edcodes` share. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { codesOf, setRegionCodes } from "../../geometry/edit/combinations.ts";
import type { RegionPlace } from "../../geometry/edit/regions.ts";
import { splitCells } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { eachLine } from "./each_line.ts";
import { lines } from "./names.ts";

/** A header is passed over only if its columns are in the order of the rows. */
const HEADER = /^\D*id\D+air\D+mat\D+los\D*$/i;

export function codeLines(places: RegionPlace[]): string {
  const cell = (code: number, width: number): string => `${code} `.padEnd(width);
  return lines(
    places.map(({ path, codes: { regionId, airCode, materialId, los } }) =>
      `${cell(regionId, 7)}${cell(airCode, 4)}${cell(materialId, 4)}${cell(los, 6)}${
        path === asRead(path) ? path : quoted(path)
      }`
    ),
  );
}

/** A region on several lines takes the one that was changed. */
export function applyCodeLines(db: Database, text: string | Uint8Array, context: CommandContext): string {
  let byReading: Map<string, string[]> | undefined;
  // MGED writes no quotes, so the blanks at the end of a name are lost.
  const regionNamed = (name: string): string => {
    const alike = db.has(name)
      ? []
      : (byReading ??= Map.groupBy(db.list({ regions: true }), asRead)).get(name.replace(/[,;]+$/, "")) ?? [];
    return alike.length === 1 ? alike[0] : name;
  };
  const changes = new Map(eachLine(text, (line) => {
    if (HEADER.test(line)) return [];
    const [, ...words] = /^([^\s,;]+)[\s,;]+([^\s,;]+)[\s,;]+([^\s,;]+)[\s,;]+([^\s,;]+)[\s,;]+(.+)$/.exec(line) ?? [];
    if (words.length === 0) {
      throw new BilletError("format", "a line needs an id, an air code, a material, a los and a path");
    }
    const name = regionNamed(unquoted(words.pop()!).split("/").at(-1)!);
    const [regionId, airCode, materialId, los] = words.map((word) => parseInteger(unquoted(word), "each code"));
    const codes = { regionId, airCode, materialId, los };
    if (!db.entry(name)?.region) return context.warn(`${context.name}: ${name} is not a region`), [];
    return JSON.stringify(codes) === JSON.stringify(codesOf(db.get(name, "comb"))) ? [] : [[name, codes] as const];
  }));
  db.transaction(() => changes.forEach((codes, name) => setRegionCodes(db, name, codes)));
  return `${changes.size} ${changes.size === 1 ? "region" : "regions"} updated\n`;
}

/** What is left of a text that ends a line, once that is read. */
function asRead(text: string): string {
  return text.replaceAll(/[\u00a0\r\n]/g, " ").trimEnd();
}

function quoted(text: string): string {
  return JSON.stringify(text).replaceAll("\u00a0", "\\u00a0");
}

/** A cell as {@linkcode quoted} or a spreadsheet writes it. */
function unquoted(cell: string): string {
  try {
    return cell.startsWith('"') ? JSON.parse(cell) : cell;
  } catch {
    return splitCells(cell, ",;")[0];
  }
}
