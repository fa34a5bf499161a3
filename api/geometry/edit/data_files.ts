/** The samples of a dsp, ebm or vol, which are in a binary object or in a file. */
import { dirname, resolve } from "node:path";
import { Database } from "../database.ts";
import { subtree } from "./paths.ts";

/** Where a data file is: as it is named, or else beside the database. */
export function dataFile(db: Database, name: string): string | undefined {
  return [name, resolve(dirname(db.path ?? ""), name)].find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });
}

/** A database in memory with some objects and all that they use. It has no folder, so data files get their whole paths. */
export function scratchCopy(db: Database, tops: readonly string[]): Database {
  const scratch = Database.inMemory();
  for (const name of subtree(db, tops, (each) => db.references(each))) {
    scratch.copy(name, name, { from: db });
    const { type } = db.entry(name)!;
    if (type !== "dsp" && type !== "ebm" && type !== "vol") continue;
    const solid = db.get(name, type), path = solid.source !== "object" && dataFile(db, solid.dataName);
    if (path) scratch.put(name, { ...solid, dataName: path });
  }
  return scratch;
}
