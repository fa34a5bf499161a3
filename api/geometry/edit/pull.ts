/** Moving placements up a tree: the reverse of pushing. */
import type { Database } from "../database.ts";
import { invert, isIdentity, multiply, sameMatrix, translation } from "../math/matrix.ts";
import { mean } from "../math/vector.ts";
import type { Matrix } from "../objects/mod.ts";
import { updateCombination, withMatrix } from "./combinations.ts";
import { type Leaf, leavesOf, mapLeaves } from "./members.ts";
import { holdersOf } from "./names.ts";
import { entryOf, subtree } from "./paths.ts";
import { transformObject } from "./transform.ts";

/**
 * Centres each solid below some combinations on the origin, and takes the matrix off the first member of each
 * combination in between, so that the placements rise to the members of `tops`. Every combination that uses a changed
 * object makes up for it, so nothing moves in `tops` or in any tree outside them. Returns the objects that were moved.
 */
export function pull(db: Database, tops: readonly string[]): string[] {
  tops.forEach((top) => db.get(top, "comb"));
  const lifted = new Map<string, Matrix>();
  return db.transaction(() => {
    // A submodel refers to its tree with no matrix that could make up for a move.
    const below = subtree(db, tops).filter((name) =>
      !tops.includes(name) && db.referrers(name).every((user) => entryOf(db, user).type === "comb")
    );
    for (const name of below) {
      const lift = placementOf(db, name, lifted);
      if (lift && !isIdentity(lift)) lifted.set(name, lift);
    }
    for (const name of new Set([...lifted.keys(), ...holdersOf(db, [...lifted.keys()])])) {
      const back = lifted.has(name) ? invert(lifted.get(name)!) : undefined;
      if (entryOf(db, name).type !== "comb") transformObject(db, name, back!);
      else {
        const place = (leaf: Leaf): Leaf => {
          const matrix = multiply(back, leaf.matrix, lifted.get(leaf.name));
          return withMatrix(leaf, isNearlyIdentity(matrix) ? undefined : matrix);
        };
        updateCombination(db, name, { members: mapLeaves(db.get(name, "comb").members, place) });
      }
    }
    return [...lifted.keys()];
  });
}

/** Whether only rounding keeps a matrix from being the identity. */
function isNearlyIdentity(matrix: Matrix): boolean {
  return sameMatrix(matrix) && [3, 7, 11].every((at) => Math.abs(matrix[at]) < 1e-9);
}

/** Where an object is, once its members have been `lifted`. A solid with no finite volume is nowhere. */
function placementOf(db: Database, name: string, lifted: ReadonlyMap<string, Matrix>): Matrix | undefined {
  const { type, major } = entryOf(db, name);
  if (type === "comb") {
    const [first] = leavesOf(db.get(name, type).members);
    return first && multiply(first.matrix, lifted.get(first.name));
  }
  if (major !== 1 || type === "submodel") return undefined;
  using scene = db.scene([name], { skipUnsupported: true });
  const shift = scene.extent && !scene.infinite ? translation(mean([scene.extent.min, scene.extent.max])) : undefined;
  return shift && !isNearlyIdentity(shift) ? shift : undefined;
}
