/** The geometry library's calls that measure scenes. Each makes one pass, with three grids of rays. */
import { Library } from "./library.ts";

type Triple = [number, number, number];

/** How close the rays are: millimetres apart, or so many across the scene's diagonal. */
export type Fineness = { spacing: number } | { rays: number };

export interface Pass {
  scene: number;
  fineness: Fineness;
  threads?: number;
}

export interface RegionMoments {
  /** By each grid. */
  volumes: Triple;
  centroid: Triple;
  /** The mean of (P − centroid)(P − centroid)ᵀ, as nine numbers. */
  spread: number[];
}

interface AnalysisCalls {
  "analysis.moments": { request: Pass; value: RegionMoments[] };
  "analysis.overlaps": {
    request: Pass;
    value: { regions: [number, number]; volumeMm3: number; depth: number; point: Triple }[];
  };
  /** For each region, its exposed area by each grid. */
  "analysis.areas": { request: Pass & { direction: Triple }; value: Triple[] };
}

export const analysisCalls: Library<AnalysisCalls> = new Library("geometry");
