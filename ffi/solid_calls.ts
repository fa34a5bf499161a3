// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** A type of solid. */
export type Declared = { name: string; schema: unknown; madeAs: Array<string>; typedAs: Array<string> };

/** What is known of a solid. */
export type Measured = {
  /** There are none if it is invalid, or cannot be traced. */
  measures: { volume?: number; area?: number; centroid?: [number, number, number] } | null;
  warnings: Array<string>;
};

/** What to make of some meshes. */
export type MeshEdit = "flip" | "windAlike" | "condense" | { "fuseVertices": number } | "fuseFaces" | "split" | "merge";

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

/** How far `in` has come. */
export type Typed = {
  /** What to ask for, if there is no solid yet. */
  question: string | null;
  solids: Array<WireObject>;
  unread: Array<string>;
  warnings: Array<string>;
};

export type WireObject = { "solid": unknown } | {
  "combination": { names: Array<string>; matrices: Array<[number, Array<number>]>; properties: Partial<Properties> };
} | { "bytes": { major: number; minor: number } };

/** The request and the answer of each call. */
export interface SolidCalls {
  "solid.describe": { request: [number, string, Array<number> | null, number, number]; value: string };
  "solid.editMeshes": { request: [number, Array<string>, MeshEdit]; value: [number, Array<WireObject>] };
  "solid.measure": { request: [number, string]; value: Measured };
  "solid.prototype": { request: [string, [number, number, number], number]; value: Array<WireObject> };
  "solid.typed": { request: [string, string, Array<string>, number]; value: Typed };
  "solid.types": { request: null; value: Array<Declared> };
}

export const solidCalls: Library<SolidCalls> = new Library("geometry");
