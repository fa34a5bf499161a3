/** The members that `joint` has moved. `_GLOBAL` lists them, so that any later process can warn of a pose, and undo it. */
import type { Database } from "../../geometry/database.ts";
import { GLOBAL } from "../../geometry/edit/names.ts";
import type { Matrix } from "../../geometry/objects/mod.ts";

/** An attribute's name is this and `parent/member`. Its value is the matrix at rest, and then the posed one. */
const PREFIX = "joint_pose:";

export type PosedArcs = Map<string, { rest: Matrix; posed: Matrix }>;

export function posedArcs(db: Database): PosedArcs {
  return new Map(
    Object.entries(db.has(GLOBAL) ? db.attributes(GLOBAL) : {}).flatMap(([key, value]) => {
      const numbers = key.startsWith(PREFIX) ? value.split(" ").map(Number) : [];
      if (numbers.length !== 32 || !numbers.every(Number.isFinite)) return [];
      return [[key.slice(PREFIX.length), { rest: numbers.slice(0, 16), posed: numbers.slice(16) }]];
    }),
  );
}

export function storePosedArcs(db: Database, arcs: PosedArcs): void {
  const changes = [
    ...Array.from(posedArcs(db).keys(), (arc) => [PREFIX + arc, null]),
    ...Array.from(arcs, ([arc, { rest, posed }]) => [PREFIX + arc, [...rest, ...posed].join(" ")]),
  ];
  if (changes.length === 0) return;
  if (!db.has(GLOBAL)) db.put(GLOBAL, { type: "attributes" });
  db.setAttributes(GLOBAL, Object.fromEntries(changes));
}
