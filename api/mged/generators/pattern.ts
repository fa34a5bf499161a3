/** Copies of objects at many places, named as MGED's Build Pattern tool names them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { combine, updateCombination, withMatrix } from "../../geometry/edit/combinations.ts";
import { type Leaf, leavesOf, mapLeaves } from "../../geometry/edit/members.ts";
import { requireFreeName } from "../../geometry/edit/names.ts";
import { combinationNamed, entryOf, subtree } from "../../geometry/edit/paths.ts";
import { transformObject } from "../../geometry/edit/transform.ts";
import { multiply } from "../../geometry/math/matrix.ts";
import type { Matrix } from "../../geometry/objects/mod.ts";

export const MOST_PATTERN_OBJECTS = 1_000_000;
const MOST_LEVELS = 500;

/** One place of a pattern, with its three numbers counted from 1. */
export interface Place {
  numbers: number[];
  matrix: Matrix;
}

export interface PatternOptions {
  /** What is copied: nothing, but for a combination that places the object; all down to the regions; or all. */
  depth: "top" | "regions" | "primitives";
  /** The combination that the copies are added to. */
  group?: string;
  /** A text in the names, and what takes its place. */
  rename?: [string, string];
  /** What each copy adds to the number after `.s` or `.r` in a name. With none, the copies add 0, 1, 2 and so on. */
  increment?: number;
  /** Gives the id of each new region. */
  nextRegionId(): number;
}

export function tooManyObjects(): BilletError {
  return new BilletError("limit", `a pattern may make ${MOST_PATTERN_OBJECTS} objects`);
}

/** How many objects one copy takes. Throws if the tree holds itself or is too deep. */
function sizeOf(db: Database, top: string, depth: PatternOptions["depth"]): number {
  if (depth === "top") return 1;
  const known = new Map<string, { objects: number; levels: number }>();
  for (const name of subtree(db, [top])) {
    const combination = combinationNamed(db, name), ends = !combination || (depth === "regions" && combination.region);
    const below = (ends ? [] : leavesOf(combination.members)).filter((leaf) => db.has(leaf.name)).map((leaf) => {
      if (!known.has(leaf.name)) {
        throw new BilletError("invalid-argument", `${leaf.name} holds itself, and cannot be copied`);
      }
      return known.get(leaf.name)!;
    });
    const levels = 1 + below.reduce((most, each) => Math.max(most, each.levels), 0);
    if (levels > MOST_LEVELS) throw new BilletError("limit", `${top} is over ${MOST_LEVELS} levels deep; use -top`);
    known.set(name, { objects: below.reduce((sum, each) => sum + each.objects, 1), levels });
  }
  return known.get(top)!.objects;
}

/** Makes the copies in one transaction, with a pause after each, and returns their names. */
export function* patternInSteps(
  db: Database,
  objects: readonly string[],
  places: readonly Place[],
  { depth, group, rename, increment, nextRegionId }: PatternOptions,
): Generator<void, string[]> {
  const each = objects.reduce((sum, name) => sum + sizeOf(db, entryOf(db, name).name, depth), 0);
  if (each * places.length > MOST_PATTERN_OBJECTS) throw tooManyObjects();
  const [made, lastSuffix] = [[] as string[], new Map<string, number>()];
  const nameFor = (original: string, end = ""): string => {
    const added = BigInt(increment ? increment * (made.length + 1) : made.length);
    const renamed = rename?.[0] ? original.replace(rename[0], () => rename[1]) : original;
    const stem =
      (added ? renamed.replace(/(?<=\.[sr])(?![a-z])\d*/, (digits) => `${BigInt(digits) + added}`) : renamed) + end;
    let [name, suffix] = [stem, lastSuffix.get(stem) ?? 0];
    while (db.has(name) || name === group) name = `${stem}_${++suffix}`;
    lastSuffix.set(stem, suffix);
    requireFreeName(db, name);
    return name;
  };
  /** The member that takes the place of `leaf`, moved by `above`. */
  const copy = (leaf: Leaf, above: Matrix, isTop = false): Leaf => {
    const matrix = multiply(above, leaf.matrix), combination = db.has(leaf.name) && combinationNamed(db, leaf.name);
    if (!db.has(leaf.name) || (depth === "regions" && !combination && !isTop)) return withMatrix(leaf, matrix);
    const name = nameFor(leaf.name);
    db.copy(leaf.name, name);
    if (combination && combination.region) updateCombination(db, name, { regionId: nextRegionId() });
    if (!combination || (depth === "regions" && combination.region)) transformObject(db, name, matrix);
    else updateCombination(db, name, { members: mapLeaves(combination.members, (member) => copy(member, matrix)) });
    return withMatrix({ ...leaf, name }, undefined);
  };
  using transaction = db.begin();
  for (const { numbers, matrix } of places) {
    for (const object of objects) {
      const leaf: Leaf = { name: object };
      const name = depth === "top" ? nameFor(object, `_${numbers.join("_")}`) : copy(leaf, matrix, true).name;
      if (depth === "top") combine(db, name, [withMatrix(leaf, matrix)]);
      made.push(name);
      yield;
    }
  }
  if (group !== undefined) {
    if (!db.has(group)) requireFreeName(db, group);
    else if (subtree(db, made).includes(group)) {
      throw new BilletError("cycle", `the copies hold ${group}, so they cannot be added to it; give another -g`);
    }
    combine(db, group, made.map((name) => ({ name })));
  }
  transaction.commit();
  return made;
}
