/** Copies of whole trees, named as MGED's `clone` names them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { IDENTITY } from "../math/matrix.ts";
import type { Matrix } from "../objects/mod.ts";
import { firstFree, redirect } from "./names.ts";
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
  return db.transaction(() => {
    for (const original of originals) {
      const { type, region } = entryOf(db, original), names: string[] = [];
      for (let copy = 0; copy < copies; copy++) {
        const former = names.at(-1) ?? original, [before, number, after] = numbered(former, secondNumber);
        const nameFor = (count: number): string =>
          type === "comb" && !region
            ? `${before}${(number || 1) + count}`
            : `${before}${number + count * increment}${after}`;
        const name = nameFor(firstFree((each) => db.has(each), nameFor, 1));
        db.copy(type === "comb" ? original : former, name);
        if (type === "comb") redirect(db, name, (member) => clones.get(member)?.[copy] ?? member);
        else transformObject(db, name, step);
        names.push(name);
      }
      clones.set(original, names);
    }
    return clones;
  });
}

/** A name, split at the number that counts its copies. One with no number has a 0 at its end. */
function numbered(name: string, second: boolean): [before: string, number: number, after: string] {
  const [, before, digits, after] = (second && /^(\D*\d+\D+)(0*[1-9]\d*)(.*)$/s.exec(name)) ||
    /^(\D*)(\d*)(.*)$/s.exec(name)!;
  return [before, Number(digits), after];
}
