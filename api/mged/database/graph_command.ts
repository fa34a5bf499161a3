/** MGED's `graph`: the objects laid out in rows, for a script to draw. */
import type { Database } from "../../geometry/database.ts";
import { entryOf, memberNames, subtree } from "../../geometry/edit/paths.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";
import { lines } from "./names.ts";

const [HEIGHT, LETTER, GAP] = [20, 8, 40];

interface Box {
  left: number;
  top: number;
  right: number;
}

/** A box for each object, in the row below the lowest of its holders. A row is in the order of the trees. */
function layOut(db: Database): Map<string, Box> {
  const order = subtree(db, [...db.tops(), ...db.list({ primitives: true, combinations: true })]);
  const rows = new Map<string, number>(), placed = new Set<string>();
  for (const name of order.toReversed()) {
    placed.add(name);
    // A member that already has its row closes a cycle.
    for (const member of memberNames(db, name).filter((each) => !placed.has(each))) {
      rows.set(member, Math.max(rows.get(member) ?? 0, (rows.get(name) ?? 0) + 1));
    }
  }
  const filled: number[] = [];
  return new Map(order.map((name) => {
    const row = rows.get(name) ?? 0, left = filled[row] ?? 0, right = left + LETTER * (name.length + 2);
    filled[row] = right + GAP / 2;
    return [name, { left, right, top: row * (HEIGHT + GAP) }];
  }));
}

export const graphCommand: SessionCommand = command("graph what:show|positions", {
  summary: "Lays the objects out in rows, and gives a line for each: its name, its kind (1 a solid, 2 a group, 6 a " +
    "region), and the left, top, right and bottom of its box. `show` adds a line `edge` for each member, and then a " +
    "line for each of its ends.",
  differences: "The layout is Billet's own, and edges are straight.",
  run([what], _, { db }) {
    const boxes = layOut(db),
      numbers = (...values: number[]): string => values.map((value) => value.toFixed(6)).join(" ");
    const nodes = [...boxes].map(([name, { left, top, right }]) => {
      const { type, region } = entryOf(db, name);
      return `${formatList([name])} ${region ? 6 : type === "comb" ? 2 : 1} ${numbers(left, top, right, top + HEIGHT)}`;
    });
    const end = ({ left, right, top }: Box, down: number): string => numbers((left + right) / 2, top + down);
    const edges = what === "positions"
      ? []
      : [...boxes].flatMap(([name, box]) =>
        [...new Set(memberNames(db, name))].filter((member) => boxes.has(member))
          .flatMap((member) => ["edge", end(box, HEIGHT), end(boxes.get(member)!, 0)])
      );
    return lines([...nodes, ...edges]);
  },
});
