/** Copies of whole trees, named as MGED's `clone` names them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { IDENTITY } from "../math/matrix.ts";
import type { Matrix } from "../objects/mod.ts";
import { redirect } from "./names.ts";
import { entryOf, subtree } from "./paths.ts";
import { transformObject } from "./transform.ts";

/** The most objects that one call makes. */
const MOST_CLONES = 1_000_000;

/** How {@linkcode cloneTree} copies. */
export interface CloneOptions {
  /** How many copies to make. The default is 1. */
  copies?: number;
  /** What moves the solids of each copy from those of the one before. The matrices of members stay as they are. */
  step?: Matrix;
  /** What is added to the number in the name of a solid or region. The default is 100; a group's number rises by 1. */
  increment?: number;
  /** Counts with the second number in a name, so that `s1.c1` becomes `s1.c101`. */
  secondNumber?: boolean;
}

/** Copies an object and all below it. Returns the names of each object's copies, members before their holders. */
export function cloneTree(db: Database, top: string, options: CloneOptions = {}): Map<string, string[]> {
  const steps = cloneInSteps(db, top, options);
  for (let step = steps.next();; step = steps.next()) if (step.done) return step.value;
}

/** As {@linkcode cloneTree}, with a pause after each object. Its transaction is dropped if it is ended early. */
export function* cloneInSteps(
  db: Database,
  top: string,
  options: CloneOptions,
): Generator<void, Map<string, string[]>> {
  const { copies = 1, step = IDENTITY, increment = 100, secondNumber = false } = options;
  for (const [what, value] of Object.entries({ "number of copies": copies, increment })) {
    if (!Number.isSafeInteger(value) || value < 1) {
      throw new BilletError("invalid-argument", `the ${what} must be a whole number above 0, not ${value}`);
    }
  }
  const originals = subtree(db, [entryOf(db, top).name]), clones = new Map<string, string[]>();
  if (originals.length * copies > MOST_CLONES) {
    throw new BilletError("limit", `${copies} copies of ${top} would be over ${MOST_CLONES} objects`);
  }
  using transaction = db.begin();
  const freeName = nameFinder(db);
  for (const original of originals) {
    const { type, region } = entryOf(db, original), names: string[] = [];
    for (let copy = 0; copy < copies; copy++) {
      const former = names.at(-1) ?? original, [before, number, after] = numbered(former, secondNumber);
      const name = type === "comb" && !region
        ? freeName(before, number || 1n, "", 1n)
        : freeName(before, number, after, BigInt(increment));
      db.copy(type === "comb" ? original : former, name);
      if (type === "comb") redirect(db, name, (member) => clones.get(member)?.[copy] ?? member);
      else transformObject(db, name, step);
      names.push(name);
      yield;
    }
    clones.set(original, names);
  }
  transaction.commit();
  return clones;
}

/**
 * Makes a function that gives the first free name in a series, after the one with `number`. It remembers how far each
 * search went, since objects with neighbouring numbers would each walk the same run of taken names.
 */
function nameFinder(db: Database): (before: string, number: bigint, after: string, stride: bigint) => string {
  const leaps = new Map<string, bigint>();
  return (before, number, after, stride) => {
    const passed: string[] = [];
    for (let next = number + stride;;) {
      const name = `${before}${next}${after}`, key = `${stride} ${before.length} ${after.length} ${name}`;
      const leap = leaps.get(key);
      passed.push(key);
      if (leap === undefined && !db.has(name)) {
        for (const each of passed) leaps.set(each, next + stride);
        return name;
      }
      next = leap ?? next + stride;
    }
  };
}

/** A name, split at the number that counts its copies. One with no number has a 0 at its end. */
function numbered(name: string, second: boolean): [before: string, number: bigint, after: string] {
  const [, before, digits, after] = (second && /^(\D*\d+\D+)(0*[1-9]\d*)(.*)$/s.exec(name)) ||
    /^(\D*)(\d*)(.*)$/s.exec(name)!;
  return [before, BigInt(digits), after];
}
