/** Comparing two databases, by themselves or with the one that both came from. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { showable } from "../notebook/showable.ts";
import { type Field, fieldsOf, ROUNDING, sameRecord, sameValue } from "./fields.ts";

/** How {@linkcode diffDatabases} compares. */
export interface DiffOptions {
  /** The database that both came from. With it, each change has a side, and changes may conflict. */
  ancestor?: Database;
  /** How far the real numbers of a parameter may be apart and still be equal. The default is 10⁻⁸. */
  tolerance?: number;
  /** A search plan. Only the objects that match it in some database are compared. */
  filter?: string | readonly string[];
}

/** What happened to an object or a field: from left to right, or else from the ancestor on. */
export interface Change {
  /** A `conflict` is a change on each side that cannot be joined with the other. */
  change: "added" | "deleted" | "modified" | "unchanged" | "conflict";
  /** With an ancestor, which side changed. */
  side?: "left" | "right" | "both";
}

/** A parameter or an attribute that is not the same everywhere. A value is missing where the field is. */
export interface FieldDifference extends Change {
  /** The name of the attribute, or of the field as `db.get` gives it. */
  name: string;
  /** Whether it is an attribute. */
  attribute: boolean;
  /** Its value on the left, as text. A long list is given as its length. */
  left?: string;
  /** Its value on the right. */
  right?: string;
  /** Its value in the ancestor. */
  ancestor?: string;
}

/** What became of one object. */
export interface ObjectDifference extends Change {
  /** Its name. */
  name: string;
  /** Its fields that differ. */
  fields: FieldDifference[];
}

/** Compares the objects of the same name, hidden ones and `_GLOBAL` too. Gives every name, unchanged or not, in order. */
export function diffDatabases(left: Database, right: Database, options: DiffOptions = {}): ObjectDifference[] {
  const { ancestor, tolerance = ROUNDING, filter } = options, all = ancestor ? [left, right, ancestor] : [left, right];
  if (!(tolerance >= 0)) throw new BilletError("invalid-argument", `the tolerance must be 0 or more, not ${tolerance}`);
  const namesIn = (db: Database): string[] =>
    filter === undefined ? db.list({ hidden: true }) : db.search(filter, { flat: true, hidden: true });
  return showable(
    "differences",
    [...new Set(all.flatMap(namesIn))].sort().map((name): ObjectDifference =>
      isStoredAlike(all, name) ? { name, change: "unchanged", fields: [] } : compare(all, name, tolerance)
    ),
  );
}

function isStoredAlike(all: readonly Database[], name: string): boolean {
  if (!all.every((db) => db.has(name))) return false;
  const [first, ...others] = all.map((db) => db.getRaw(name));
  return others.every((other) => other.hidden === first.hidden && sameRecord(first, other));
}

function kindOf(before: unknown, after: unknown): Change["change"] {
  return !before ? "added" : after ? "modified" : "deleted";
}

function compare(all: readonly Database[], name: string, tolerance: number): ObjectDifference {
  const versions = all.map((db) => fieldsOf(db, name)), threeWay = all.length === 3;
  const same = (a?: Field, b?: Field): boolean => sameValue(a?.value, b?.value, tolerance, (a ?? b)?.name);
  const fields: FieldDifference[] = [], shapedBy = new Set<Change["side"]>();
  let listChanged = false;
  for (const key of new Set(versions.flatMap((each) => [...each.keys()]))) {
    const [left, right, old] = versions.map((each) => each.get(key)), agree = same(left, right);
    const [byLeft, byRight] = [left, right].map((field) => !same(old, field));
    if (threeWay ? !byLeft && !byRight : agree) continue;
    const { name, attribute, value } = left ?? right ?? old!;
    const side = byLeft && byRight ? "both" : byLeft ? "left" : "right";
    const change: Change = threeWay
      ? { change: side === "both" && !agree ? "conflict" : kindOf(old, byLeft ? left : right), side }
      : { change: kindOf(left, right) };
    const texts = Object.entries({ left, right, ancestor: old }).flatMap(([at, field]) =>
      field ? [[at, field.text()]] : []
    );
    fields.push({ name, attribute, ...change, ...Object.fromEntries(texts) });
    if (attribute || name === "hidden") continue;
    shapedBy.add(side);
    listChanged ||= typeof value !== "number" &&
      !(Array.isArray(value) && value.length === 3 && typeof value[0] === "number");
  }
  const [inLeft, inRight, inAncestor] = versions.map(({ size }) => size > 0);
  if (fields.length === 0) return { name, change: "unchanged", fields };
  if (!threeWay) return { name, change: kindOf(inLeft, inRight), fields };
  const sides = new Set(fields.map(({ side }) => side)), side = sides.size === 1 ? fields[0].side : "both";
  // The lists of a solid index each other, so one side's faces cannot be joined with the other's vertices.
  const clashes = fields.some(({ change }) => change === "conflict") ||
    (side === "both" && inLeft !== inRight) || (!inAncestor && sides.size > 1) ||
    (listChanged && shapedBy.has("left") && shapedBy.has("right"));
  return { name, change: clashes ? "conflict" : kindOf(inAncestor, side === "right" ? inRight : inLeft), side, fields };
}
