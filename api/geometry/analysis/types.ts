import type { JobOptions } from "../../../ffi/library.ts";
import type { Vec3 } from "../objects/vectors.ts";

/** What every measure of a scene takes. With each finer pass, progress starts again or its total grows. */
export interface MeasureOptions extends JobOptions {
  /** Makes one pass with rays this many millimetres apart, instead of choosing how fine to go. */
  spacing?: number;
  /** The default is one for each core. It does not change the result. */
  threads?: number;
}

/** What a measure that refines itself takes. */
export interface RefinedOptions extends MeasureOptions {
  /** The rays get closer until the estimated relative error of the total is below this. The default is 0.001. */
  tolerance?: number;
}

/** How good a refined measure is. */
export interface Accuracy {
  /** The estimated relative error of the total, from the scatter of several grids. */
  error: number;
  /** Whether `error` is within the tolerance. */
  converged: boolean;
  /** Millimetres between the rays of the last pass; for mass, those through the largest region. */
  spacing: number;
  /** What the result leaves out. */
  warnings: string[];
}

/** What `scene.mass` takes. */
export interface MassOptions extends RefinedOptions {
  /** A density file to use in place of the database's own table. */
  densityFile?: string;
}

/** The volume and mass of some regions. Those with no density add to the volume alone. */
export interface MassProperties {
  /** In cubic millimetres. */
  volumeMm3: number;
  /** In grams, with `los`; null if none of the regions has a density. */
  massG: number | null;
  /** The centre of mass; for no mass, the middle of the volume; for no volume, null. */
  centroid: Vec3 | null;
  /** The inertia tensor about the centroid in g·mm², as three rows; null where the mass is. */
  inertia: [Vec3, Vec3, Vec3] | null;
  /** The cubic millimetres lost to other regions in overlaps, which are not in `volumeMm3`. */
  overlapMm3: number;
}

/** The mass of one material. */
export interface MaterialMass extends MassProperties {
  /** The material's id. */
  materialId: number;
  /** Its name, if it has one. */
  material: string | null;
  /** In g/cm³; null if no table has it. */
  density: number | null;
  /** The estimated relative error of this volume and mass. */
  error: number;
  /** Whether `error` is within 1%, or within the tolerance if that is looser. */
  converged: boolean;
}

/** The mass of one region, less what it loses in overlaps. */
export interface RegionMass extends MaterialMass {
  /** The region's path. */
  path: string;
  /** The percentage of its volume that is material. */
  los: number;
}

/** The mass of a scene: in total, by material and by region. */
export interface MassReport extends MassProperties, Accuracy {
  /** In the order of their ids. */
  materials: MaterialMass[];
  /** In the order of `scene.regions`. */
  regions: RegionMass[];
  /** The paths of the regions that have no density, and so are not in the mass. */
  withoutDensity: string[];
}

/** What `scene.overlaps` takes. */
export interface OverlapOptions extends MeasureOptions {
  /** Leaves out the pairs that no ray finds overlapping by more than this many millimetres. The default is 0. */
  minDepth?: number;
}

/** All that two regions share. */
export interface Overlap {
  /** The path of the region that keeps the overlap, then the other's. */
  regions: [string, string];
  /** The shared volume. */
  volumeMm3: number;
  /** The longest stretch of one ray that both claim, in millimetres. */
  depth: number;
  /** A point inside both. */
  point: Vec3;
}

/** What `scene.presentedArea` takes. */
export interface AreaOptions extends RefinedOptions {
  /** Where the viewer looks. */
  direction?: Readonly<Vec3>;
  /** In place of `direction`: degrees from +x towards +y of the direction to the viewer. The default is 0. */
  azimuth?: number;
  /** Degrees of the viewer above the horizon. The default is 0. */
  elevation?: number;
}

/** The area of a scene's outline. */
export interface AreaReport extends Accuracy {
  /** In square millimetres. */
  areaMm2: number;
  /** The part of that in which each region is in front, largest first. */
  regions: { path: string; areaMm2: number }[];
}
