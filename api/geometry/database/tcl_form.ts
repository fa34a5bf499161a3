/** Objects as MGED's `get`, `put` and `adjust` spell them. Lengths are millimetres. */
import { databaseCalls } from "../../../ffi/database_calls.ts";
import type { Database } from "../database.ts";
import { edit, handleOf } from "./handle.ts";

/** The type word with all keys and values, or the value of one key. */
export function getTclForm(db: Database, name: string, key?: string): string {
  return databaseCalls.call("database.getTcl", [handleOf(db), name, key ?? null]);
}

/** Makes an object under a name that is free, and returns warnings. Keys that are left out are zero. */
export function putTclForm(db: Database, name: string, type: string, words: readonly string[]): string[] {
  return edit(db, "database.putTcl", [handleOf(db), name, type, words]);
}

/** Changes the values of some keys, and returns warnings. */
export function adjustTclForm(db: Database, name: string, words: readonly string[]): string[] {
  return edit(db, "database.putTcl", [handleOf(db), name, null, words]);
}
