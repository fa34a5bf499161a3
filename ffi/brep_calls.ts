// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

export type BrepEdge = {
  curve: string;
  vertices: [number, number];
  /** Along it, from its start to its end. */
  points: Array<[number, number, number]>;
};

export type BrepFace = {
  surface: string;
  flipped: boolean;
  /** The edges of each loop, and whether it runs against each. */
  loops: Array<Array<[number, boolean]>>;
};

/** Vertices, edges and faces, which refer to each other by their indices. */
export type BrepParts = {
  vertices: Array<[number, number, number]>;
  edges: Array<BrepEdge>;
  faces: Array<BrepFace>;
  /** The edges that have a face on one side only. */
  freeEdges: Array<number>;
};

/** The request and the answer of each call. */
export interface BrepCalls {
  "brep.parts": { request: [number, string]; value: BrepParts };
  "brep.triangles": { request: [number, string, Array<number> | null, [number, number, number]]; value: null };
}

export const brepCalls: Library<BrepCalls> = new Library("geometry");
