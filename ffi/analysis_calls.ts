// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** How close the rays are. */
export type Fineness = { "spacing": number } | { "rays": number };

export type Pass = { scene: number; fineness: Fineness; threads: number | null };

/** What one region owns once overlaps are settled. */
export type RegionMoments = {
  /** In mm³, as each of the three grids measured it. */
  volumes: [number, number, number];
  /** The middle of its volume. */
  centroid: [number, number, number];
  /** The mean over its volume of (P − centroid)(P − centroid)ᵀ, in mm². */
  spread: Array<number>;
};

/** All that two regions share. */
export type RegionOverlap = {
  /** The region that keeps the overlap, then the other. */
  regions: [number, number];
  /** The shared volume. */
  volumeMm3: number;
  /** The longest stretch of one ray that both claim, in millimetres. */
  depth: number;
  /** The middle of that stretch, which is inside both. */
  point: [number, number, number];
};

/** The request and the answer of each call. */
export interface AnalysisCalls {
  "analysis.areas": { request: [Pass, [number, number, number]]; value: Array<[number, number, number]> };
  "analysis.moments": { request: Pass; value: Array<RegionMoments> };
  "analysis.overlaps": { request: Pass; value: Array<RegionOverlap> };
}

export const analysisCalls: Library<AnalysisCalls> = new Library("geometry");
