import type { Handle } from "../../../ffi/handle.ts";
import type { Database } from "../database.ts";

/** The native side of each database, for the modules that make calls on its behalf. */
export const handles: WeakMap<Database, Handle> = new WeakMap();

/** The number by which the native library knows `db`. Throws once it is closed. */
export function handleOf(db: Database): number {
  return handles.get(db)!.id;
}
