/** Following combinations downward. Nothing here recurses, so depth is no limit. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { Combination } from "../database/objects.ts";
import type { DatabaseEntry } from "../database/options.ts";
import { IDENTITY, multiply } from "../math/matrix.ts";
import type { Matrix } from "../objects/mod.ts";
import { flatMembers, type Leaf, leavesOf, type Operator } from "./members.ts";

/** The most names that all the paths of one walk may hold together. */
const MOST_PATH_NAMES = 10_000_000;

/** The names along a path such as `/all/wheel/tyre.r`. */
export function splitPath(path: string): string[] {
  const names = path.split("/").filter(Boolean);
  if (names.length === 0) throw new BilletError("invalid-argument", `"${path}" names no object`);
  return names;
}

/** What the directory knows of an object that must exist. */
export function entryOf(db: Database, name: string): DatabaseEntry {
  const entry = db.entry(name);
  if (entry) return entry;
  const nearest = db.nearestName(name);
  throw new BilletError("not-found", `there is no object named ${name}${nearest ? `; did you mean ${nearest}?` : ""}`);
}

/** The object of this name, if there is one and it is a combination. */
export function combinationNamed(db: Database, name: string): Combination | undefined {
  return db.entry(name)?.type === "comb" ? db.get(name, "comb") : undefined;
}

/** What the directory knows of an object or of the end of a path, if there is such an object or path. */
export function entryAt(db: Database, path: string): DatabaseEntry | undefined {
  const names = path.split("/").filter(Boolean);
  const linked = names.every((name, at) => at === 0 || memberNames(db, names[at - 1]).includes(name));
  return db.entry(path) ?? (linked && path.includes("/") ? db.entry(names.at(-1) ?? "") : undefined);
}

/** Where the end of a path is placed. A member that occurs twice is taken where it first occurs. */
export function pathMatrix(db: Database, path: string): Matrix {
  const names = splitPath(path);
  entryOf(db, names[0]);
  return names.slice(1).reduce((matrix, name, at) => multiply(matrix, firstLeaf(db, names[at], name).matrix), IDENTITY);
}

/** The first member of `parent` with this name. */
export function firstLeaf(db: Database, parent: string, name: string): Leaf {
  const leaf = leavesOf(db.get(parent, "comb").members).find((each) => each.name === name);
  if (!leaf) throw new BilletError("not-found", `${name} is not a member of ${parent}`);
  return leaf;
}

/** The names of the members of an object, which has none unless it is a combination. */
export function memberNames(db: Database, name: string): string[] {
  return db.entry(name)?.type === "comb" ? db.references(name) : [];
}

/** Every object that exists at or below `tops`, once each, members before the combinations that hold them. */
export function subtree(
  db: Database,
  tops: readonly string[],
  below: (name: string) => readonly string[] = (name) => memberNames(db, name),
): string[] {
  const seen = new Set<string>(), order: string[] = [];
  const stack = [{ name: "", rest: tops.values() }];
  while (stack.length > 0) {
    const { done, value: name } = stack.at(-1)!.rest.next();
    if (done) order.push(stack.pop()!.name);
    else if (!seen.has(name) && db.has(name)) {
      seen.add(name);
      stack.push({ name, rest: below(name).values() });
    }
  }
  return order.slice(0, -1);
}

/** Those of `names` that something outside them uses, and all that is below those. */
export function usedOutside(db: Database, names: readonly string[], except: readonly string[] = []): Set<string> {
  const inside = new Set(names), excepted = new Set(except);
  const shared = names.filter((name) => !excepted.has(name) && db.referrers(name).some((user) => !inside.has(user)));
  return new Set(subtree(db, shared));
}

/** One place that {@linkcode walk} comes to. */
export interface Visit {
  /** The names from the top down to this object. The array is reused, so copy it to keep it. */
  readonly path: readonly string[];
  /** The last of them. */
  readonly name: string;
  /** How it is joined into the combination above. */
  readonly op: Operator;
  /** Its own matrix in that combination. */
  readonly memberMatrix: Matrix | undefined;
  /** Where the whole path places it. */
  readonly matrix: Matrix;
  /** Whether there is such an object. */
  readonly exists: boolean;
  /** The object, if it is a combination. */
  readonly combination: Combination | undefined;
}

/** The members as MGED lists them: with parentheses multiplied out, where that can be done. */
export function listedMembers({ members }: Combination): Leaf[] {
  return flatMembers(members) ?? leavesOf(members);
}

/**
 * Calls `visit` for every path from `top`, depth first, going below a combination unless it returns false. A
 * combination is not followed inside itself. Fails with code `limit` once the paths hold ten million names in all.
 */
export function walk(db: Database, top: string, visit: (place: Visit) => boolean | void): void {
  const known = new Map<string, { exists: boolean; combination?: Combination; leaves: Leaf[] }>();
  const lookUp = (name: string): { exists: boolean; combination?: Combination; leaves: Leaf[] } => {
    const combination = combinationNamed(db, name);
    const found = { exists: db.has(name), combination, leaves: combination ? listedMembers(combination) : [] };
    known.set(name, found);
    return found;
  };
  const path: string[] = [], open = new Set<string>();
  const stack = [{ matrix: IDENTITY, rest: [{ name: top } as Leaf].values() }];
  for (let names = 0; stack.length > 0;) {
    const { done, value: leaf } = stack.at(-1)!.rest.next();
    if (done) {
      stack.pop();
      open.delete(path.pop()!);
      continue;
    }
    const { name, op = "union" } = leaf, { exists, combination, leaves } = known.get(name) ?? lookUp(name);
    names += path.push(name);
    if (names > MOST_PATH_NAMES) {
      throw new BilletError(
        "limit",
        `the paths below ${top} hold over ${MOST_PATH_NAMES} names; use search, or start lower`,
      );
    }
    const matrix = multiply(stack.at(-1)!.matrix, leaf.matrix);
    const descend = visit({ path, name, op, memberMatrix: leaf.matrix, matrix, exists, combination }) !== false;
    if (descend && combination && !open.has(name)) {
      open.add(name);
      stack.push({ matrix, rest: leaves.values() });
    } else path.pop();
  }
}

/** A solid, on one path to it. */
export interface SolidPlace {
  /** Its name. */
  name: string;
  /** The path, such as `/all/wheel/tyre.r/tyre.s`. */
  path: string;
  /** Where the path places it. */
  matrix: Matrix;
}

/** Every path to a solid that starts with the path `start`. */
export function solidPaths(db: Database, start: string): SolidPlace[] {
  const wanted = splitPath(start), places: SolidPlace[] = [];
  pathMatrix(db, start);
  walk(db, wanted[0], ({ path, name, matrix, exists, combination }) => {
    if (path.length <= wanted.length && name !== wanted[path.length - 1]) return false;
    if (exists && !combination) places.push({ name, path: `/${path.join("/")}`, matrix });
  });
  return places;
}
