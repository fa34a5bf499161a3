import type { Vec3 } from "./vectors.ts";

/** An editing handle, with no volume. */
export interface GripObject {
  /** The type of object. */
  type: "grip";
  /** Where it is. */
  center: Vec3;
  /** The unit direction in which it points. */
  normal: Vec3;
  /** How long it is drawn. */
  length: number;
}

/** A tree of this or another database, placed as one solid. */
export interface SubmodelObject {
  /** The type of object. */
  type: "submodel";
  /** The database; empty for this one. */
  file?: string;
  /** The object at the top of the tree. */
  treetop: string;
  /** BRL-CAD's hint for partitioning space. */
  method?: number;
}

/** A parametric constraint, with no volume. */
export interface ConstraintObject {
  /** The type of object. */
  type: "constraint";
  /** Its number. */
  id?: number;
  /** BRL-CAD's code for its kind. */
  kind?: number;
  /** What must hold. */
  expression: string;
}

/** A script record, kept as bytes and never run. */
export interface ScriptObject {
  /** The type of object. */
  type: "script";
  /** The stored body. */
  data: Uint8Array;
}

/** A point of a cloud. If any point has an optional field, all are stored with it. */
export interface CloudPoint {
  /** Where it is. */
  position: Vec3;
  /** Red, green and blue, each from 0 to 1. */
  color?: Vec3;
  /** The size at which it is drawn. */
  size?: number;
  /** The direction that it faces. */
  normal?: Vec3;
}

/** A cloud of points, with no volume. */
export interface PntsObject {
  /** The type of object. */
  type: "pnts";
  /** The size at which points with none of their own are drawn. */
  size?: number;
  /** The points. */
  points: CloudPoint[];
}

/** A reference point; with `direction`, a line; with `scale` too, a plane. */
export interface DatumEntry {
  /** The point, or one on the line or plane. */
  point: Vec3;
  /** The direction of the line, or the normal of the plane. */
  direction?: Vec3;
  /** For a plane, a number that is not zero. */
  scale?: number;
}

/** Reference points, lines and planes, with no volume. */
export interface DatumObject {
  /** The type of object. */
  type: "datum";
  /** The references. */
  entries: DatumEntry[];
}

/** A joint between two parts, with no volume. */
export interface JointObject {
  /** The type of object. */
  type: "joint";
  /** Where it is. */
  location: Vec3;
  /** The direction of the first part. */
  direction1: Vec3;
  /** The direction of the second part. */
  direction2: Vec3;
  /** Its setting. */
  value?: number;
  /** The path of the first part. */
  path1?: string;
  /** The path of the second part. */
  path2?: string;
}

/** The properties of a material, which regions name in `material_name`. */
export interface MaterialObject {
  /** The type of object. */
  type: "material";
  /** What the material is called. */
  materialName?: string;
  /** The material that it derives from. */
  parent?: string;
  /** Where the figures come from. */
  source?: string;
  /** Physical properties, such as `density` in g/cm³ and the material `id`. */
  physical?: Record<string, string>;
  /** Mechanical properties. */
  mechanical?: Record<string, string>;
  /** Optical properties. */
  optical?: Record<string, string>;
  /** Thermal properties. */
  thermal?: Record<string, string>;
}
