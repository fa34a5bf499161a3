import type { JobOptions } from "../../../ffi/library.ts";
import type { Vec3 } from "../objects/vectors.ts";

/** An axis-aligned box, in millimetres. */
export interface Bounds {
  /** The lowest corner. */
  min: Vec3;
  /** The highest corner. */
  max: Vec3;
}

/** What the parts of some name are made of. */
export interface PartMaterial {
  /** A region or a group, with or without `.r`; a glob; or several steps of a path, such as `lid/bolt*`. */
  part: string;
  /** A name in the density table, in any letter case, or an id. */
  material: string | number;
}

/** How a scene treats what a model holds. */
export interface SceneOptions {
  /** Trace air regions too. By default they are left out, as in BRL-CAD. */
  air?: boolean;
  /** Make a missing member or an invalid solid an error. By default it counts as empty, with a warning. */
  strict?: boolean;
  /** Leave out, with a warning, a solid that cannot be traced. By default it is an error. */
  skipUnsupported?: boolean;
  /** Materials in place of the regions' own. The last that fits a region counts; one that fits none is an error. */
  materials?: readonly PartMaterial[];
}

/** What `db.prepareScene` takes. */
export interface PrepareSceneOptions extends SceneOptions, JobOptions {
  /** The default is one for each core. It does not change the result. */
  threads?: number;
}

/** One instance of a region, or a primitive with no region above it. */
export interface SceneRegion {
  /** Its full path, such as `/all/wheel/tyre.r`. */
  path: string;
  /** Its region id, or 0. */
  regionId: number;
  /** Not 0 for air. */
  airCode: number;
  /** Its key into the density table, or 0. */
  materialId: number;
  /** The percentage of its volume that is material, or 0. */
  los: number;
  /** The name of its material. */
  materialName?: string;
  /** Whether it was given its material by name. The density table's id for that name then replaces `materialId`. */
  byName?: boolean;
  /** Red, green and blue from 0 to 255: its own, inherited, or from the colour table. */
  color?: Vec3;
  /** Its own or inherited shader. */
  shader?: string;
}

/** A stretch of a ray inside one region. */
export interface Hit {
  /** The region's path. */
  region: string;
  /** The region's index in `scene.regions`. */
  regionIndex: number;
  /** The distance to the entry: negative if the ray starts inside, −1e300 for infinity. */
  in: number;
  /** The distance to the exit: 1e300 for infinity. */
  out: number;
  /** The outward unit normal at the entry. */
  normal: Vec3;
  /** The outward unit normal at the exit. */
  exitNormal: Vec3;
}

/** The hits of many rays. Those of ray `r` are numbered from `offsets[r]` up to `offsets[r + 1]`. */
export interface HitBatch {
  /** One more than there are rays. */
  offsets: Uint32Array;
  /** For each hit, an index into `scene.regions`. */
  regions: Uint32Array;
  /** For each hit, the distances to the entry and to the exit. */
  distances: Float64Array;
  /** For each hit, x, y and z of the outward normal at the entry. */
  normals: Float64Array;
  /** For each hit, x, y and z of the outward normal at the exit. */
  exitNormals: Float64Array;
}

/** One use of a solid in a {@linkcode Wireframe}. */
export interface WireframeSolid {
  /** Its full path. */
  path: string;
  /** Its region's colour, if that has one. */
  color?: Vec3;
  /** Whether it is subtracted. */
  subtracted: boolean;
  /** The number of its first line. */
  firstLine: number;
  /** How many lines it has. */
  lineCount: number;
  /** The box by which MGED frames it, if that is not the box around its lines. */
  viewBox?: Bounds;
}

/** Straight lines that outline the solids of a tree, in model space. */
export interface Wireframe {
  /** Every use of every solid, in the order of the tree. */
  solids: WireframeSolid[];
  /** Six numbers a line: x, y and z of each end. */
  lines: Float64Array;
  /** What could not be drawn. */
  warnings: string[];
}
