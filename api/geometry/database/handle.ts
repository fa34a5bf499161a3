/** The native side of each database, for the modules that make calls on its behalf. */
import { type DatabaseCalls, databaseCalls } from "../../../ffi/database_calls.ts";
import type { Handle } from "../../../ffi/handle.ts";
import type { Sent } from "../../../ffi/library.ts";
import type { Database } from "../database.ts";

/** What a database that was made of several files knows of them. The maps go by the names of its objects. */
export interface Joined {
  /** They stay open, so that nothing is written over them. */
  files: Database[];
  materials: Map<string, string | number>;
  formerNames: Map<string, string>;
  formats: Map<string, string>;
}

interface Native {
  handle: Handle;
  revision: number;
  listeners: Set<() => void>;
  tight: boolean;
  joined?: Joined;
}

/** Each database's handle, and who is told of its changes. */
export const natives: WeakMap<Database, Native> = new WeakMap();

/** Whether a grid of `db` gets the model's own bounds by default, which its file's format decides. */
export function isTightByDefault(db: Database): boolean {
  return natives.get(db)!.tight;
}

/** Whether the regions of a format have material ids that somebody chose. */
export function hasOwnIds(format: string): boolean {
  return ["v5", "v4", "asc"].includes(format);
}

/** The number by which the native library knows `db`. Throws once it is closed. */
export function handleOf(db: Database): number {
  return natives.get(db)!.handle.id;
}

/** Makes a call that changes `db`. */
export function edit<Name extends keyof DatabaseCalls>(
  db: Database,
  name: Name,
  request: Sent<DatabaseCalls[Name]["request"]>,
  buffers?: readonly ArrayBufferView[],
): DatabaseCalls[Name]["value"] {
  const value = databaseCalls.call(name, request, buffers);
  const native = natives.get(db)!;
  native.revision++;
  for (const listener of native.listeners) listener();
  return value;
}
