/** Naming, renaming and removing objects. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { DatabaseObject } from "../database/objects.ts";
import { leavesOf, mapLeaves } from "./members.ts";
import { entryOf, subtree, usedOutside } from "./paths.ts";

/** The object that holds a database's title, units and colour table. */
export const GLOBAL = "_GLOBAL";

function requireValidName(name: string): void {
  if (name === "" || name.includes("/")) {
    throw new BilletError("invalid-argument", `"${name}" cannot be a name: it must not be empty or hold a /`);
  }
}

/** Throws unless a new object could take this name. */
export function requireFreeName(db: Database, name: string): void {
  requireValidName(name);
  if (db.has(name)) throw new BilletError("exists", `${name} already exists`);
}

/** Adds an object, and fails if the name is taken. */
export function create(db: Database, name: string, object: DatabaseObject): void {
  requireFreeName(db, name);
  db.put(name, object);
}

/** The first number from `start` for which `nameFor` gives a name that is not `taken`. */
export function firstFree(taken: (name: string) => boolean, nameFor: (count: number) => string, start = 0): number {
  let count = start;
  while (taken(nameFor(count))) count++;
  return count;
}

/** Changes the names by which an object refers to others: members, sketches and binary data. */
export function redirect(db: Database, user: string, rename: (name: string) => string): void {
  if (db.references(user).every((name) => rename(name) === name)) return;
  const object = db.get(user);
  if (object.type === "comb") {
    object.members = mapLeaves(object.members, (leaf) => ({ ...leaf, name: rename(leaf.name) }));
  } else if ("sketch" in object) object.sketch = rename(object.sketch);
  else if ("dataName" in object) object.dataName = rename(object.dataName);
  else if ("treetop" in object) object.treetop = rename(object.treetop);
  db.put(user, object);
}

/** Renames objects together with every reference to them. A name that is only referred to may be renamed too. */
export function renameEverywhere(db: Database, renames: ReadonlyMap<string, string>): void {
  db.transaction(() => {
    const users = new Set<string>();
    for (const [from, to] of renames) {
      requireValidName(to);
      const referrers = db.referrers(from);
      if (referrers.length === 0) entryOf(db, from);
      for (const user of referrers) users.add(user);
    }
    for (const user of users) redirect(db, user, (name) => renames.get(name) ?? name);
    for (const [from, to] of renames) {
      if (!db.has(from)) continue;
      requireFreeName(db, to);
      db.rename(from, to);
    }
  });
}

/** Takes every occurrence of `names` out of a combination, and returns those that were there. */
export function removeMembers(db: Database, name: string, names: Iterable<string>): string[] {
  const combination = db.get(name, "comb"), unwanted = names instanceof Set ? names : new Set(names);
  const found = new Set(leavesOf(combination.members).map((leaf) => leaf.name).filter((each) => unwanted.has(each)));
  const members = mapLeaves(combination.members, (leaf) => unwanted.has(leaf.name) ? undefined : leaf);
  if (found.size > 0) db.put(name, { ...combination, members });
  return [...found];
}

/** The combinations that have any of `names` as a member. */
export function holdersOf(db: Database, names: readonly string[]): string[] {
  return [...new Set(names.flatMap((name) => db.referrers(name)))].filter((user) => entryOf(db, user).type === "comb");
}

/** Takes `names` out of every combination, and returns each removal as `combination/member`. */
export function removeReferences(db: Database, names: readonly string[]): string[] {
  const unwanted = new Set(names);
  return db.transaction(() =>
    holdersOf(db, names).flatMap((holder) => removeMembers(db, holder, unwanted).map((name) => `${holder}/${name}`))
  );
}

/** The objects at or below `tops` that nothing else uses, members before the combinations that hold them. */
export function privateTree(db: Database, tops: readonly string[]): string[] {
  const all = subtree(db, tops), shared = usedOutside(db, all);
  return all.filter((name) => !shared.has(name));
}

/** Deletes objects in one transaction. References to them stay. */
export function removeAll(db: Database, names: Iterable<string>): void {
  db.transaction(() => {
    for (const name of new Set(names)) db.delete(name);
  });
}
