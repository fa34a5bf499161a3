/** Trees whose regions are meshes: the work of `facetize -r`. */
import type { Database } from "../../geometry/database.ts";
import { mapLeaves } from "../../geometry/edit/members.ts";
import { firstFree } from "../../geometry/edit/names.ts";
import { memberNames, subtree } from "../../geometry/edit/paths.ts";

/** The first of `nameFor(start)`, `nameFor(start + 1)` and so on that no object has. */
export function freeName(db: Database, nameFor: (count: number) => string, start = 0): string {
  return nameFor(firstFree((taken) => db.has(taken), nameFor, start));
}

/** `stem`, or if that is taken `stem-1`, `stem-2` and so on. */
export function freeVariant(db: Database, stem: string): string {
  return freeName(db, (count) => count === 0 ? stem : `${stem}-${count}`);
}

function isGroup(db: Database, name: string): boolean {
  const { type, region } = db.entry(name)!;
  return type === "comb" && !region;
}

function downToRegions(db: Database, tops: readonly string[]): string[] {
  return subtree(db, tops, (name) => isGroup(db, name) ? memberNames(db, name) : []);
}

/** The highest regions below some objects, and the solids above those that have an end. */
export function unitsOf(db: Database, tops: readonly string[]): string[] {
  return downToRegions(db, tops).filter((name) => !isGroup(db, name) && db.entry(name)!.type !== "half");
}

/** Changes an object, and keeps what it was under a name that ends in `_original`. */
export function replacing(db: Database, name: string, change: () => void): void {
  db.copy(name, freeVariant(db, `${name}_original`));
  change();
}

/**
 * Copies some trees, or changes them `inPlace`, so that each region holds only its mesh. `meshes` has the name of the
 * mesh of each unit; one with none stays as it is. Gives what stands for each of `tops`.
 */
export function rebuildTrees(
  db: Database,
  tops: readonly string[],
  meshes: ReadonlyMap<string, string>,
  inPlace: boolean,
): string[] {
  const renames = new Map<string, string>(), renamed = (name: string): string => renames.get(name) ?? name;
  for (const name of downToRegions(db, tops)) {
    const mesh = meshes.get(name);
    if (db.entry(name)!.type !== "comb") renames.set(name, mesh ?? name);
    else if (mesh !== undefined || isGroup(db, name)) {
      const old = db.get(name, "comb");
      const members = mesh
        ? [{ name: mesh }]
        : mapLeaves(old.members, (leaf) => ({ ...leaf, name: renamed(leaf.name) }));
      if (!inPlace) renames.set(name, freeName(db, (count) => `${name}-${count}`, 1));
      if (!inPlace) db.copy(name, renamed(name));
      const store = (): void => db.put(renamed(name), { ...old, members });
      inPlace && mesh ? replacing(db, name, store) : store();
    }
  }
  return tops.map(renamed);
}
