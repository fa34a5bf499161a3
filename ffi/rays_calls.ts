// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** The mean over all directions. */
export type Dose = {
  value: number;
  /** One standard error. */
  error: number;
  /** The share of the rays that meet less than the table's first depth, and take its first dose. */
  belowTable: number;
  /** The share that meet more than its last depth, and take its last dose. */
  beyondTable: number;
};

/** How many rays cross something that makes their sums doubtful, or what share of them. */
export type Doubts = {
  /** A region with no weight. */
  unweighed: number;
  /** An overlap. */
  disputed: number;
  /** A surface with no thickness. */
  sheets: number;
};

/** Some pictures of one size. */
export type Exposure = {
  views: Array<Projection>;
  width: number;
  height: number;
  /** Rays along each side of a pixel, which is their mean. */
  detail: number;
  /** For each region, what a millimetre of it adds to a ray's sum. */
  weights: Array<number | null>;
  /** Whether a ray counts as e to the power of minus its sum. */
  transmission: boolean;
};

/** Square cells in a plane, counted from the top left. */
export type Lattice = {
  corner: [number, number, number];
  /** From one column to the next. */
  across: [number, number, number];
  /** From one row to the next. */
  down: [number, number, number];
  /** The unit vector along which it is seen. */
  direction: [number, number, number];
};

/** The names of some objects. */
export type Names = Array<string>;

/** The shielding around one point. Shares are of all directions. */
export type PointShielding = {
  /** The mean depth, and its standard error. */
  mean: [number, number];
  /** The least depth and the greatest. */
  range: [number, number];
  quantiles: Array<number>;
  /** For each edge, how many rays have no more than that depth. */
  within: Array<number>;
  dose: Dose | null;
  /** Directions with their depths, the thinnest first. */
  weakest: Array<[[number, number, number], number]>;
  /** Regions with what each adds to the mean depth and the share that it covers, the largest first. */
  regions: Array<[number, number, number]>;
  doubts: Doubts;
};

/** How the pixels of one picture become rays. */
export type Projection = { "parallel": Lattice } | { "cone": [[number, number, number], Lattice] } | {
  "sky": [number, number, number];
};

/** What to work out around each point. */
export type Sectors = {
  /** The rays from each point, divided by 16. */
  packets: number;
  seed: number;
  /** For each region, what a millimetre of it adds to a ray's depth. */
  weights: Array<number | null>;
  /** Rising depths, each with its dose. */
  doseCurve: Array<[number, number]> | null;
  /** The shares of the rays whose depths are wanted. */
  quantiles: Array<number>;
  /** The depths at which the rays are to be counted. */
  edges: Array<number>;
  /** How many directions and regions to list. */
  listed: number;
};

/** The rays are those of the grid, with its columns and rows, or else those of the first buffer. */
export type Shot = { grid: [Lattice, [number, number]] | null };

/** A scene, and the threads to trace it on. */
export type Work = { scene: number; threads: number | null };

/** The request and the answer of each call. */
export interface RaysCalls {
  "rays.expose": { request: [Work, Exposure]; value: Doubts };
  "rays.fill": { request: [Work, Shot, number]; value: null };
  "rays.locate": { request: Work; value: null };
  "rays.readRows": { request: number; value: null };
  "rays.release": { request: number; value: boolean };
  "rays.sector": { request: [Work, Sectors]; value: Array<PointShielding> };
  "rays.solidNames": { request: number; value: Names };
  "rays.trace": { request: [Work, Shot]; value: [number, [number, number, number]] };
}

export const raysCalls: Library<RaysCalls> = new Library("geometry");
