/** The geometry library's calls on scenes and grids. */
import { Library } from "./library.ts";

type Triple = [number, number, number];

interface Tree {
  database: number;
  objects: readonly string[];
  air?: boolean;
  strict?: boolean;
  skipUnsupported?: boolean;
  threads?: number;
}

export interface SceneFacts {
  handle: number;
  bounds: { min: Triple; max: Triple };
  extent: { min: Triple; max: Triple } | null;
  infinite: boolean;
  solidCount: number;
  warnings: string[];
}

interface RegionRow {
  path: string;
  regionId: number;
  airCode: number;
  materialId: number;
  los: number;
}

interface WireframeRow {
  path: string;
  color?: Triple;
  subtracted: boolean;
  firstLine: number;
  lineCount: number;
}

export interface VoxelPlan {
  origin: Triple;
  size: Triple;
  shape: Triple;
  edges?: number[][];
  fields: string[];
  detail: number | "auto";
  mixtures?: number | "auto";
  threshold: number;
  materials?: number[];
  densities?: number[];
  los?: number[];
  priority?: number[];
  balance: boolean;
}

export interface MaterialTotal {
  material: number;
  volumeMm3: number;
  solidMm3: number;
  massG: number;
  materialFieldMm3: number;
  regionFieldMm3: number;
  regionFieldG: number;
}

export interface VoxelTotals {
  filled: number;
  filledMm3: number;
  volumeMm3: number;
  lost: { region: number; thickness: number; volumeMm3: number }[];
  inFields: MaterialTotal[];
  inMixtures: MaterialTotal[];
  inModel: MaterialTotal[];
}

interface SceneCalls {
  "scene.open": { request: Tree; value: SceneFacts };
  "scene.close": { request: number; value: null };
  "scene.regions": { request: number; value: RegionRow[] };
  /** Takes the rays; gives the hits of each, then each hit's region, distances, entry normal and exit normal. */
  "scene.shoot": { request: { scene: number; threads?: number }; value: null };
  /** Gives the lines. */
  "scene.wireframe": { request: Tree; value: { solids: WireframeRow[]; warnings: string[] } };
  /** Takes an array to fill for each of six fields; any may be empty. */
  "voxel.run": {
    request: {
      scene: number;
      plan: VoxelPlan;
      legends: readonly object[][];
      job?: string;
      outputs: readonly string[];
      shard?: { index: number; count: number };
      fractions?: string;
      materials?: readonly object[];
      writing: object;
      conservative?: [database: number, objects: readonly string[]];
      threads?: number;
    };
    value: VoxelTotals & {
      madeFields: boolean;
      chunks: { written: number; skipped: number } | null;
      decks: object[];
      warnings: string[];
    };
  };
  /** Takes the values. */
  "voxel.save": { request: { header: object; path: string; writing: object }; value: string[] };
  /** Gives the values. */
  "voxel.load": { request: [path: string, field: string | null]; value: object };
  "voxel.check": { request: string; value: { chunks: number; missing: string[]; damaged: string[] } };
  "voxel.digest": { request: [database: number, text: string]; value: string };
}

export const sceneCalls: Library<SceneCalls> = new Library("geometry");
