// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

export type FacetRegion = {
  path: string;
  color: [number, number, number] | null;
  triangleCount: number;
  volumeMm3: number;
  areaMm2: number;
  traced: boolean;
};

export type FacetReport = {
  /** Each with the number of its vertices. */
  regions: Array<[FacetRegion, number]>;
  tolerance: number;
  warnings: Array<string>;
};

export type FacetRequest = {
  database: number;
  objects: Array<string>;
  scene: SceneOptions;
  options: MeshOptions;
  /** With none, the meshes come back as buffers. */
  outputs: Array<string>;
  threads: number | null;
};

/** How to mesh a model. */
export type MeshOptions = {
  /** The furthest that a triangle may be from the surface, in millimetres. */
  tolerance: number | null;
  /** The tolerance as a share of each solid's diagonal. If both are given, the finer holds. */
  relative: number | null;
  /** The most that the surface may turn from one triangle to the next, in degrees. */
  angle: number | null;
  /** Make one solid of all the regions. */
  merge: boolean;
  /** Mesh every region from its traced surface, with no booleans on meshes. */
  traced: boolean;
  /** Give a `.glb` normals for smooth shading. */
  normals: boolean;
};

/** How to treat what a model holds. */
export type SceneOptions = {
  /** Keep air regions instead of leaving them out. */
  air: boolean;
  /** Make a missing member or an invalid solid an error instead of a warning. */
  strict: boolean;
  /** Make a solid that cannot be traced a warning instead of an error. */
  skipUnsupported: boolean;
};

/** The request and the answer of each call. */
export interface FacetCalls {
  "facet.hull": { request: [number, string]; value: null };
  "facet.run": { request: FacetRequest; value: FacetReport };
}

export const facetCalls: Library<FacetCalls> = new Library("geometry");
