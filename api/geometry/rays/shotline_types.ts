import type { JobOptions } from "../../../ffi/library.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Hit } from "../scene/types.ts";

/** What every job on chosen rays takes. */
export interface RayJobOptions extends JobOptions {
  /** The default is one for each core. It does not change the result. */
  threads?: number;
}

/** What a job takes that needs the regions' densities. */
export interface ShotlineOptions extends RayJobOptions {
  /** A density file to use in place of the model's table. */
  densityFile?: string;
}

/** Where a model is seen from. */
export interface Viewpoint {
  /** The viewer's azimuth in degrees; the default, 0, is on +x. */
  azimuth?: number;
  /** The viewer's elevation in degrees; 0 by default. */
  elevation?: number;
  /** The point in the middle of the view; by default, the middle of the scene's extent. */
  center?: Readonly<Vec3>;
}

/** Asks for parallel rays that cover a scene. */
export interface ShotGridOptions extends Viewpoint {
  /** Millimetres from one ray to the next. */
  spacing: number;
}

/** Square cells in a plane, counted from the top left. */
export interface ViewGrid {
  /** Cells across. */
  width: number;
  /** Cells down. */
  height: number;
  /** The side of a cell in millimetres. */
  spacing: number;
  /** The middle of the grid. */
  center: Vec3;
  /** The unit vector along a row. */
  right: Vec3;
  /** The unit vector from the bottom row to the top. */
  up: Vec3;
  /** The unit vector along which the grid is seen. */
  direction: Vec3;
}

/** A region's codes and material. */
export interface ShotRegion {
  /** Its region id, or 0. */
  regionId: number;
  /** Not 0 for air. */
  airCode: number;
  /** Its key into the density table, or 0. */
  materialId: number;
  /** The name of its material, if that is known. */
  material: string | null;
  /** In g/cm³, before `los`; null if no table has it. */
  density: number | null;
  /** The percentage of it that is material. */
  los: number;
}

/** All that is known of a stretch of a ray inside one region. */
export interface ShotHit extends Hit, ShotRegion {
  /** In g/cm²: the length ahead of the ray's origin × `density` × `los` ÷ 100. Null if there is no density. */
  arealDensity: number | null;
  /** The name of the solid whose surface is at the entry. It may be a subtracted one, or another region's in an overlap. */
  solid: string;
  /** The same at the exit. */
  exitSolid: string;
  /** Which of that solid's surfaces is at the entry, in Billet's own numbering. */
  face: number;
  /** The same at the exit. */
  exitFace: number;
  /** Degrees between the ray and the normal at the entry: 0 is head-on, and 90 grazing. */
  obliquity: number;
  /** The same at the exit. */
  exitObliquity: number;
}

/** Empty space between two hits. */
export interface ShotGap {
  /** The distance to its start. */
  in: number;
  /** The distance to its end. */
  out: number;
  /** The index of the hit that follows it. */
  before: number;
}

/** A stretch of a hit that another region claims too. Air that a solid displaces is no overlap. */
export interface ShotOverlap {
  /** The index of that hit. */
  within: number;
  /** The path of the region that keeps it. */
  region: string;
  /** That region's index in `scene.regions`. */
  regionIndex: number;
  /** The path of the region that loses it. */
  other: string;
  /** That region's index. */
  otherIndex: number;
  /** The distance to its start. */
  in: number;
  /** The distance to its end. */
  out: number;
  /** The solid at the hit's entry. */
  solid: string;
  /** The solid by which the ray entered the other region. */
  otherSolid: string;
}

/** Everything along one ray, nearest first. */
export interface Shotline {
  /** Where distances are measured from. */
  origin: Vec3;
  /** A unit vector. */
  direction: Vec3;
  /** As `scene.shoot` finds them. */
  hits: ShotHit[];
  /** Between hits that do not touch. */
  gaps: ShotGap[];
  /** Within the hits. */
  overlaps: ShotOverlap[];
}

/** The overlaps of many rays. Those of ray `r` are numbered from `offsets[r]` up to `offsets[r + 1]`. */
export interface OverlapBatch {
  /** One more than there are rays. */
  offsets: Uint32Array;
  /** For each overlap, the number of the hit that it lies in. */
  hits: Uint32Array;
  /** For each overlap, the region that loses it. */
  regions: Uint32Array;
  /** For each overlap, the solid by which the ray entered that region. */
  solids: Uint32Array;
  /** For each overlap, the distances to its start and to its end. */
  distances: Float64Array;
}
