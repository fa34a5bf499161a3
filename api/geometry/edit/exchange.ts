/** Copying objects between databases. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { Database } from "../database.ts";
import { DENSITIES } from "../materials/density_table.ts";
import { firstFree, GLOBAL, redirect } from "./names.ts";
import { entryOf, subtree } from "./paths.ts";

/**
 * Copies objects, with all that they refer to unless `shallow`, into another file. A new file gets this database's
 * units; in an existing one, objects of the same names are replaced. Returns whether the file was there before.
 */
export async function keep(
  db: Database,
  file: string,
  names: readonly string[],
  { shallow = false }: { shallow?: boolean } = {},
): Promise<boolean> {
  names.forEach((name) => entryOf(db, name));
  const below = (name: string): string[] => shallow && entryOf(db, name).type === "comb" ? [] : db.references(name);
  const wanted = subtree(db, names, below).filter((name) => name !== GLOBAL);
  const existed = await Deno.stat(file).then(({ size }) => size > 0, () => false);
  const title = `Parts of: ${db.title.replace(/^Parts of: /, "")}`;
  using target = existed
    ? await Database.open(file)
    : await Database.create(file, { title, units: db.units, overwrite: true });
  target.transaction(() => {
    for (const name of wanted) {
      if (target.has(name)) target.delete(name);
      target.copy(name, name, { from: db });
    }
  });
  return existed;
}

/** How {@linkcode importObjects} names what it brings in. */
export interface ImportOptions {
  /** Goes before every name. */
  prefix?: string;
  /** Goes after every name. A number that makes a name unique then goes at the end too. */
  suffix?: string;
  /** For a name that is taken: put a number in the new name (the default), keep the old object, or replace it. */
  onClash?: "rename" | "skip" | "replace";
  /** Takes the other database's title. */
  title?: boolean;
  /** Takes the other database's units. Sizes are the same either way. */
  units?: boolean;
  /** Takes the other database's colours for region ids. */
  colorTable?: boolean;
}

/** The names in `db` that the objects of `other` would clash with. */
export function clashingNames(db: Database, other: Database, prefix = ""): string[] {
  return importable(other).map((name) => prefix + name).filter((name) => db.has(name));
}

function importable(other: Database): string[] {
  return other.list({ hidden: true }).filter((name) => name !== GLOBAL);
}

/** Copies every object of `other` into `db`. Returns, for each name that was taken, the name that its object has now. */
export function importObjects(db: Database, other: Database, options: ImportOptions = {}): Map<string, string> {
  const { prefix = "", suffix, onClash = "rename" } = options;
  if (`${prefix}${suffix ?? ""}`.includes("/")) throw new BilletError("invalid-argument", "a name cannot hold a /");
  // The density table counts only under its own name.
  const affixed = (name: string): string => name === DENSITIES && !db.has(name) ? name : prefix + name + (suffix ?? "");
  const names = new Map(importable(other).map((name) => [name, affixed(name)]));
  const wanted = new Set(names.values()), clashes = new Map<string, string>();
  for (const [name, first] of names) {
    if (!db.has(first)) continue;
    const nameFor = (count: number): string =>
      suffix === undefined
        ? `${prefix && `${prefix}_`}${count}_${name}`
        : `${prefix}${name}_${count}${suffix && `_${suffix}`}`;
    const free = onClash === "rename"
      ? nameFor(firstFree((each) => db.has(each) || wanted.has(each), nameFor, 1))
      : first;
    wanted.add(free);
    names.set(name, free);
    clashes.set(first, free);
  }
  db.transaction(() => {
    for (const [from, to] of names) {
      if (clashes.has(to) && onClash === "skip") continue;
      if (clashes.has(to)) db.delete(to);
      db.copy(from, to, { from: other });
      redirect(db, to, (name) => names.get(name) ?? affixed(name));
    }
    if (options.title) db.title = other.title;
    if (options.units) db.units = other.units;
    if (options.colorTable) db.colorTable = [...db.colorTable, ...other.colorTable];
  });
  return clashes;
}
