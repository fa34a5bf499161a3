// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** The colour of the regions that have none of their own and whose ids lie in a range. */
export type ColorRange = {
  /** The first id. */
  low: number;
  /** The last id. */
  high: number;
  /** Red, green and blue. */
  color: [number, number, number];
};

export type Counts = {
  objects: number;
  primitives: number;
  regions: number;
  groups: number;
  types: { [key in string]: number };
};

export type DirectoryEntry = {
  name: string;
  type: string;
  region: boolean;
  hidden: boolean;
  size: number;
  major: number;
  minor: number;
};

/** Which objects to list. The four kinds add up, and none means all; the other fields narrow. */
export type Filter = {
  /** A glob that names must match. */
  pattern: string | null;
  /** Lists primitives. */
  primitives: boolean;
  /** Lists combinations, regions among them. */
  combinations: boolean;
  /** Lists regions. */
  regions: boolean;
  /** Lists binary arrays and the like. */
  nonGeometry: boolean;
  /** Lists hidden objects too. */
  hidden: boolean;
  /** Only objects that no other uses. */
  tops: boolean;
  /** Only combinations that hold themselves. */
  cyclic: boolean;
};

/** The names of some objects. */
export type Names = Array<string>;

/** A database that has just been opened. */
export type OpenedDatabase = {
  handle: number;
  readOnly: boolean;
  format: string;
  tight: boolean;
  warnings: Array<string>;
};

/** What the standard attributes say of a combination. An absent number counts as 0 when tracing. */
export type Properties = {
  /** Whether it is one piece of one material. */
  region: boolean;
  /** The region's number. */
  regionId?: number;
  /** Non-zero for air. */
  airCode?: number;
  /** The key into the density table. */
  materialId?: number;
  /** The name of a material object, or free text. */
  materialName?: string;
  /** The percentage of the volume that is material. */
  los?: number;
  /** Red, green and blue. */
  color?: [number, number, number];
  /** A Tcl list: the shader's name, then its parameters. */
  shader?: string;
  /** Whether its colour and shader override those below it. */
  inherit: boolean;
};

/** With the attribute block and the body as buffers, all that an object is. */
export type RawHead = { major: number; minor: number; hidden: boolean };

/** How to read a file of another program. */
export type ReadOptions = {
  /** The millimetres in one of its units, whatever the file says. */
  units: number | null;
  /** Goes on, with a warning, without what the reader cannot turn into a solid. */
  skipUnsupported: boolean;
};

/** What [`repair`] found. */
export type Salvage = {
  /** The number of objects in the new file, apart from `_GLOBAL`. */
  objects: number;
  /** The runs of bytes that held no whole object. */
  damaged: Array<{ start: number; end: number }>;
  /** The names that are used but were not found. */
  missing: Array<string>;
  /** What else was odd. */
  warnings: Array<string>;
};

/** Changes to what `_GLOBAL` holds. */
export type Settings = { title: string | null; units: number | null; colorTable: Array<ColorRange> | null };

export type WireObject = { "solid": unknown } | {
  "combination": { names: Array<string>; matrices: Array<[number, Array<number>]>; properties: Partial<Properties> };
} | { "bytes": { major: number; minor: number } };

/** The request and the answer of each call. */
export interface DatabaseCalls {
  "database.addMembers": { request: [number, string, Array<[number, string, Array<number> | null]>]; value: null };
  "database.attributes": { request: [number, string]; value: Array<[string, string]> };
  "database.begin": { request: number; value: null };
  "database.close": { request: number; value: null };
  "database.colorTable": { request: number; value: Array<ColorRange> };
  "database.commit": { request: number; value: null };
  "database.compact": { request: number; value: null };
  "database.configure": { request: [number, Settings]; value: null };
  "database.copy": { request: [number, string, number, string]; value: null };
  "database.counts": { request: number; value: Counts };
  "database.create": { request: [string | null, Settings, boolean, boolean]; value: OpenedDatabase };
  "database.delete": { request: [number, string]; value: null };
  "database.entries": { request: [number, Partial<Filter>]; value: Array<DirectoryEntry> };
  "database.entry": { request: [number, string]; value: DirectoryEntry | null };
  "database.flush": { request: number; value: null };
  "database.get": { request: [number, string]; value: WireObject };
  "database.getRaw": { request: [number, string]; value: RawHead };
  "database.getTcl": { request: [number, string, string | null]; value: string };
  "database.list": { request: [number, Partial<Filter>]; value: Names };
  "database.nearestName": { request: [number, string]; value: string | null };
  "database.open": { request: [string, boolean, boolean, Partial<ReadOptions>]; value: OpenedDatabase };
  "database.put": {
    request: [number, string, WireObject, Array<[string, string | null]>, boolean | null];
    value: null;
  };
  "database.putRaw": { request: [number, string, RawHead]; value: null };
  "database.putTcl": { request: [number, string, string | null, Array<string>]; value: Array<string> };
  "database.redo": { request: number; value: boolean };
  "database.references": { request: [number, string]; value: Names };
  "database.referrers": { request: [number, string]; value: Names };
  "database.rename": { request: [number, string, string]; value: null };
  "database.repair": { request: [string, string, boolean]; value: Salvage };
  "database.rollback": { request: number; value: null };
  "database.saveAs": { request: [number, string]; value: Array<string> };
  "database.setAttributes": { request: [number, string, Array<[string, string | null]>]; value: null };
  "database.setHidden": { request: [number, string, boolean]; value: null };
  "database.title": { request: number; value: string };
  "database.undo": { request: number; value: boolean };
  "database.unitTable": { request: null; value: Array<[number, Array<string>]> };
  "database.units": { request: number; value: number };
}

export const databaseCalls: Library<DatabaseCalls> = new Library("geometry");
