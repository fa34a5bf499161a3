/** The files that `solids`, `regions` and `idents` write. */

import { listedMembers } from "../../geometry/edit/paths.ts";
import { type RegionPlace, regionsBelow } from "../../geometry/edit/regions.ts";
import { multiply } from "../../geometry/math/matrix.ts";
import type { Session } from "../../host/session.ts";
import { describe } from "./describe.ts";
import { lines, SIGNS } from "./names.ts";

export type TableKind = "solids" | "regions" | "idents";

/** MGED's mark between the two halves of the table of idents. */
const BREAK = "* 9999999\n".repeat(5);

function heading({ db, unit }: Session, kind: TableKind, tops: string[]): string {
  return lines([
    `1 -8    Summary Table {${kind}}  (written: ${new Date().toUTCString()})`,
    `2 -7         file name    : ${db.path ?? ""}`,
    "3 -6         ",
    "4 -5         ",
    "5 -4         ",
    `6 -3         target title : ${db.title}`,
    `7 -2         target units : ${unit.name}`,
    `8 -1         objects      : ${tops.join(" ")}\n`,
  ]);
}

function regionLine({ codes: { regionId, airCode, materialId, los }, path }: RegionPlace, at: number): string {
  const codes = [regionId, airCode, materialId, los].map((code) => String(code).padStart(4));
  return ` ${String(at + 1).padEnd(4)} ${codes.join(" ")}  ${path}:\n`;
}

/** The text of a table, and what it counted. A solid has one number for each way in which it is placed. */
export function summaryTable(session: Session, kind: TableKind, tops: string[]): { text: string; counted: string } {
  const { db, unit } = session;
  const regions = regionsBelow(db, tops, { unionsOnly: kind === "idents" }), head = heading(session, kind, tops);
  if (kind === "idents") {
    const rows = regions.map((region, at) => ({ id: region.codes.regionId, line: regionLine(region, at) }));
    const halves = [rows, rows.toSorted((a, b) => a.id - b.id)].map((half) =>
      head + half.map((row) => row.line).join("") + BREAK
    );
    return { text: halves.join(""), counted: `${regions.length} Regions` };
  }
  const numbers = new Map<string, number>();
  const body = regions.map((region, at) =>
    regionLine(region, at) + listedMembers(region.combination).map(({ op = "union", name, matrix: own }) => {
      if (db.entry(name)?.type === "comb") return `   RG ${SIGNS[op]} ${name}\n`;
      const matrix = multiply(region.matrix, own), key = `${name}/${matrix}`, known = numbers.has(key);
      if (!known) numbers.set(key, numbers.size + 1);
      const line = `   ${SIGNS[op]} [${numbers.get(key)}] ${name}`;
      const isListed = kind === "solids" && !known && db.entry(name)?.major === 1;
      return isListed ? `${line}:  ${describe(db, name, unit, 1, matrix)}` : `${line}\n`;
    }).join("")
  );
  const text = `${head}${body.join("")}\n\nNumber Primitives = ${numbers.size}  Number Regions = ${regions.length}\n`;
  return { text, counted: `${numbers.size} Primitives and ${regions.length} Regions` };
}
