/** MGED's `stat`. */
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import type { DatabaseEntry } from "../../geometry/database/options.ts";
import { attributeValue } from "../../geometry/edit/attributes.ts";
import { holdersOf } from "../../geometry/edit/names.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { widest } from "../../text/mod.ts";
import { byCodes, isPrimitive, lines, shortSize, typeLabel } from "./names.ts";

type Cell = string | number;

const HEADINGS = new Map(
  Object.entries({ name: "Object Name", refs: "References", flags: "Flags", type: "Type", size: "Size" }),
);

/** How often each object is a member. Each combination is read once. */
function referenceCounts(db: Database, names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const holder of holdersOf(db, names)) {
    for (const member of db.references(holder)) counts.set(member, (counts.get(member) ?? 0) + 1);
  }
  return counts;
}

/** The bits of BRL-CAD's directory. */
function flagsOf(entry: DatabaseEntry): number {
  const kind = isPrimitive(entry)
    ? 1
    : entry.type === "comb"
    ? (entry.region ? 6 : 2)
    : entry.type === "attributes"
    ? 0
    : 16;
  return kind + (entry.hidden ? 8 : 0);
}

function columnOf(db: Database, key: string, entries: readonly DatabaseEntry[]): Cell[] {
  if (key === "refs") {
    const counts = referenceCounts(db, entries.map(({ name }) => name));
    return entries.map(({ name }) => counts.get(name) ?? 0);
  }
  return entries.map((entry) => {
    const { name, size, major, minor } = entry;
    const type = entry.region ? "region" : entry.type === "attributes" ? "" : typeLabel(entry);
    const known: Record<string, Cell> = {
      name,
      size,
      type,
      uses: 0,
      flags: flagsOf(entry),
      major_type: major,
      minor_type: minor,
    };
    return Object.hasOwn(known, key)
      ? known[key]
      : attributeValue(db.attributes(name), key.replace(/^attr:/, "")) ?? "";
  });
}

function compareCells(a: Cell, b: Cell): number {
  return (a !== "" && b !== "" && Number(a) - Number(b)) || byCodes(String(a), String(b));
}

export const statCommand: SessionCommand = command(
  "stat [-r] [-F plan] [-C columns] [-S columns] [-o file] pattern:object…",
  {
    ignores: "[-v|-q|--verbosity|--quiet]",
    spellings: { "--raw": "r", "--filter": "F", "--columns": "C", "--sort-order": "S", "--output-file": "o" },
    anywhere: true,
    summary:
      "Tabulates the objects that match patterns and a search plan. The columns (-C), with commas between, are " +
      "name, uses, refs, flags, major_type, minor_type, type, size or attributes; `attr:` marks one as an attribute. " +
      "-S sorts by columns, backward after a `!`. -r gives sizes in bytes.",
    differences: "`uses` is 0, as it is in MGED when nothing is being traced.",
    run([flags, ...patterns], _, { db }) {
      const matches = patterns.flatMap((pattern) =>
        db.has(pattern) ? [db.entry(pattern)!] : db.entries({ pattern, hidden: true })
      );
      const kept = flags.F === undefined ? undefined : new Set(db.search(flags.F, { flat: true, hidden: true }));
      const entries = [...new Map(matches.map((entry) => [entry.name, entry])).values()]
        .filter(({ name }) => kept?.has(name) ?? true);
      const keysIn = (list: string): string[] => list.split(",").map((key) => key.trim()).filter(Boolean);
      const sorts = [...keysIn(flags.S ?? ""), "name"].map((key) => (
        { cells: columnOf(db, key.replace(/^!/, ""), entries), sign: key.startsWith("!") ? -1 : 1 }
      ));
      const order = [...entries.keys()].sort((a, b) =>
        sorts.reduce((found, { cells, sign }) => found || sign * compareCells(cells[a], cells[b]), 0)
      );
      const columns = keysIn(flags.C ?? "name,uses,refs,flags,type,size").map((key) => {
        const cells = columnOf(db, key, entries).map((cell) =>
          key === "size" && !flags.r ? shortSize(Number(cell)) : String(cell)
        );
        const texts = [HEADINGS.get(key) ?? key, ...order.map((at) => cells[at])];
        const width = widest(texts);
        return texts.map((text) => ` ${text.padEnd(width)} `).toSpliced(1, 0, "-".repeat(width + 2));
      });
      const table = lines((columns[0] ?? []).map((_, row) => columns.map((cells) => cells[row]).join(" ")));
      return flags.o === undefined ? table : writeOutput(flags.o, table);
    },
  },
);
