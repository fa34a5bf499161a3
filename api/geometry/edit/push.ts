/** Moving matrices out of combinations and into the parameters of solids. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { IDENTITY, isIdentity, multiply, sameMatrix } from "../math/matrix.ts";
import type { Matrix } from "../objects/mod.ts";
import { updateCombination } from "./combinations.ts";
import { leavesOf, mapLeaves } from "./members.ts";
import { firstFree } from "./names.ts";
import { combinationNamed, entryOf, memberNames, subtree, usedOutside } from "./paths.ts";
import { transformObject } from "./transform.ts";

/** The most copies that one push makes. */
export const MOST_PUSHED_COPIES = 500_000;

/**
 * Applies the matrices below `tops` to the solids, and leaves the combinations with none. Fails, changing nothing, if
 * an object is placed in two ways. Returns the objects that were changed although something else uses them too.
 */
export function push(db: Database, tops: readonly string[]): string[] {
  tops.forEach((top) => entryOf(db, top));
  const placed = new Map(tops.map((top) => [top, IDENTITY]));
  return db.transaction(() => {
    const changed: string[] = [];
    for (const [name, matrix] of placed) {
      const combination = combinationNamed(db, name);
      const leaves = leavesOf(combination?.members ?? []);
      for (const leaf of leaves.filter((each) => db.has(each.name))) {
        const wanted = multiply(matrix, leaf.matrix);
        if (!placed.has(leaf.name)) placed.set(leaf.name, wanted);
        else if (!sameMatrix(placed.get(leaf.name), wanted)) {
          const why = `${leaf.name} is placed in two ways, one of them by ${name}`;
          throw new BilletError("invalid-geometry", `${why}; nothing was changed (xpush makes copies)`);
        }
      }
      if (!isIdentity(matrix)) changed.push(name);
      if (!combination && !isIdentity(matrix)) transformObject(db, name, matrix);
      else if (combination && leaves.some((leaf) => leaf.matrix)) {
        const members = mapLeaves(combination.members, (leaf) => ({ ...leaf, matrix: undefined }));
        updateCombination(db, name, { members });
      }
    }
    const shared = usedOutside(db, [...placed.keys()], tops);
    return changed.filter((name) => shared.has(name));
  });
}

interface Placement {
  name: string;
  matrix: Matrix;
}

/**
 * As {@linkcode push}, but an object that is placed in several ways, or used outside the tree, is copied as `NAME_01`,
 * `NAME_02` and so on. Nothing moves. Returns the names of the copies.
 */
export function pushWithCopies(db: Database, top: string): string[] {
  entryOf(db, top);
  // Walking each list backward numbers the copies in the order of the tree.
  const order = subtree(db, [top], (name) => memberNames(db, name).toReversed()),
    shared = usedOutside(db, order, [top]);
  const placements = placementsBelow(db, order);
  const copies: string[] = [];
  db.transaction(() => {
    for (const name of order) {
      const ways = [...placements.get(name)!.values()], combination = combinationNamed(db, name);
      const original = ways.find((way) => sameMatrix(way.matrix)) ?? (shared.has(name) ? undefined : ways.at(-1));
      const nameFor = (count: number): string =>
        `${name}_${String(count).padStart(String(ways.length).length + 1, "0")}`;
      let count = 0;
      for (const way of ways.filter((each) => each !== original)) {
        way.name = nameFor(count = firstFree((taken) => db.has(taken), nameFor, count + 1));
        db.copy(name, way.name);
        copies.push(way.name);
      }
      for (const way of ways) {
        if (combination) {
          const members = mapLeaves(combination.members, (leaf) => {
            const matrix = multiply(way.matrix, leaf.matrix), below = placements.get(leaf.name)?.get(keyOf(matrix));
            return { ...leaf, ...below ? { name: below.name, matrix: undefined } : { matrix } };
          });
          updateCombination(db, way.name, { members });
        } else if (!isIdentity(way.matrix)) transformObject(db, way.name, way.matrix);
      }
    }
  });
  return copies;
}

/** The different ways in which each object is placed. `order` has members before their combinations. */
function placementsBelow(db: Database, order: readonly string[]): Map<string, Map<string, Placement>> {
  const placements = new Map(order.map((name) => [name, new Map<string, Placement>()]));
  const top = order.at(-1)!, finished = new Set<string>();
  placements.get(top)!.set(keyOf(IDENTITY), { name: top, matrix: IDENTITY });
  let copies = 0;
  for (const parent of order.toReversed()) {
    finished.add(parent);
    for (const { name, matrix: own } of leavesOf(combinationNamed(db, parent)?.members ?? [])) {
      if (finished.has(name)) throw new BilletError("cycle", `${name} holds itself`);
      const ways = placements.get(name);
      if (!ways) continue;
      for (const above of placements.get(parent)!.values()) {
        const matrix = multiply(above.matrix, own), key = keyOf(matrix);
        if (ways.has(key)) continue;
        if (ways.size > 0 && ++copies > MOST_PUSHED_COPIES) {
          throw new BilletError("limit", `pushing ${top} would take over ${MOST_PUSHED_COPIES} copies`);
        }
        ways.set(key, { name, matrix });
      }
    }
  }
  return placements;
}

/** A text that is the same for matrices that differ only by rounding. */
export function keyOf(matrix: Matrix = IDENTITY): string {
  return matrix.map((value) => Math.round(value * 1e9)).join();
}
