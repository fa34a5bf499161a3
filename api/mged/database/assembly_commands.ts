/** The commands that list and renumber all the regions of an assembly. */
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { attributeValue } from "../../geometry/edit/attributes.ts";
import { type RegionCodes, setRegionCodes } from "../../geometry/edit/combinations.ts";
import { entryOf, walk } from "../../geometry/edit/paths.ts";
import { regionNames } from "../../geometry/edit/regions.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { lastGiven } from "../../tcl/grammar.ts";
import { aligned } from "../../text/mod.ts";
import { byCodes, lines } from "./names.ts";

const CODE_ATTRIBUTES = ["region_id", "material_id", "los", "aircode"];
const HEADING = ["ID", "MAT", "LOS", "AIR", "REGION", "PARENT"];
const UNSET = "--";

/** Gives each region below a combination a code, and returns how many there are. */
function recode(db: Database, top: string, key: keyof RegionCodes, codeOf: (index: number) => number): number {
  db.get(top, "comb");
  const names = regionNames(db, top);
  db.transaction(() => names.forEach((name, index) => setRegionCodes(db, name, { [key]: codeOf(index) })));
  return names.length;
}

function recoding(name: string, key: keyof RegionCodes, what: string): SessionCommand {
  return command(`${name} combination:object code:integer`, {
    summary: `Sets the ${what} of every region at or below a combination.`,
    run: ([top, code], _, { db }) => void recode(db, top, key, () => code),
  });
}

/** A row under {@linkcode HEADING} for each use of a region. */
function codeRows(db: Database, top: string, skipSubtracted = false): string[][] {
  const rows: string[][] = [];
  walk(db, entryOf(db, top).name, ({ name, path, op, combination }) => {
    if (!combination?.region || (skipSubtracted && op === "subtract")) return;
    const attributes = db.attributes(name);
    rows.push([...CODE_ATTRIBUTES.map((key) => attributeValue(attributes, key) ?? UNSET), name, path.at(-2) ?? UNSET]);
  });
  // MGED lists the last first.
  return rows.reverse();
}

/** With -d, -s or -m, the rows whose id is shared: by any other, by one that differs, or by one of other codes. */
function sharing(rows: string[][], flags: { d?: true; s?: true; m?: true }): string[][] {
  if (!(flags.d || flags.s || flags.m)) return rows;
  const told = (row: string[], index: number): string =>
    flags.m ? row.slice(0, 4).join() : flags.s ? row.toSpliced(4, 1).join() : String(index);
  const groups = Map.groupBy(rows, ([id, , , air]) => id === UNSET ? `air ${air}` : id);
  return [...groups.values()].filter((group) => new Set(group.map(told)).size > 1).flat();
}

export const assemblyCommands: SessionCommand[] = [
  command("get_regions object", {
    summary: "Gives the regions at or below an object, once each.",
    run: ([top], _, { db }) => regionNames(db, top),
  }),
  command("reid [-n step:integer] combination:object id:integer", {
    summary: "Numbers the regions at or below a combination, counting up from an id.",
    run([{ n: step = 1 }, top, first], context, { db }) {
      const count = recode(db, top, "regionId", (index) => first + index * step);
      context.print(`Highest region_id set here: ${first + (count - 1) * step}`);
    },
  }),
  recoding("remat", "materialId", "material"),
  recoding("relos", "los", "los"),
  recoding("reair", "airCode", "air code"),
  command("lc [-d|-s|-m] [-r] [-z] [-0|-1|-2|-3|-4|-5|-6] [-f file] combination:object", {
    anywhere: true,
    summary: "Lists the codes of the regions below a combination, sorted by a column, or backward with -z. It keeps " +
      "those with a shared id (-d), and then only where the parents or codes differ (-s) or the codes do (-m). " +
      "-r leaves out subtracted regions.",
    differences: "Finding nothing is no error.",
    run([flags, top], _, { db }) {
      const column = Number(lastGiven(flags, ..."0123456") ?? 1) - 1;
      const rows = sharing(codeRows(db, top, flags.r), flags);
      const value = (row: string[]): number => parseInt(row[column]) || 0;
      if (column >= 0) rows.sort((a, b) => column < 4 ? value(a) - value(b) : byCodes(a[column], b[column]));
      const table = [HEADING, ...flags.z ? rows.reverse() : rows];
      const text = lines([`List length: ${rows.length}`, ...aligned(table, " ")]);
      if (flags.f === undefined) return `${text}Done.`;
      writeOutput(flags.f, text, { createNew: true });
      return `Output filename: ${flags.f}\nDone.`;
    },
  }),
];
