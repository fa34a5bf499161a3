// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** How close the rays are. */
export type Fineness = { "spacing": number } | { "rays": number };

/** The moments of a scene. */
export type Moments = {
  /** In the order of the scene's regions. */
  regions: Array<RegionMoments>;
  /** The estimated relative error of the total volume or of the total mass, whichever is larger. */
  error: number;
  /** Millimetres between the rays through the largest region. */
  spacing: number;
};

export type Pass = { scene: number; fineness: Fineness; threads: number | null };

/** What one region owns once overlaps are settled. */
export type RegionMoments = {
  /** In mm³. */
  volume: number;
  /** The estimated error of `volume`, as a share of it. */
  error: number;
  /** The mm³ that it would have besides, had no other region won them. */
  lost: number;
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

/** With a `spacing` there is one pass. Otherwise the rays get closer until the errors are within the tolerances. */
export type Weighing = {
  scene: number;
  /** By region, in any unit. */
  densities: Array<number>;
  spacing: number | null;
  tolerance: number;
  regionTolerance: number;
  threads: number | null;
};

/** The request and the answer of each call. */
export interface AnalysisCalls {
  "analysis.areas": { request: [Pass, [number, number, number]]; value: Array<[number, number, number]> };
  "analysis.moments": { request: Weighing; value: Moments };
  "analysis.overlaps": { request: Pass; value: Array<RegionOverlap> };
}

export const analysisCalls: Library<AnalysisCalls> = new Library("geometry");
