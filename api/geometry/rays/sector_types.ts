import type { Vec3 } from "../objects/vectors.ts";
import type { ShotlineOptions } from "./shotline_types.ts";

/** The dose at the middle of solid aluminium spheres of several radii, from radiation that comes from all sides. */
export interface DoseTable {
  /** The radii as areal densities, in g/cm². */
  depths: ArrayLike<number>;
  /** The dose for each, in any unit. */
  doses: ArrayLike<number>;
  /** What the doses are, such as `Total (rad)`. */
  label?: string;
}

/** What `scene.sector` takes. */
export interface SectorOptions extends ShotlineOptions {
  /** From each point; 10,000 by default. It is rounded up to a multiple of 16. */
  rays?: number;
  /** Chooses other directions; 0 by default. */
  seed?: number;
  /** How many of the weakest directions, and of the regions that shield most, to list; 5 by default. */
  top?: number;
  /** A table of dose against depth, or the name of a file that holds one. */
  doseDepth?: DoseTable | string;
  /** The unit of that file's depths if its header has none: `g/cm2`, or a length of aluminium such as `mm` or `mil`. */
  depthUnit?: string;
  /** Which of that file's columns holds the dose: a part of its heading, or its number from 1. */
  doseColumn?: string | number;
  /** Gives the table's first dose to rays that meet less than its first depth. By default they are an error. */
  clamp?: boolean;
  /** Adds `directions` and `arealDensities` to the report. */
  keepRays?: boolean;
}

/** How some depth is spread over all directions. */
export interface DepthSpread {
  /** The mean. */
  mean: number;
  /** One standard error of the mean. */
  error: number;
  /** The least that a ray met. */
  min: number;
  /** The greatest. */
  max: number;
  /** By the percentages 1, 5, 10, 25, 50, 75, 90, 95 and 99: that share of the directions has no more. */
  percentiles: Record<string, number>;
}

/** The directions whose areal density is above `from` and no more than `to`. There are five bins to a decade. */
export interface DepthBin {
  /** In g/cm². */
  from: number;
  /** In g/cm². */
  to: number;
  /** Their share of all directions. */
  share: number;
}

/** A direction with little shielding. Those of one point are at least 15° apart. */
export interface WeakDirection {
  /** A unit vector, away from the point. */
  direction: Vec3;
  /** Its azimuth in degrees. */
  azimuth: number;
  /** Its elevation in degrees. */
  elevation: number;
  /** In g/cm². */
  arealDensity: number;
  /** The millimetres of aluminium that have that areal density. */
  aluminium: number;
  /** The paths of the regions that it crosses, nearest first. */
  regions: string[];
}

/** What one region adds to the shielding of a point. */
export interface RegionShielding {
  /** Its full path. */
  path: string;
  /** What it adds to the mean areal density, in g/cm²; null if it has no density. */
  arealDensity: number | null;
  /** The share of all directions that cross it. */
  cover: number;
}

/** The dose at a point, in the unit of the table. */
export interface PointDose {
  /** The mean over all directions. */
  value: number;
  /** One standard error, from the sampling of directions alone. */
  error: number;
  /** The share of the directions with less than the table's first depth. They take its first dose. */
  belowTable: number;
  /** The share with more than its last depth. They take its last dose. */
  beyondTable: number;
}

/** The shielding around one point. */
export interface PointShielding {
  /** In millimetres. */
  point: Vec3;
  /** The path of the region that holds it, which shields it too; null if there is none. */
  inside: string | null;
  /** In g/cm². */
  arealDensity: DepthSpread;
  /** The same in millimetres of aluminium, of 2.7 g/cm³. */
  aluminium: DepthSpread;
  /** The share of the directions that have no areal density at all. */
  open: number;
  /** The other directions. */
  histogram: DepthBin[];
  /** The share of the directions that cross a region with no density, which counts as empty. */
  withoutDensity: number;
  /** The share that cross overlapping regions. */
  overlapping: number;
  /** The thinnest first. */
  weakest: WeakDirection[];
  /** Those that add the most first. */
  regions: RegionShielding[];
  /** Null without a table. */
  dose: PointDose | null;
}

/** What `scene.sector` gives. */
export interface SectorReport {
  /** How many rays left each point. */
  rays: number;
  /** What the doses are, as the table says; null if it does not. */
  doseLabel: string | null;
  /** In the order given. */
  points: PointShielding[];
  /** Regions that count as empty, overlaps, points inside material, and depths outside the table. */
  warnings: string[];
  /** With `keepRays`: x, y and z of each direction. They are the same for every point, and have equal weights. */
  directions?: Float64Array;
  /** With `keepRays`: the g/cm² along each direction, point by point. */
  arealDensities?: Float64Array;
}

/** What `scene.skyMap` takes. */
export interface SkyMapOptions extends ShotlineOptions {
  /** Pixels around the horizon; 720 by default. There are half as many from pole to pole. */
  width?: number;
}
