// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** A box. */
export type Corners = { min: [number, number, number]; max: [number, number, number] };

export type RegionRow = {
  path: string;
  regionId: number;
  airCode: number;
  materialId: number;
  los: number;
  materialName?: string;
  color?: [number, number, number];
  shader?: string;
};

/** A scene that has just been prepared. */
export type SceneFacts = {
  bounds: Corners;
  extent: Corners | null;
  infinite: boolean;
  solidCount: number;
  warnings: Array<string>;
  handle: number;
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

/** Some objects of a database: names, or paths. */
export type Tree = { database: number; objects: Array<string> };

/** One use of a solid. */
export type WireframeSolid = {
  /** Its full path. */
  path: string;
  /** Its region's colour, if that has one. */
  color?: [number, number, number];
  /** Whether it is subtracted. */
  subtracted: boolean;
  /** The index of its first line. */
  firstLine: number;
  /** How many lines it has. */
  lineCount: number;
  /** The box by which MGED frames it, if that is not the box around its lines. */
  viewBox?: { min: [number, number, number]; max: [number, number, number] };
};

/** The request and the answer of each call. */
export interface SceneCalls {
  "scene.close": { request: number; value: boolean };
  "scene.open": { request: [Tree, Partial<SceneOptions>, number | null]; value: SceneFacts };
  "scene.regions": { request: number; value: Array<RegionRow> };
  "scene.shoot": { request: [number, number | null]; value: null };
  "scene.wireframe": { request: Tree; value: [Array<WireframeSolid>, Array<string>] };
}

export const sceneCalls: Library<SceneCalls> = new Library("geometry");
