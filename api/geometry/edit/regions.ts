/** Finding regions and their codes. */
import type { Database } from "../database.ts";
import type { Combination } from "../database/objects.ts";
import type { Matrix } from "../objects/mod.ts";
import { codesOf, type RegionCodes } from "./combinations.ts";
import { entryOf, memberNames, subtree, walk } from "./paths.ts";

/** A region, on one path to it. */
export interface RegionPlace {
  /** Its name. */
  name: string;
  /** The path, such as `/all/wheel/tyre.r`. */
  path: string;
  /** Its codes. */
  codes: RegionCodes;
  /** The region itself. */
  combination: Combination;
  /** Where the path places it. */
  matrix: Matrix;
}

/** The first region on every path from `tops`. With `unionsOnly`, those that are subtracted or intersected are left out. */
export function regionsBelow(
  db: Database,
  tops: readonly string[],
  { unionsOnly = false }: { unionsOnly?: boolean } = {},
): RegionPlace[] {
  const places: RegionPlace[] = [];
  for (const top of tops) {
    walk(db, top, ({ name, path, op, combination, matrix }) => {
      if (unionsOnly && op !== "union") return false;
      if (!combination?.region) return true;
      places.push({ name, path: `/${path.join("/")}`, codes: codesOf(combination), combination, matrix });
      return false;
    });
  }
  return places;
}

/** The names of the first regions on the paths from `top`, once each, in the order of the tree. */
export function regionNames(db: Database, top: string): string[] {
  const isRegion = (name: string): boolean => entryOf(db, name).region;
  return subtree(db, [entryOf(db, top).name], (name) => isRegion(name) ? [] : memberNames(db, name)).filter(isRegion);
}

/** The names of the regions that have each value of a code, in the whole database or below `top`. */
export function regionsByCode(db: Database, code: keyof RegionCodes, top?: string): Map<number, string[]> {
  const below = top === undefined ? undefined : new Set(subtree(db, [entryOf(db, top).name]));
  const names = db.list({ regions: true, hidden: true }).filter((name) => below?.has(name) ?? true);
  return Map.groupBy(names, (name) => codesOf(db.get(name, "comb"))[code]);
}
