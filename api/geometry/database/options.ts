import type { JobOptions } from "../../../ffi/library.ts";
import type { DatabaseObject } from "./objects.ts";

/** How to read a mesh or CAD file. */
export interface ReadOptions extends JobOptions {
  /** The millimetres in one of its units. The default is what the file states, or else 1. */
  units?: number;
  /** Goes on, with a warning, without the parts that cannot be read as solids. */
  skipUnsupported?: boolean;
}

/** One of several files that make a model. */
export interface ModelFile {
  /** A database, or a mesh or CAD file. */
  path: string;
  /** What all of it is made of: a name in the density table, or an id. */
  material?: string | number;
  /** The names of the objects to take. The default is its only top-level object. */
  objects?: readonly string[];
  /** The millimetres in one of its units. */
  units?: number;
}

/** How to open a database. */
export interface OpenOptions extends ReadOptions {
  /** Refuses edits and takes no lock, so that it opens while another program writes the file. */
  readOnly?: boolean;
  /** Makes an empty database if there is no such file. */
  create?: boolean;
  /**
   * Writes finished transactions several times a second and on closing, instead of waiting for the disk after each.
   * A kill can then lose the last fraction of a second, though never a part of a transaction.
   */
  batch?: boolean;
}

/** What a new database starts with. */
export interface DatabaseSettings {
  /** The title. */
  title?: string;
  /** Millimetres per editing unit; 1 by default. */
  units?: number;
}

/** How to make a database file. */
export interface CreateOptions extends DatabaseSettings, Pick<OpenOptions, "batch"> {
  /** Replaces a file that is already there, which is otherwise an error. */
  overwrite?: boolean;
}

/** Attributes to set; `null` removes one. */
export type AttributeChanges = Record<string, string | null>;

/** What to store along with an object. */
export interface PutOptions {
  /** Changes to its attributes. */
  attributes?: AttributeChanges;
  /** Whether ordinary listings leave it out. */
  hidden?: boolean;
}

/** Which objects to list. The four kinds add up, and naming none lists them all; the other fields narrow. */
export interface ListOptions {
  /** A glob, such as `wheel[0-9]*.r`, that names must match. */
  pattern?: string;
  /** Lists primitives. */
  primitives?: boolean;
  /** Lists combinations, regions among them. */
  combinations?: boolean;
  /** Lists regions. */
  regions?: boolean;
  /** Lists binary arrays and objects that are only attributes. */
  nonGeometry?: boolean;
  /** Lists hidden objects too. */
  hidden?: boolean;
  /** Only objects that no other uses. */
  tops?: boolean;
  /** Only combinations that hold themselves, at any depth. */
  cyclic?: boolean;
}

/** What the directory knows of an object. */
export interface DatabaseEntry {
  /** Its name. */
  name: string;
  /** Its type. */
  type: DatabaseObject["type"];
  /** Whether it is a combination marked as a region. */
  region: boolean;
  /** Whether ordinary listings leave it out. */
  hidden: boolean;
  /** The number of bytes that it takes in a v5 file. */
  size: number;
  /** The stored major type: 1 for geometry, 2 for attributes alone, 9 for a binary array. */
  major: number;
  /** The stored minor type. */
  minor: number;
}

/** How many objects a database has. */
export interface DatabaseCounts {
  /** Of every kind. */
  objects: number;
  /** Geometry other than combinations. */
  primitives: number;
  /** Combinations that are regions. */
  regions: number;
  /** Combinations that are not. */
  groups: number;
  /** By type. */
  types: Record<string, number>;
}

/** The colour of the regions that have none of their own and whose ids lie in a range. */
export interface ColorRange {
  /** The first id. */
  low: number;
  /** The last id. */
  high: number;
  /** Red, green and blue, each from 0 to 255. */
  color: [red: number, green: number, blue: number];
}

/** An open transaction. Disposing of it before `commit` rolls it back. */
export interface Transaction extends Disposable {
  /** Keeps its changes. */
  commit(): void;
  /** Drops its changes, and those of any transaction inside it. Does nothing once it has ended. */
  rollback(): void;
}
