import { Database } from "../../geometry/database.ts";
import { subtree } from "../../geometry/edit/paths.ts";
import type { SolidObject } from "../../geometry/objects/mod.ts";

/** A database in memory with one solid and what that refers to in `db`, for calls that take only stored objects. */
export function scratchWith(db: Database, name: string, solid: SolidObject): Database {
  const scratch = Database.inMemory();
  try {
    scratch.put(name, solid);
    for (const needed of subtree(db, scratch.references(name), (each) => db.references(each))) {
      if (needed !== name) scratch.copy(needed, needed, { from: db });
    }
    return scratch;
  } catch (error) {
    scratch.close();
    throw error;
  }
}
