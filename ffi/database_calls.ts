import { Library } from "./library.ts";

/** The requests are arrays, because scripts make these calls by the hundred thousand. */
interface Call<Request, Value = null> {
  request: Request;
  value: Value;
}

type Named<Value> = Call<[handle: number, name: string], Value>;

/** A database that has just been opened. */
export interface OpenedDatabase {
  handle: number;
  readOnly: boolean;
  format: string;
  tight: boolean;
  warnings: string[];
}

/** What `_GLOBAL` holds. */
export interface Settings {
  title: string;
  units: number;
  colorTable: { low: number; high: number; color: [number, number, number] }[];
}

/** An object's line in the directory. */
export interface WireEntry {
  name: string;
  type: string;
  region: boolean;
  hidden: boolean;
  size: number;
  major: number;
  minor: number;
}

/** A combination, apart from its buffer of postfix tokens. */
export interface WireCombination {
  names: string[];
  matrices: [leaf: number, matrix: unknown][];
  properties: object;
}

/** An object, apart from its buffers; see `wire.rs`. */
export type WireObject =
  | { solid: unknown }
  | { combination: WireCombination }
  | { bytes: { major: number; minor: number } };

/** What a repair found. */
export interface WireSalvage {
  objects: number;
  damaged: { start: number; end: number }[];
  missing: string[];
  warnings: string[];
}

type AttributeChanges = [key: string, value: string | null][];
type RawHead = { major: number; minor: number; hidden: boolean };

/** The requests and answers of the calls. */
export interface DatabaseCalls {
  "database.open": Call<[path: string, readOnly: boolean, batch: boolean, options: object], OpenedDatabase>;
  "database.create": Call<[path: string | null, Partial<Settings>, overwrite: boolean, batch: boolean], OpenedDatabase>;
  "database.close": Call<number>;
  "database.flush": Call<number>;
  "database.compact": Call<number>;
  "database.begin": Call<number>;
  "database.commit": Call<number>;
  "database.rollback": Call<number>;
  "database.undo": Call<number, boolean>;
  "database.redo": Call<number, boolean>;
  "database.saveAs": Call<[handle: number, path: string], string[]>;
  /** Only the setting that is named is filled in. */
  "database.settings": Call<[handle: number, keyof Settings], Settings>;
  "database.unitName": Call<number, string | null>;
  "database.repair": Call<[damaged: string, output: string, overwrite: boolean], WireSalvage>;
  "database.configure": Call<[handle: number, Partial<Settings>]>;
  "database.counts": Call<
    number,
    Record<"objects" | "primitives" | "regions" | "groups", number> & { types: Record<string, number> }
  >;
  "database.entry": Named<WireEntry | null>;
  "database.references": Named<string[]>;
  "database.referrers": Named<string[]>;
  "database.nearestName": Named<string | null>;
  "database.attributes": Named<[key: string, value: string][]>;
  "database.get": Named<WireObject>;
  "database.getRaw": Named<RawHead>;
  "database.delete": Named<null>;
  "database.put": Call<[handle: number, name: string, WireObject, AttributeChanges, hidden: boolean | null]>;
  "database.putRaw": Call<[handle: number, name: string, RawHead]>;
  "database.addMembers": Call<[handle: number, name: string, [token: number, name: string, matrix: unknown][]]>;
  "database.setAttributes": Call<[handle: number, name: string, AttributeChanges]>;
  "database.setHidden": Call<[handle: number, name: string, hidden: boolean]>;
  "database.rename": Call<[handle: number, name: string, newName: string]>;
  "database.copy": Call<[source: number, name: string, handle: number, newName: string]>;
  "database.getTcl": Call<[handle: number, name: string, key: string | null], string>;
  "database.putTcl": Call<[handle: number, name: string, type: string | null, words: readonly string[]], string[]>;
  "database.list": Call<[handle: number, filter: object], string[]>;
  "database.entries": Call<[handle: number, filter: object], WireEntry[]>;
}

/** The calls of `libs/geometry/src/database`. */
export const databaseCalls: Library<DatabaseCalls> = new Library("geometry");
