/** The commands that list and renumber all the regions of an assembly. */
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { attributeValue } from "../../geometry/edit/attributes.ts";
import { type RegionCodes, setRegionCodes } from "../../geometry/edit/combinations.ts";
import { entryOf, walk } from "../../geometry/edit/paths.ts";
import { regionNames } from "../../geometry/edit/regions.ts";
import { parseInteger } from "../numbers.ts";
import { type Options, readOptions } from "../options.ts";
import type { MgedCommand } from "../session.ts";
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

function recoding(name: string, key: keyof RegionCodes, what: string): MgedCommand {
  return {
    name,
    usage: "combination code",
    summary: `Sets the ${what} of every region at or below a combination.`,
    arity: [2, 2],
    run([top, word], _, { db }) {
      const code = parseInteger(word, `the ${what}`);
      recode(db, top, key, () => code);
    },
  };
}

/** A row under {@linkcode HEADING} for each use of a region. */
function codeRows(db: Database, top: string, skipSubtracted: boolean): string[][] {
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
function sharing(rows: string[][], flags: Options["flags"]): string[][] {
  if (!["d", "s", "m"].some((flag) => flags.has(flag))) return rows;
  const told = (row: string[], index: number): string =>
    flags.has("m") ? row.slice(0, 4).join() : flags.has("s") ? row.toSpliced(4, 1).join() : String(index);
  const groups = Map.groupBy(rows, ([id, , , air]) => id === UNSET ? `air ${air}` : id);
  return [...groups.values()].filter((group) => new Set(group.map(told)).size > 1).flat();
}

export const assemblyCommands: MgedCommand[] = [
  {
    name: "get_regions",
    usage: "object",
    summary: "Gives the regions at or below an object, once each.",
    arity: [1, 1],
    run: ([top], _, { db }) => regionNames(db, top),
  },
  {
    name: "reid",
    usage: "[-n step] combination id",
    summary: "Numbers the regions at or below a combination, counting up from an id.",
    run(args, context, { db }) {
      const { flags, operands: [top, word] } = readOptions(args, context, "n:", { least: 2, most: 2 });
      const [first, step] = [parseInteger(word, "the id"), parseInteger(flags.get("n") ?? "1", "the step")];
      const count = recode(db, top, "regionId", (index) => first + index * step);
      context.print(`Highest region_id set here: ${first + (count - 1) * step}`);
    },
  },
  recoding("remat", "materialId", "material"),
  recoding("relos", "los", "los"),
  recoding("reair", "airCode", "air code"),
  {
    name: "lc",
    usage: "[-d|-s|-m] [-r] [-z] [-0 … -6] [-f file] combination",
    summary: "Lists the codes of the regions below a combination, sorted by a column, or backward with -z. It keeps " +
      "those with a shared id (-d), and then only where the parents or codes differ (-s) or the codes do (-m). " +
      "-r leaves out subtracted regions.",
    differences: "Finding nothing is no error.",
    run(args, context, { db }) {
      const isColumn = (word: string): boolean => /^-[0-6]$/.test(word);
      const column = Number(args.findLast(isColumn)?.[1] ?? 1) - 1;
      const grammar = { least: 1, most: 1, anywhere: true };
      const { flags, operands } = readOptions(args.filter((word) => !isColumn(word)), context, "dsmrzf:", grammar);
      const rows = sharing(codeRows(db, operands[0], flags.has("r")), flags);
      const value = (row: string[]): number => parseInt(row[column]) || 0;
      if (column >= 0) rows.sort((a, b) => column < 4 ? value(a) - value(b) : byCodes(a[column], b[column]));
      const table = [HEADING, ...flags.has("z") ? rows.reverse() : rows];
      const widths = HEADING.map((_, at) => table.reduce((most, row) => Math.max(most, row[at].length), 0));
      const text = lines([
        `List length: ${rows.length}`,
        ...table.map((row) => row.map((cell, at) => cell.padEnd(widths[at])).join(" ").trimEnd()),
      ]);
      if (!flags.has("f")) return `${text}Done.`;
      writeOutput(flags.get("f")!, text, { createNew: true });
      return `Output filename: ${flags.get("f")}\nDone.`;
    },
  },
];
