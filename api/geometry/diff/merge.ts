/** Joining the changes of two databases. */
import { Database } from "../database.ts";
import type { DatabaseObject } from "../database/objects.ts";
import { changeAttributes, standardAttributes } from "../edit/attributes.ts";
import { GLOBAL } from "../edit/names.ts";
import { diffDatabases, type DiffOptions, type FieldDifference } from "./diff.ts";

/** What {@linkcode mergeDatabases} gives. */
export interface Merged {
  /** A database in memory, which the caller closes. */
  db: Database;
  /** The names in conflict. Each is there only as `CONFLICT(NAME).left`, `.right` and `.ancestor`; `_GLOBAL` is the left's. */
  conflicts: string[];
  /** The names that one side deleted and the other began to use. The merge refers to them, and lacks them. */
  missing: string[];
}

/**
 * Makes a database with the changes that each side made to the ancestor, field by field. With no ancestor it has the
 * objects of both, and any that differ are in conflict.
 */
export function mergeDatabases(left: Database, right: Database, options: Omit<DiffOptions, "filter"> = {}): Merged {
  using empty = Database.inMemory();
  if (empty.has(GLOBAL)) empty.delete(GLOBAL);
  const differences = diffDatabases(left, right, { tolerance: options.tolerance, ancestor: options.ancestor ?? empty });
  const db = Database.inMemory(), conflicts: string[] = [];
  const take = (from: Database, name: string, as = name): void => {
    if (from.has(name)) db.putRaw(as, from.getRaw(name));
  };
  try {
    db.transaction(() => {
      for (const { name, change, side, fields } of differences) {
        if (change === "conflict") {
          conflicts.push(name);
          take(left, name, name === GLOBAL ? name : `CONFLICT(${name}).left`);
          take(right, name, `CONFLICT(${name}).right`);
          if (options.ancestor) take(options.ancestor, name, `CONFLICT(${name}).ancestor`);
        } else {
          take(side === "right" ? right : left, name);
          if (side === "both") takeFields(db, right, name, fields.filter((field) => field.side === "right"));
        }
      }
    });
  } catch (error) {
    db.close();
    throw error;
  }
  const missing = differences.filter(({ change, side, name }) => {
    if (change !== "deleted" || side === "both") return false;
    const deleter = side === "left" ? left : right, known = new Set(deleter.referrers(name));
    return db.referrers(name).some((user) => !known.has(user));
  }).map(({ name }) => name);
  return { db, conflicts, missing };
}

function takeFields(db: Database, from: Database, name: string, fields: readonly FieldDifference[]): void {
  if (fields.length === 0) return;
  const parameters = fields.filter((field) => !field.attribute && field.name !== "hidden");
  if (parameters.length > 0) {
    const [own, theirs] = [db, from].map((each): Record<string, unknown> => ({ ...each.get(name) }));
    const changes = Object.fromEntries(parameters.map((field) => [field.name, theirs[field.name]]));
    // Only the right side has changed the parameters, if it has changed the type.
    db.put(name, ("type" in changes ? theirs : { ...own, ...changes }) as unknown as DatabaseObject);
  }
  const attributes = standardAttributes(from.attributes(name));
  for (const field of fields) {
    if (field.attribute) changeAttributes(db, name, { [field.name]: attributes[field.name] ?? null });
    else if (field.name === "hidden") db.setHidden(name, from.entry(name)!.hidden);
  }
}
